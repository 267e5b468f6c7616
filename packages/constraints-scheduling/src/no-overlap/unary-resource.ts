import {
  type Extraction,
  type FilterLevel,
  type Store,
  type Work,
  reachesLevel,
} from '@tutti-cp/solver';
import { TimeTable } from '../time-table/time-table.js';
import type { Activity, Amount } from '../tasks/activity.js';
import { BothWays, type Rule } from '../tasks/rule.js';
import { EXTRACTION_WORK } from '../tasks/steps.js';
import { Tasks } from '../tasks/tasks.js';
import { DetectablePrecedences } from './detectable-precedences.js';
import { EdgeFinding } from './edge-finding.js';
import { NotLast } from './not-last.js';
import { hasRoomForPairs, postOrder } from './pairs.js';
import { Pairwise } from './pairwise.js';

/** A resource with more tasks than this has no Boolean for each pair. */
const MAX_TASKS_FOR_PAIRS = 120;
/** The same where most tasks may be absent; and the most of those that are compared pair by pair instead. */
const MAX_OPTIONS_FOR_PAIRS = 60;
const MAX_OPTIONS = 4000;

/** Enforces that the activities, whatever their demands, run one at a time. */
export function* postUnaryResource(
  extraction: Extraction,
  activities: readonly Activity[],
  level: FilterLevel,
): Work {
  const { store } = extraction;
  const options = activities.filter(({ presence }: Activity): boolean => !store.isTrue(presence));
  const areOptions = 2 * options.length > activities.length;
  if (
    activities.length <= (areOptions ? MAX_OPTIONS_FOR_PAIRS : MAX_TASKS_FOR_PAIRS) &&
    hasRoomForPairs(extraction)
  ) {
    for (const [i, first] of activities.entries()) {
      for (const second of activities.slice(i + 1)) postOrder(extraction, first, second);
      yield (activities.length - i) * EXTRACTION_WORK;
    }
  } else if (areOptions && activities.length <= MAX_OPTIONS) {
    store.post(new Pairwise(store, activities));
    yield activities.length;
  } else {
    yield* postWithoutPairs(store, activities, level);
  }
  yield* postUnaryRules(store, activities, level);
}

/** Adds the rules that reason on sets of tasks, to a resource that is enforced in another way. */
export function* postUnaryRules(
  store: Store,
  activities: readonly Activity[],
  level: FilterLevel,
): Work {
  if (activities.length < 3 || !reachesLevel(level, 'basic')) return;
  const tasks = new Tasks(store, activities);
  const rationed = !reachesLevel(level, 'medium');
  const rules: Rule[] = [new EdgeFinding(tasks.count)];
  if (!rationed) rules.push(new DetectablePrecedences(tasks.count));
  if (reachesLevel(level, 'extended')) rules.push(new NotLast(tasks.count));
  for (const rule of rules) store.post(new BothWays(store, tasks, rule, { rationed }));
  yield tasks.count;
}

function* postWithoutPairs(
  store: Store,
  activities: readonly Activity[],
  level: FilterLevel,
): Work {
  const demand: Amount = { variable: store.constant(1), floor: 1 };
  const lasting = activities
    .filter(({ duration }: Activity): boolean => duration.floor > 0)
    .map((activity: Activity): Activity =>
      activity.demand.variable === demand.variable
        ? activity
        : { ...activity, demand, mirror: undefined },
    );
  yield* TimeTable.post(store, lasting, demand.variable);
  // A profile cannot see a task of duration 0. From level `medium` on, this rule is there anyway.
  const hasRule = reachesLevel(level, 'medium') && activities.length >= 3;
  if (lasting.length < activities.length && !hasRule) {
    const tasks = new Tasks(store, activities);
    store.post(new BothWays(store, tasks, new DetectablePrecedences(tasks.count)));
    yield tasks.count;
  }
}
