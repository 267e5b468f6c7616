import type { Solution } from '@tutti-cp/concert';
import {
  type Episode,
  type EpisodeEnd,
  type Episodes,
  type MethodContext,
  type SearchMethod,
  withinCost,
} from '@tutti-cp/solver';
import type { Annealer } from '../annealing/annealer.js';
import { inSlices } from '../goals/in-steps.js';
import { Batch } from '../large/batch.js';
import { FragmentChoice } from '../large/fragment-choice.js';
import type { Pins } from '../large/fragment.js';
import { Pinning } from './pinning.js';
import { teams } from './team.js';
import { SLICE, type Turns, once } from './turns.js';

const SLEEP = 1_000_000;
/** The failures for one fragment. They grow by one with each that brings nothing. */
const MIN_FAILURES = 30;
const MAX_FAILURES = 2000;
/** While better solutions still come no proof is near, and its least share grows to 1 over this much work. */
const FULL_CLAIM = 10_000_000;

/** Large neighbourhood search on the learning engine. */
export const largeMethod: SearchMethod = {
  name: 'lns',
  share: ({ best }: MethodContext): number | undefined => (best() === undefined ? 0 : undefined),
  start(context: MethodContext): Episodes | undefined {
    if (context.costs.length === 0) return undefined;
    return once(
      (): boolean => context.work() >= SLEEP,
      turns(context, new Pinning(context.extraction)),
    );
  },
};

function* turns(context: MethodContext, pinning: Pinning): Turns {
  const { model, decisions, random } = context;
  const { store } = context.extraction;
  const [cost] = context.costs;
  while (context.best() === undefined) yield undefined;
  let annealer: Annealer | undefined;
  let fragments: FragmentChoice | undefined;
  let best: Solution | undefined;
  let values: number[] = [];
  let failures = MIN_FAILURES;
  // Each solution costs a whole dive, so while they come easily each must gain more than the last.
  let extraGain = 0;
  let foundAt = 0;
  for (;;) {
    if (fragments === undefined || annealer !== teams.get(random)?.annealer) {
      annealer = teams.get(random)?.annealer;
      fragments = yield* inSlices(
        store,
        FragmentChoice.of(model, decisions, random, pinning.orders, annealer),
        SLICE,
      );
    }
    const choice = fragments;
    for (let work = choice.prepare(); work > 0; work = choice.prepare()) {
      store.shouldPause(work);
      yield undefined;
    }
    if (context.best() !== best) {
      best = context.best() as Solution;
      values = best.toArray();
      foundAt = context.work();
      failures = Math.max(MIN_FAILURES, failures >> 1);
    }
    let startedAt = context.work();
    // A sideways step: around another solution that is about as good, a fragment may hold what the best has none of.
    const sideways = random.below(2) === 0 ? annealer?.alternative : undefined;
    const all = choice.next(sideways ?? values);
    const batch = new Batch(all);
    store.shouldPause(
      all.reduce((work: number, { variables }: Pins): number => work + variables.length, 100),
    );
    extraGain = Math.min(extraGain, Math.floor((store.max(cost) - store.min(cost)) / 2));
    let done = 0;
    function learn(end: EpisodeEnd): void {
      choice.learn(end, context.work() - startedAt);
      startedAt = context.work();
      failures = Math.min(MAX_FAILURES, failures + 1);
    }
    const episode: Episode = {
      brancher: withinCost(
        cost,
        store.max(cost) - extraGain,
        pinning.begin(batch.common, batch.own[0]),
      ),
      failures,
      share: Math.min(1, foundAt / FULL_CLAIM) * (foundAt / startedAt) ** 2,
      retry(end: EpisodeEnd): number | undefined {
        const depth = ++done < all.length ? pinning.switchTo(batch.own[done]) : undefined;
        if (depth !== undefined) learn(end);
        return depth;
      },
      ended(end: EpisodeEnd): void {
        learn(end);
        extraGain = end === 'solution' ? 2 * extraGain + 1 : Math.floor(extraGain / 2);
      },
    };
    yield episode;
  }
}
