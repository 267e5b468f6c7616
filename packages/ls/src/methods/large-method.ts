import type { Solution } from '@tutti-cp/concert';
import {
  type EpisodeEnd,
  type Episodes,
  type MethodContext,
  type SearchMethod,
  withinCost,
} from '@tutti-cp/solver';
import { inSlices } from '../goals/in-steps.js';
import { FragmentChoice } from '../large/fragment-choice.js';
import { Pinning } from './pinning.js';
import { SLICE, type Turns, afterWork } from './turns.js';

const SLEEP = 1_000_000;
/** The failures for one fragment. They grow by one with each that brings nothing. */
const MIN_FAILURES = 30;
const MAX_FAILURES = 2000;

/** Large neighbourhood search on the learning engine. */
export const largeMethod: SearchMethod = {
  name: 'lns',
  start(context: MethodContext): Episodes | undefined {
    if (context.costs.length === 0) return undefined;
    return afterWork(context, SLEEP, turns(context, new Pinning(context.extraction)));
  },
};

function* turns(context: MethodContext, pinning: Pinning): Turns {
  const { model, decisions, random } = context;
  const { store } = context.extraction;
  const [cost] = context.costs;
  while (context.best() === undefined) yield undefined;
  const fragments = yield* inSlices(store, FragmentChoice.of(model, decisions, random), SLICE);

  let best: Solution | undefined;
  let values: number[] = [];
  // Each solution costs a whole dive, so while they come easily each must gain more than the last.
  let extraGain = 0;
  for (let failures = MIN_FAILURES; ; failures = Math.min(MAX_FAILURES, failures + 1)) {
    for (let work = fragments.prepare(); work > 0; work = fragments.prepare()) {
      store.shouldPause(work);
      yield undefined;
    }
    if (context.best() !== best) {
      best = context.best() as Solution;
      values = best.toArray();
      failures = Math.max(MIN_FAILURES, failures >> 1);
    }
    const startedAt = context.work();
    const pins = fragments.next(values);
    store.shouldPause(100 + 2 * pins.variables.length);
    extraGain = Math.min(extraGain, Math.floor((store.max(cost) - store.min(cost)) / 2));
    yield {
      brancher: withinCost(cost, store.max(cost) - extraGain, pinning.begin(pins, 0)),
      failures,
      ended(end: EpisodeEnd): void {
        fragments.learn(end, context.work() - startedAt);
        extraGain = end === 'solution' ? 2 * extraGain + 1 : Math.floor(extraGain / 2);
      },
    };
  }
}
