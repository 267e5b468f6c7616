import { MAX_VALUE, MIN_VALUE, type Operand, type Task } from '@tutti-cp/concert';
import {
  type Extraction,
  type Literal,
  type Store,
  type Work,
  TRUE,
  opposite,
} from '@tutti-cp/solver';
import { type Activity, type Time, earliest, latest, postBefore } from './activity.js';
import { EXTRACTION_WORK } from './steps.js';

/** The negation of a resource with more tasks than this has a witness in place of a part a pair. */
export const MAX_TASKS_TO_DECOMPOSE = 40;

/** Enforces `guard → clash, or a present task has a negative duration or demand`. */
export function* postViolation(
  extraction: Extraction,
  tasks: readonly Task[],
  demands: readonly Operand[],
  guard: Literal,
  clash: Literal,
): Work {
  const ways = [opposite(guard), clash];
  for (const [i, { duration, presence }] of tasks.entries()) {
    for (const amount of [duration, demands.at(i) ?? 0]) {
      const view = extraction.view(amount);
      if (view.min() >= 0) continue;
      ways.push(extraction.all([view.atMost(-1), presence ? extraction.literal(presence) : TRUE]));
    }
    yield EXTRACTION_WORK;
  }
  extraction.store.addClause(ways);
}

/** A new time, which can be the start of any of the activities. There must be one. */
export function newMoment(store: Store, activities: readonly Activity[]): Time {
  let first = Infinity;
  let last = -Infinity;
  for (const { start } of activities) {
    first = Math.min(first, earliest(store, start));
    last = Math.max(last, latest(store, start));
  }
  const offset = Math.max(0, last - MAX_VALUE) + Math.min(0, first - MIN_VALUE);
  return { variable: store.newVariable(first - offset, last - offset), offset };
}

/** A new literal that implies that the activity is present, starts by `from` and ends after `to`. */
export function spanning(store: Store, activity: Activity, from: Time, to: Time): Literal {
  const chosen = store.newLiteral();
  store.addClause([opposite(chosen), activity.presence]);
  postBefore(store, activity.start, 0, from, chosen);
  postBefore(store, to, 1, activity.end, chosen);
  return chosen;
}
