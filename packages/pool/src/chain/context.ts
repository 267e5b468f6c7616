import type { Solution } from '@tutti-cp/concert';
import type { GoalLike, Random, Solver } from '@tutti-cp/solver';
import type { Steps } from '@tutti-cp/solver/orchestration';

/** What a processor can use while its chain runs. */
export interface ProcessorContext {
  readonly solver: Solver;
  /** The only source of chance, so that a seed repeats a run. */
  readonly random: Random;
  /** The first solution that the goal leads to within the limit. Search fixes what it leaves open. */
  find(goal: GoalLike, failureLimit: number): Solution | undefined;
  /** The best solution that a search led by this one finds within the limit, or else this one. */
  improve(solution: Solution, failureLimit: number): Solution;
  /** @internal The same two, where their searches can pause. */
  findInSteps?(goal: GoalLike, failureLimit: number): Steps<Solution | undefined>;
  /** @internal */
  improveInSteps?(solution: Solution, failureLimit: number): Steps<Solution>;
}

/** Thrown through a chain when time is up, so that no pool is overwritten with half a result. */
export class TimeUp extends Error {}

/** What the steps return, or nothing if time runs out first. */
export function* inTime<Result>(steps: Steps<Result>): Steps<Result | undefined> {
  try {
    return yield* steps;
  } catch (error) {
    if (error instanceof TimeUp) return undefined;
    throw error;
  }
}
