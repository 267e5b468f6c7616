import type { Constraint, Solution } from '@tutti-cp/concert';

/** `optimal` and `infeasible` come only with a proof. Without an objective, a solution is `feasible`. */
export type Status = 'optimal' | 'feasible' | 'infeasible' | 'unknown';

/**
 * Why a search ended before it was done. `goal` means that the goal has no more alternatives, but may
 * have left solutions out. `range` means that solutions may lie beyond a range that the solver kept a
 * value to. The last four come only from local and evolutionary search.
 */
export type StopCause =
  | 'time'
  | 'failures'
  | 'solutions'
  | 'gap'
  | 'abort'
  | 'memory'
  | 'goal'
  | 'range'
  | 'stagnation'
  | 'moves'
  | 'generations'
  | 'target';

/** The work of one solve. */
export interface Statistics {
  /** The whole solve, and the part of it before the search began. */
  readonly seconds: number;
  readonly extractionSeconds: number;
  readonly solutions: number;
  readonly decisions: number;
  readonly failures: number;
  readonly restarts: number;
  /** Runs of propagators. Clauses and differences do not count. */
  readonly propagations: number;
  /** The learnt clauses of three or more literals that were held at the end. */
  readonly learntClauses: number;
  /** Variables and propagators in the engine. */
  readonly variables: number;
  readonly propagators: number;
  readonly peakDepth: number;
}

/** What a solve has found and proved. */
export interface SolveResult {
  readonly status: Status;
  /** The best solution, or when enumerating the last. */
  readonly solution?: Solution;
  /** The value of the first objective in it. */
  readonly objective?: number;
  /** No solution has a better first objective than this. */
  readonly bound?: number;
  /** Why the search ended before it was done, if it did. */
  readonly stoppedBy?: StopCause;
  /** If it gave up, for `range` or `memory`: the cause in words, where that is known. */
  readonly reason?: string;
  /** If infeasible under assumptions: some of them that cannot hold together. */
  readonly core?: readonly Constraint[];
  readonly statistics: Statistics;
}

/** The status of a search that has ended. Unless it was stopped, it has a proof. */
export function statusOf(
  hasSolution: boolean,
  optimises: boolean,
  stoppedBy: StopCause | undefined,
): Status {
  if (stoppedBy !== undefined) return hasSolution ? 'feasible' : 'unknown';
  if (!hasSolution) return 'infeasible';
  return optimises ? 'optimal' : 'feasible';
}
