/** The readers, checks and pictures of `tutti solve`, for any program. They use no Node API. */
export type { Problem } from '../formats/format.js';
export { type ReadOptions, readProblem } from '../formats/read.js';
export { checkFileSize } from '../input/decode.js';
export { gapText } from '../progress/gap.js';
