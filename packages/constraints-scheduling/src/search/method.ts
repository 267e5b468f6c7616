import {
  type Brancher,
  type Decision,
  type Episode,
  type Episodes,
  type Extraction,
  type MethodContext,
  type SearchMethod,
  type Store,
  type Variable,
  type Work,
  withinCost,
} from '@tutti-cp/solver';
import { type Activity, identityOf } from '../tasks/activity.js';
import { EXTRACTION_WORK } from '../tasks/steps.js';
import { Dispatch } from './dispatch.js';

const DISPATCH_FAILURES = 30;
const BOUND_FAILURES = 20;

/** A method's turns, in order. */
type Turns = Generator<Episode, undefined>;

/** What free search does on a model with resources, besides branching on activity. */
export const schedulingMethod: SearchMethod = {
  name: 'scheduling',
  isExact: true,
  start(context: MethodContext): Episodes | undefined {
    const activities = [...context.extraction.state(noActivities).values()];
    if (activities.length === 0) return undefined;
    const turns = allTurns(context, activities);
    return (): Episode | undefined => turns.next().value;
  },
};

/** Tells the method of the activities on a resource. */
export function* noteActivities(extraction: Extraction, activities: readonly Activity[]): Work {
  const known = extraction.state(noActivities);
  for (const activity of activities) {
    yield EXTRACTION_WORK;
    const key = identityOf(activity);
    if (known.has(key)) continue;
    known.set(key, activity);
    extraction.store.onBacktrack((): void => void known.delete(key));
  }
}

/** Whether a task on some resource may be absent. */
export function hasOptions(extraction: Extraction): boolean {
  for (const { presence } of extraction.state(noActivities).values())
    if (!extraction.store.isTrue(presence)) return true;
  return false;
}

function noActivities(): Map<string, Activity> {
  return new Map();
}

function* allTurns(context: MethodContext, activities: readonly Activity[]): Turns {
  const { store } = context.extraction;
  const cost = context.costs.at(0);
  yield { brancher: new Dispatch(activities), failures: DISPATCH_FAILURES };
  if (cost !== undefined) yield* raiseBound(store, cost);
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
    let hasSurvived = false;
    const witness: Brancher = {
      decide: (_store: Store, decision: Decision): boolean => (hasSurvived = decision.abandon()),
    };
    yield { brancher: withinCost(cost, limit, witness), failures: BOUND_FAILURES };
    if (hasSurvived) high = limit;
    else low = limit + 1;
  }
}
