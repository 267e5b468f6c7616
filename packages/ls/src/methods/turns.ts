import type { Episode, Episodes, MethodContext, Store, Work } from '@tutti-cp/solver';

/** A method's turns, in order. `undefined` lets one pass. */
export type Turns = Generator<Episode | undefined, undefined>;

/** Nothing of `turns` runs until the search has done that much work: an easy model never pays for it. */
export function afterWork(context: MethodContext, work: number, turns: Turns): Episodes {
  const start = context.work() + work;
  return (): Episode | undefined => (context.work() < start ? undefined : turns.next().value);
}

/** The work that one turn takes before it lets the search pause. */
export const SLICE = 50_000;

/** Does the work in as many turns as it needs. */
export function* overTurns<Result>(store: Store, work: Work<Result>): Generator<undefined, Result> {
  for (let done = 0; ;) {
    const step = work.next();
    if (step.done === true) return step.value;
    store.shouldPause(step.value);
    if ((done += step.value) < SLICE) continue;
    done = 0;
    yield undefined;
  }
}
