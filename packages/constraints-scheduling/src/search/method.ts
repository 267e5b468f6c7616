import type {
  Episode,
  Episodes,
  Extraction,
  MethodContext,
  SearchMethod,
  Store,
  Variable,
} from '@tutti-cp/solver';
import { type Activity, identityOf } from '../tasks/activity.js';
import { Dispatch } from './dispatch.js';
import { Probe } from './probe.js';

const DISPATCH_FAILURES = 30;
const BOUND_FAILURES = 20;
const LEAP_FAILURES = 50;

/** A method's turns, in order. `undefined` lets one pass. */
type Turns = Generator<Episode | undefined, undefined>;

/** What free search does on a model with resources, besides branching on activity. */
export const schedulingMethod: SearchMethod = {
  name: 'scheduling',
  start(context: MethodContext): Episodes | undefined {
    const activities = [...context.extraction.state(noActivities).values()];
    if (activities.length === 0) return undefined;
    const turns = allTurns(context, activities);
    return (): Episode | undefined => turns.next().value;
  },
};

/** Tells the method of the activities on a resource. */
export function noteActivities(extraction: Extraction, activities: readonly Activity[]): void {
  const known = extraction.state(noActivities);
  for (const activity of activities) {
    const key = identityOf(activity);
    if (known.has(key)) continue;
    known.set(key, activity);
    extraction.store.onBacktrack((): void => void known.delete(key));
  }
}

function noActivities(): Map<string, Activity> {
  return new Map();
}

function* allTurns(context: MethodContext, activities: readonly Activity[]): Turns {
  const { store } = context.extraction;
  const cost = context.costs.at(0);
  yield { brancher: new Dispatch(activities), failures: DISPATCH_FAILURES };
  if (cost === undefined) return;
  yield* raiseBound(store, cost);
  for (let tried: unknown = undefined; ; tried = context.best()) {
    while (context.best() === tried) yield undefined;
    yield* leap(store, cost);
  }
}

/**
 * Bisects for the least cost that propagation cannot refute: a destructive lower bound (Klein and
 * Scholl, EJOR 112, 1999). The rules on resources say nothing of a makespan until it is limited, so
 * the bound would otherwise be no more than the longest chain of precedences.
 */
function* raiseBound(store: Store, cost: Variable): Turns {
  for (let low = -Infinity, high = Infinity; ;) {
    low = Math.max(low, store.min(cost));
    high = Math.min(high, store.max(cost));
    if (low >= high) return;
    const limit = Math.floor((low + high) / 2);
    const probe = new Probe(cost, limit, BOUND_FAILURES, false);
    yield probe;
    if (probe.hasPassed) high = limit;
    else low = limit + 1;
  }
}

/**
 * Asks for ever larger improvements while they come easily. Guided by its best schedule, the search
 * otherwise gains a few units of time a solution, and a large schedule needs thousands of those.
 */
function* leap(store: Store, cost: Variable): Turns {
  for (let step = 2; ;) {
    step = Math.min(step, Math.floor((store.max(cost) - store.min(cost)) / 2));
    if (step < 1) return;
    const probe = new Probe(cost, store.max(cost) - step, LEAP_FAILURES, true);
    yield probe;
    step = probe.hasPassed ? 2 * step : Math.floor(step / 4);
  }
}
