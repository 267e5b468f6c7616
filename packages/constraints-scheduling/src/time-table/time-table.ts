import { groupBy } from '@tutti-cp/concert/structure';
import type { Propagator, Reason, Store, Variable, Work } from '@tutti-cp/solver';
import type { Activity } from '../tasks/activity.js';
import { boundsAt, endsFrom, startsBy } from '../tasks/conditions.js';
import { Subscriptions } from '../tasks/subscriptions.js';
import { Status, Tasks } from '../tasks/tasks.js';
import { Obstacles } from './obstacles.js';
import { NO_TASK, explainOccupancy } from './occupancy.js';
import { Profile, Segments } from './profile.js';
import { FullSweep, type Sweep } from './sweep.js';
import { TASKS_KEPT_CURRENT, ThriftySweep } from './thrifty-sweep.js';

/** How tasks are moved. The more changes that takes, the better the reasons. */
export type Pace = 'steps' | 'jumps' | 'thrifty';

const MAX_STEPS = 4;
const MAX_TASKS_FOR_STEPS = 250;
/** Placing each task may move all the others; the trail has room for this many changes. */
const MAX_CHANGES = 3_000_000;
/** Moving a task of variable duration changes its start, its end, and often a copy of that. */
const CHANGES_IF_VARIABLE = 3;

function paceFor(activities: readonly Activity[]): Pace {
  if (activities.length <= MAX_TASKS_FOR_STEPS) return 'steps';
  let changes = 0;
  for (const { start, end } of activities) {
    changes +=
      (start.variable === end.variable ? 1 : CHANGES_IF_VARIABLE) * (activities.length / 2);
  }
  return changes <= MAX_CHANGES ? 'jumps' : 'thrifty';
}

/** The positions of the activities by falling demand. There are usually few different demands. */
function rankByDemand(activities: readonly Activity[]): number[] {
  const groups = groupBy(
    activities.keys(),
    (given: number): number => activities[given].demand.floor,
  );
  const ranking: number[] = [];
  for (const floor of Float64Array.from(groups.keys()).sort().reverse()) {
    for (const given of groups.get(floor) as number[]) ranking.push(given);
  }
  return ranking;
}

/**
 * No task may run where the compulsory parts of the others leave too little room. Reasons are
 * pointwise (Schutt, Feydy, Stuckey and Wallace, Constraints 16, 2011).
 *
 * That each present task fits on its own must be enforced elsewhere.
 */
export class TimeTable implements Propagator {
  private readonly tasks: Tasks;
  private readonly subscriptions: Subscriptions;
  private readonly capacity: Variable;
  private readonly profile: Profile;
  private readonly reflection: Segments;
  private readonly forwards: Sweep;
  private readonly backwards: Sweep;
  private readonly greatestDemand: number = 0;
  /** The tasks whose demand is not fixed. */
  private readonly elastic: number[] = [];
  /** How many open demands a run looks at. */
  private readonly demandsKeptCurrent: number;

  /** Makes and posts one. */
  static *post(
    store: Store,
    activities: readonly Activity[],
    capacity: Variable,
    pace: Pace = paceFor(activities),
  ): Work {
    yield activities.length;
    const ranking = rankByDemand(activities);
    const tallestFirst = ranking.map((given: number): Activity => activities[given]);
    yield ranking.length;
    const tasks = new Tasks(store, tallestFirst);
    yield tasks.count;
    store.post(new TimeTable(store, tasks, ranking, capacity, pace));
    yield tasks.count;
  }

  private constructor(
    store: Store,
    tasks: Tasks,
    ranking: number[],
    capacity: Variable,
    pace: Pace,
  ) {
    const modelOrder = new Int32Array(ranking.length);
    for (let task = 0; task < ranking.length; task++) modelOrder[ranking[task]] = task;
    const sweepOf = (side: Tasks, segments: Segments, direction: number): Sweep => {
      const obstacles = new Obstacles(side, segments, capacity);
      return pace === 'thrifty'
        ? new ThriftySweep(obstacles, direction, modelOrder, this.recall.bind(this))
        : new FullSweep(obstacles, direction, pace === 'steps' ? MAX_STEPS : 0);
    };

    this.tasks = tasks;
    this.subscriptions = new Subscriptions(store, tasks.activities);
    this.capacity = capacity;
    this.demandsKeptCurrent = pace === 'thrifty' ? TASKS_KEPT_CURRENT : tasks.count;
    this.profile = new Profile(tasks);
    this.reflection = new Segments(tasks.count);
    this.forwards = sweepOf(tasks, this.profile.segments, 0);
    this.backwards = sweepOf(tasks.mirror, this.reflection, 1);
    for (let task = 0; task < tasks.count; task++) {
      const { demand } = tasks.activities[task];
      this.greatestDemand = Math.max(this.greatestDemand, store.max(demand.variable));
      if (!store.isFixed(demand.variable)) this.elastic.push(task);
    }
  }

