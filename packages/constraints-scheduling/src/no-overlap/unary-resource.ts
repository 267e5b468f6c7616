import { type Extraction, type FilterLevel, type Store, reachesLevel } from '@tutti-cp/solver';
import { TimeTable } from '../cumulative/time-table.js';
import type { Activity } from '../tasks/activity.js';
import { BothWays } from '../tasks/rule.js';
import { Tasks } from '../tasks/tasks.js';
import { DetectablePrecedences } from './detectable-precedences.js';
import { EdgeFinding } from './edge-finding.js';
import { NotLast } from './not-last.js';
import { postOrder } from './pairs.js';

/** A resource with more tasks than this has no Boolean for each pair. */
const MAX_TASKS_FOR_PAIRS = 120;

/** Enforces that the activities, whatever their demands, run one at a time. */
export function postUnaryResource(
  extraction: Extraction,
  activities: readonly Activity[],
  level: FilterLevel,
): void {
  const { store } = extraction;
  if (activities.length <= MAX_TASKS_FOR_PAIRS) {
    for (const [i, first] of activities.entries()) {
      for (const second of activities.slice(i + 1)) postOrder(extraction, first, second);
    }
  } else {
    postWithoutPairs(store, activities, level);
  }
  postUnaryRules(store, activities, level);
}

/** Adds the rules that reason on sets of tasks, to a resource that is enforced in another way. */
export function postUnaryRules(
  store: Store,
  activities: readonly Activity[],
  level: FilterLevel,
): void {
  if (activities.length < 3 || !reachesLevel(level, 'basic')) return;
  const tasks = new Tasks(store, activities);
  const rationed = !reachesLevel(level, 'medium');
  store.post(new BothWays(tasks, new EdgeFinding(tasks.count), { rationed }));
  if (!rationed) store.post(new BothWays(tasks, new DetectablePrecedences(tasks.count)));
  if (reachesLevel(level, 'extended')) store.post(new BothWays(tasks, new NotLast(tasks.count)));
}

function postWithoutPairs(store: Store, activities: readonly Activity[], level: FilterLevel): void {
  const one = store.constant(1);
  const lasting = activities
    .filter(({ duration }: Activity): boolean => duration.floor > 0)
    .map((activity: Activity): Activity => ({ ...activity, demand: { variable: one, floor: 1 } }));
  store.post(new TimeTable(store, lasting, one));
  // A profile cannot see a task of duration 0. From level `medium` on, this rule is there anyway.
  if (lasting.length < activities.length && !reachesLevel(level, 'medium')) {
    const tasks = new Tasks(store, activities);
    store.post(new BothWays(tasks, new DetectablePrecedences(tasks.count)));
  }
}
