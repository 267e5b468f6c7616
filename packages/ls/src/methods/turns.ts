import type { Episode, Episodes } from '@tutti-cp/solver';

/** A method's turns, in order. `undefined` lets one pass. */
export type Turns = Generator<Episode | undefined, undefined>;

/** Nothing of `turns` runs until it has once been due: an easy model never pays for it. */
export function once(isDue: () => boolean, turns: Turns): Episodes {
  let isAwake = false;
  return (): Episode | undefined => {
    isAwake ||= isDue();
    return isAwake ? turns.next().value : undefined;
  };
}

/** The work that one turn takes before it lets the search pause. */
export const SLICE = 50_000;
