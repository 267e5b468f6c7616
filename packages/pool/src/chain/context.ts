import type { Solution } from '@tutti-cp/concert';
import type { GoalLike, Random, Solver } from '@tutti-cp/solver';

/** What a processor can use while its chain runs. */
export interface ProcessorContext {
  readonly solver: Solver;
  /** The only source of chance, so that a seed repeats a run. */
  readonly random: Random;
  /** The first solution that the goal leads to within the limit. Search fixes what it leaves open. */
  find(goal: GoalLike, failureLimit: number): Solution | undefined;
  /** The best solution that a search led by this one finds within the limit, or else this one. */
  improve(solution: Solution, failureLimit: number): Solution;
}

/** Thrown through a chain when time is up, so that no pool is overwritten with half a result. */
export class TimeUp extends Error {}

/** What the action returns, or nothing if time runs out first. */
export function inTime<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof TimeUp) return undefined;
    throw error;
  }
}
