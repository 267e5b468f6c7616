/** Reasons that say how much of a resource is in use. */
import type { Reason } from '@tutti-cp/solver';
import {
  amountsTo,
  earliestEndOf,
  endsFrom,
  latestStartOf,
  leastOf,
  startsBy,
} from '../tasks/conditions.js';
import type { Tasks } from '../tasks/tasks.js';

/** In place of a task, where none is to be left out. */
export const NO_TASK = -1;

/**
 * Names tasks other than `except` that were sure to run at all times from `first` to `last`, until
 * their demands add up to more than `limit`, and returns that total. The tasks come in order of
 * falling demand, which keeps the reason short. Only the `candidates` are looked at, if given.
 */
export function explainOccupancy(
  reason: Reason,
  { activities }: Tasks,
  except: number,
  first: number,
  last: number,
  limit: number,
  candidates?: readonly number[],
): number {
  let total = 0;
  const count = candidates === undefined ? activities.length : candidates.length;
  for (let i = 0; i < count && total <= limit; i++) {
    const task = candidates === undefined ? i : candidates[i];
    const activity = activities[task];
    if (task === except || latestStartOf(reason, activity) > first) continue;
    if (earliestEndOf(reason, activity) <= last || !reason.wasTrue(activity.presence)) continue;
    const height = leastOf(reason, activity.demand);
    total += height;
    reason.isTrue(activity.presence);
    amountsTo(reason, activity.demand, height);
    startsBy(reason, activity, first);
    endsFrom(reason, activity, last + 1);
  }
  return total;
}
