import type { Constraint, Objective, Solution } from '@tutti-cp/concert';

/** `optimal` and `infeasible` come only with a proof. Without an objective, a solution is `feasible`. */
export type Status = 'optimal' | 'feasible' | 'infeasible' | 'unknown';

/**
 * Why a search ended before it was done. `goal` means that the goal has no more alternatives, but may
 * have left solutions out, or that solutions may lie beyond a range that the solver kept a value to.
 * `target` means that the objective is good enough: within the gap, or at an evolution's target.
 * `stagnation`, `moves` and `generations` come only from local and evolutionary search.
 */
export type StopCause =
  | 'time'
  | 'failures'
  | 'solutions'
  | 'abort'
  | 'memory'
  | 'goal'
  | 'stagnation'
  | 'moves'
  | 'generations'
  | 'target';

/** What one search method has had and done in a solve. */
export interface MethodStatistics {
  /** `exact` is the solver's own search; `bound` and `cores` work on the objective from below. */
  readonly name: string;
  readonly seconds: number;
  /** In the units by which the methods share the search. */
  readonly work: number;
  readonly solutions: number;
  /** Its turns that improved the proven bound. */
  readonly bounds: number;
}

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
  /** The search methods that have had a turn. */
  readonly methods?: readonly MethodStatistics[];
  /** What they have recognised in the model, in words. */
  readonly structures?: readonly string[];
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
  /** If it gave up, for `goal` or `memory`: the cause in words, where that is known. */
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

/** Whether the values of the objectives beat the best ones so far, if there are any. */
export function isBetter(
  objectives: readonly Pick<Objective, 'sense'>[],
  values: readonly number[],
  best: readonly number[] | undefined,
): boolean {
  if (best === undefined) return true;
  const first = values.findIndex((value: number, i: number): boolean => value !== best[i]);
  return first >= 0 && values[first] < best[first] === (objectives[first].sense === 'minimize');
}

/** One entry for each name. */
export function addMethods(all: readonly MethodStatistics[]): MethodStatistics[] {
  const totals = new Map<string, MethodStatistics>();
  for (const method of all) {
    const total = { ...method };
    for (const name of ['seconds', 'work', 'solutions', 'bounds'] as const)
      total[name] += totals.get(method.name)?.[name] ?? 0;
    totals.set(method.name, total);
  }
  return [...totals.values()];
}
