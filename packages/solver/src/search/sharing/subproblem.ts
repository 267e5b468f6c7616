/** A part of a search tree, as plain data. It means the same to every solver of the same model. */
export interface Subproblem {
  /** The way from the root, in integers. The whole tree has an empty one. */
  readonly path: readonly number[];
  /** Where it stands in the search order, the least first; under depth-first order its depth. */
  readonly rank: number;
}
