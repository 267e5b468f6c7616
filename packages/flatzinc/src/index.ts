export { FlatZincError } from './errors.js';
export type { AnySolver, FlatZinc } from './flatzinc.js';
export { readFlatZinc } from './reading/read.js';
export type { Source } from './reading/windows.js';
export { formatSolution, outputValues } from './running/output.js';
export { type RunOptions, runFlatZinc } from './running/run.js';
