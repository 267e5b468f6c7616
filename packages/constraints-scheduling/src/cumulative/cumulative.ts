import {
  type ArgsOf,
  type Constraint,
  type Operand,
  type Task,
  and,
  conditional,
  kinds,
  sum,
} from '@tutti-cp/concert';
import { whenPresent } from '@tutti-cp/concert/structure';
import {
  type Extension,
  type Extraction,
  type FilterLevel,
  type Literal,
  type Store,
  type Variable,
  type Work,
  extractConstraint,
  reachesLevel,
} from '@tutti-cp/solver';
import { postUnaryResource } from '../no-overlap/unary-resource.js';
import { type Activity, type Use, earliest, latest } from '../tasks/activity.js';
import { noteActivities } from '../search/method.js';
import { BothWays } from '../tasks/rule.js';
import { EXTRACTION_WORK, withActivities } from '../tasks/steps.js';
import { Tasks } from '../tasks/tasks.js';
import { MAX_TASKS_TO_DECOMPOSE, postViolation } from '../tasks/violation.js';
import { noteResource } from './cliques.js';
import { postOverload } from './overload.js';
import { TimeTableEdgeFinding } from './time-table-edge-finding.js';
import { TimeTable } from '../time-table/time-table.js';

type Args = ArgsOf<typeof kinds.cumulative>;

export const cumulativeExtractor: Extension = extractConstraint(kinds.cumulative, {
  postIf(extraction: Extraction, args: Args, guard: Literal, level: FilterLevel): void {
    const capacity = extraction.variable(args.capacity);
    extraction.enforce(sum([args.capacity]).ge(0), guard);
    withActivities(extraction, args.tasks, usesOf(args, guard), (all: readonly Activity[]): Work =>
      postResource(extraction, all, capacity, level),
    );
  },

  postNotIf(extraction: Extraction, args: Args, guard: Literal): void {
    const { store } = extraction;
    const { tasks, demands } = args;
    if (tasks.length <= MAX_TASKS_TO_DECOMPOSE) {
      extraction.forbid(decomposition(args), guard);
      return void store.shouldPause(tasks.length ** 2 * EXTRACTION_WORK);
    }
    const capacity = extraction.variable(args.capacity);
    const clash = store.newLiteral();
    withActivities(extraction, tasks, usesOf(args, clash), (all: readonly Activity[]): Work =>
      postOverload(extraction, all, capacity, clash),
    );
    extraction.inSteps(postViolation(extraction, tasks, demands, guard, clash));
  },
});

function usesOf({ demands }: Args, guard: Literal): (position: number) => Use {
  return (position: number): Use => ({ demand: demands[position], guard, strict: false });
}

function* postResource(
  extraction: Extraction,
  all: readonly Activity[],
  capacity: Variable,
  level: FilterLevel,
): Work {
  const { store } = extraction;
  const activities = all.filter(({ presence }: Activity): boolean => !store.isFalse(presence));
  yield* noteActivities(extraction, activities);
  let total = 0;
  for (const { demand, presence } of activities) {
    store.addDifference(demand.variable, 0, capacity, presence);
    total += store.max(demand.variable);
    yield EXTRACTION_WORK;
  }
  if (activities.length < 2 || total <= store.min(capacity)) return;
  if (isUnary(activities, store.max(capacity))) {
    return yield* postUnaryResource(extraction, activities, level);
  }

  yield* TimeTable.post(store, activities, capacity);
  if (!reachesLevel(level, 'basic')) return;
  noteResource(extraction, { activities, capacity, level });
  if (!hasExactEnergies(store, activities, capacity, total)) return;
  const tasks = new Tasks(store, activities);
  const rule = new TimeTableEdgeFinding(tasks, capacity);
  const rationed = !reachesLevel(level, 'medium');
  store.post(new BothWays(store, tasks, rule, { rationed, capacity }));
  yield tasks.count;
}

/** The load is highest at the start of some task, so only those times need a sum. */
function decomposition({ tasks, demands, capacity }: Args): Constraint {
  const loadAt = (time: Operand): Operand[] =>
    tasks.map(({ start, duration, presence }: Task, i: number): Operand => {
      const isRunning = [sum([start]).le(time), sum([start, duration]).gt(time)];
      return conditional(and(presence ? [presence, ...isRunning] : isRunning), demands[i], 0);
    });
  const fits = (task: Task, i: number): Constraint =>
    whenPresent(
      [task],
      and([
        sum([task.duration]).ge(0),
        sum([demands[i]]).ge(0),
        sum(loadAt(task.start)).le(capacity),
      ]),
    );
  return and([sum([capacity]).ge(0), ...tasks.map(fits)]);
}

/** Whether no two of the activities can run together. */
function isUnary(activities: readonly Activity[], capacity: number): boolean {
  const heights = new Float64Array(activities.map(({ demand }: Activity): number => demand.floor));
  heights.sort();
  return heights[0] + heights[1] > capacity;
}

/** Whether every energy stays where doubles are exact. */
function hasExactEnergies(
  store: Store,
  activities: readonly Activity[],
  capacity: Variable,
  totalDemand: number,
): boolean {
  let first = Infinity;
  let last = -Infinity;
  for (const { start, end } of activities) {
    first = Math.min(first, earliest(store, start));
    last = Math.max(last, latest(store, end));
  }
  return (last - first) * (totalDemand + store.max(capacity)) < 2 ** 52;
}
