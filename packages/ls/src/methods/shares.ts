/**
 * When local search starts, and how much of the work it takes. Its code is cold and its network has to
 * be compiled, which a model that is about to be proven should not pay for.
 */
import type { Solution } from '@tutti-cp/concert';
import type { MethodContext } from '@tutti-cp/solver';
import type { Team } from './team.js';

/** The work before it starts: where it is needed, where exact search is getting on, and at the latest. */
const SLEEP = { needed: 400_000, struggling: 1_000_000, always: 10_000_000 } as const;
/** Exact search struggles if it has found this many solutions and goes on finding more, or if a failure takes this much work. */
const MANY_SOLUTIONS = 12;
const SLOW_FAILURE = 3000;
/** Against 1 for exact search. A model with an objective nearly always has a solution. */
const SHARE = { seeking: 2, satisfying: 0.15, trial: 4, gaining: 8, stagnant: 0.06 } as const;
/** After this much work in vain, a first solution is not to be hoped for. */
const HOPE = 5_000_000;
/** Once the search has done this much work, a proof is unlikely, and even a stagnant team is worth as much as exact search. */
const LONG = 40_000_000;

/** Returns a test, to be asked at each turn, of whether it is time to start. */
export function alarmFor(context: MethodContext): () => boolean {
  let best: Solution | undefined;
  let [solutions, lastAt] = [0, 0];
  return (): boolean => {
    const work = context.work();
    if (context.best() !== best) [best, solutions, lastAt] = [context.best(), solutions + 1, work];
    if (context.costs.length === 0 && context.hint.length === 0) return work >= SLEEP.always;
    if (best === undefined) return work >= SLEEP.needed;
    const isCreeping = solutions >= MANY_SOLUTIONS && 2 * lastAt > work;
    const isSlow = work > SLOW_FAILURE * context.failures();
    return work >= (isCreeping || isSlow ? SLEEP.struggling : SLEEP.always);
  };
}

/** Nothing, if it is to earn its share as other methods do. */
export function shareOf(
  team: Team | undefined,
  { best, costs, work }: MethodContext,
): number | undefined {
  const least = Math.max(SHARE.stagnant, Math.min(1, work() / LONG) ** 2);
  if (team === undefined) return SHARE.trial;
  if (costs.length === 0) return SHARE.satisfying;
  if (best() === undefined)
    return Math.max(SHARE.satisfying, SHARE.seeking * Math.min(1, HOPE / team.searched) ** 2);
  // A specialist is quick to find the optimum of what can be proven.
  if (team.isSpecial && (team.isStagnant || Math.max(work(), team.work) < SLEEP.always / 4))
    return undefined;
  if (team.isStagnant) return team.gains > 0 ? least : SHARE.stagnant;
  return team.gains > 0 ? SHARE.gaining : SHARE.trial;
}
