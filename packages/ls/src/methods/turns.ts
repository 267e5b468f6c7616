import type { Episode, Episodes, MethodContext } from '@tutti-cp/solver';

/** A method's turns, in order. `undefined` lets one pass. */
export type Turns = Generator<Episode | undefined, undefined>;

/** Nothing of `turns` runs until the search has done that much work: an easy model never pays for it. */
export function afterWork(context: MethodContext, work: number, turns: Turns): Episodes {
  const start = context.work() + work;
  return (): Episode | undefined => (context.work() < start ? undefined : turns.next().value);
}

/** The work that one turn takes before it lets the search pause. */
export const SLICE = 50_000;