  post(store: Store): void {
    this.subscriptions.extend(store);
    store.onMax(this.capacity);
  }

  propagate(store: Store): boolean {
    const { tasks, profile, capacity } = this;
    if (!this.subscriptions.areComplete) return store.inSteps(this.firstRun(store));
    if (store.shouldPause(tasks.count >> 3)) return true;
    tasks.read(store);
    // A lower segment can neither raise the capacity nor be in the way of a task.
    const harmless = Math.min(store.min(capacity), store.max(capacity) - this.greatestDemand);
    profile.build(Math.max(0, harmless));
    if (profile.segments.count === 0) return true;
    if (!this.raiseCapacity(store) || !this.limitDemands(store)) return false;
    this.reflection.reflect(profile.segments);
    return this.forwards.run(store) && this.backwards.run(store);
  }

  explain(reason: Reason, hint: number, _variable: Variable, bound: number): void {
    ((hint & 1) === 0 ? this.forwards : this.backwards).explain(reason, hint, bound);
  }

  private *firstRun(store: Store): Work<boolean> {
    yield* this.subscriptions.complete(store);
    return this.propagate(store);
  }

  private recall(reason: Reason, task: number, action: () => void): void {
    const { tasks, profile } = this;
    tasks.read(boundsAt(reason));
    tasks.status[task] = Status.Undecided;
    profile.build(0);
    this.reflection.reflect(profile.segments);
    action();
    tasks.status[task] = Status.Present;
  }

  private raiseCapacity(store: Store): boolean {
    const { segments, peak } = this.profile;
    const needed = Math.min(segments.heights[peak], store.max(this.capacity) + 1);
    if (needed <= store.min(this.capacity)) return true;
    const time = middleOf(segments, peak);
    const reason = store.reason();
    const total = explainOccupancy(reason, this.tasks, NO_TASK, time, time, needed - 1);
    return store.setMin(this.capacity, total, reason.done());
  }

  /** During its compulsory part, a task can have no more than the others leave. */
  private limitDemands(store: Store): boolean {
    const { tasks, elastic } = this;
    const { segments } = this.profile;
    const { starts, heights, count } = segments;
    for (let i = 0, seen = 0; i < elastic.length && seen < this.demandsKeptCurrent; i++) {
      const task = elastic[i];
      const activity = tasks.activities[task];
      if (tasks.status[task] === Status.Absent || store.isFixed(activity.demand.variable)) continue;
      seen++;
      const end = tasks.earliestEnd[task];
      if (tasks.status[task] !== Status.Present || tasks.latestStart[task] >= end) continue;
      let highest = segments.firstAfter(tasks.latestStart[task]);
      if (highest === count || starts[highest] >= end) continue;
      for (let segment = highest + 1; segment < count && starts[segment] < end; segment++) {
        if (heights[segment] > heights[highest]) highest = segment;
      }
      const others = heights[highest] - tasks.height[task];
      const capacity = store.max(this.capacity);
      if (store.max(activity.demand.variable) <= capacity - others) continue;

      const time = middleOf(segments, highest);
      const reason = store.reason().isTrue(activity.presence).atMost(this.capacity, capacity);
      startsBy(reason, activity, time);
      endsFrom(reason, activity, time + 1);
      explainOccupancy(reason, tasks, task, time, time, others - 1);
      if (!store.setMax(activity.demand.variable, capacity - others, reason.done())) return false;
    }
    return true;
  }
}

function middleOf({ starts, ends }: Segments, segment: number): number {
  return Math.floor((starts[segment] + ends[segment] - 1) / 2);
}
