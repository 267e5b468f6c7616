/**
 * When local search starts, and how much of the work it takes. Its code is cold and its network has to
 * be compiled, which a model that is about to be proven should not pay for.
 */
import type { Solution } from '@tutti-cp/concert';
import type { MethodContext } from '@tutti-cp/solver';
import type { Team } from './team.js';

/**
 * The work before it starts: with no solution; where failures are slow; where many solutions keep coming,
 * or any; and at the latest. A solution that LNS has long failed to improve is mostly about to be proven.
 */
const SLEEP = { needed: 4e5, slow: 1e6, creeping: 2.5e6, unsettled: 1e7, always: 3e7 } as const;
/** A specialist has no more than it earns until the search has done this much work. */
const EARLY = 2_500_000;
/** What counts as many solutions, and the work from which a failure counts as slow. */
const MANY_SOLUTIONS = 12;
const SLOW_FAILURE = 3000;
/** Against 1 for exact search. A model with an objective nearly always has a solution. */
const SHARE = {
  seeking: 1.5,
  satisfying: 0.07,
  trial: 4,
  probation: 0.7,
  gaining: 8,
  alone: 30,
  stagnant: 0.06,
} as const;
/** On a model that suits it, annealing finds dozens of better solutions. With this many it is worth as much as exact search. */
const EVEN_GAINS = 8;
/** After this much work in vain, a first solution is not to be hoped for. */
const HOPE = 2_000_000;
/** Once the search has done this much work, a proof is unlikely, and even a stagnant team is worth as much as exact search. */
const LONG = 40_000_000;

/** Returns a test, to be asked at each turn, of whether it is time to start. */
export function alarmFor(context: MethodContext): () => boolean {
  let best: Solution | undefined;
  let [solutions, lastAt] = [0, 0];
  return (): boolean => {
    const work = context.work();
    if (context.best() !== best) [best, solutions, lastAt] = [context.best(), solutions + 1, work];
    if (context.costs.length === 0 && context.hint.length === 0) return work >= SLEEP.unsettled;
    if (best === undefined) return work >= SLEEP.needed;
    if (work > SLOW_FAILURE * context.failures()) return work >= SLEEP.slow;
    if (2 * lastAt <= work) return work >= SLEEP.always;
    return work >= (solutions >= MANY_SOLUTIONS ? SLEEP.creeping : SLEEP.unsettled);
  };
}

/** Nothing, if it is to earn its share as other methods do. */
export function shareOf(
  team: Team | undefined,
  { best, objective, work, failures, extraction: { store } }: MethodContext,
): number | undefined {
  const least = Math.max(SHARE.stagnant, Math.min(1, work() / LONG) ** 2);
  if (team === undefined) return SHARE.trial;
  const { outlook = 'proof' } = team.specialist ?? {};
  if (outlook !== 'proof' && best() === undefined) return SHARE.trial;
  if (outlook === 'nothing') return SHARE.alone;
  if (outlook === 'struggle')
    return team.isStagnant ? 1 : Math.min(SHARE.gaining, 1 + (SHARE.gaining * work()) / EARLY / 2);
  if (objective === undefined) return SHARE.satisfying;
  if (best() === undefined)
    return Math.max(SHARE.satisfying, SHARE.seeking * Math.min(1, HOPE / team.searched) ** 2);
  // A specialist is quick to find the optimum of what can be proven.
  if (team.isSpecial && (team.isStagnant || Math.max(work(), team.work) < EARLY)) return undefined;
  if (team.isStagnant) return team.gains > 0 ? least : SHARE.stagnant;
  if (team.isSpecial) return SHARE.trial;
  // Where failures are slow and the bound is far, exact search has little to lose.
  const max = objective.max(store);
  const isFar = 2 * (max - objective.min(store)) > Math.abs(max);
  const trial = isFar && work() > SLOW_FAILURE * failures() ? SHARE.trial : SHARE.probation;
  return Math.min(SHARE.gaining, Math.max(least, trial, (team.advances / EVEN_GAINS) ** 2));
}
