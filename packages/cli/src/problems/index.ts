/** The former name of `@tutti-cp/problems`. */
export type { Problem, ReadOptions } from '@tutti-cp/problems';
export { checkFileSize, gapText, readProblem } from '@tutti-cp/problems';
