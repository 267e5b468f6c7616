/** Linear programs with exact inferences, for the plugins `lp` and `graph`. A page that has neither does not load them. */
export { EmbeddedProgram, type Line } from './embedded-program.js';
export { Certificate } from './inference/certificate.js';
export { NEARLY, Relaxation } from './inference/relaxation.js';
export { Columns, isAuxiliary, positive } from './program/columns.js';
export { Combination, MAX_SCALE, scaleFor } from './program/combination.js';
export { withObjective } from './program/objective.js';
export { type Formulation, Program } from './program/program.js';
export { type Form, RowWriter } from './program/row-writer.js';
export { MAX_MAGNITUDE, Row } from './program/row.js';
export { DualSimplex, STEPS_PER_WORK, Side } from './simplex/dual-simplex.js';
