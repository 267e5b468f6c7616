export { solutionToCsv } from './csv.js';
export { problemFormats } from './formats/choice.js';
export { gapText } from './gap.js';
export { checkFileSize } from './input/decode.js';
export { InputError } from './input/input-error.js';
export type { Format, Problem } from './problem.js';
export { type ReadOptions, readProblem } from './read.js';
