import type { Reason, Store, Variable } from '@tutti-cp/solver';
import { amountsTo, endsFrom, leastOf } from '../tasks/conditions.js';
import { Status, type Tasks } from '../tasks/tasks.js';
import { explainOccupancy } from './occupancy.js';
import type { Segments } from './profile.js';
import { Running } from './running.js';

export const NO_SEGMENT = -1;
/** With more tasks than this, a reason for many obstacles does not look through all for each. */
const MAX_TASKS_TO_SCAN = 250;

/**
 * The segments of a profile as they stand in the way of tasks, in one direction of time. A task's
 * `room` is the capacity less its demand; a higher segment is an obstacle to it.
 */
export class Obstacles {
  readonly tasks: Tasks;
  readonly segments: Segments;
  readonly capacity: Variable;

  constructor(tasks: Tasks, segments: Segments, capacity: Variable) {
    this.tasks = tasks;
    this.segments = segments;
    this.capacity = capacity;
  }

  /** The last obstacle from segment `first` on that begins before `end`. */
  lastBefore(task: number, first: number, end: number, room: number): number {
    const { starts, ends, heights, count } = this.segments;
    const { latestStart, earliestEnd, status } = this.tasks;
    let found = NO_SEGMENT;
    for (let segment = first; segment < count && starts[segment] < end; segment++) {
      if (heights[segment] <= room) continue;
      const isOwn = starts[segment] >= latestStart[task] && ends[segment] <= earliestEnd[task];
      if (!isOwn || status[task] !== Status.Present) found = segment;
    }
    return found;
  }

  /** The last obstacle that the task meets if it starts as early as it can. */
  atEarliest(task: number, room: number): number {
    const { earliestStart, earliestEnd } = this.tasks;
    const first = this.segments.firstAfter(earliestStart[task]);
    return this.lastBefore(task, first, earliestEnd[task], room);
  }

  /**
   * Where the task first fits, or a time after `limit` if that comes sooner. It must meet an obstacle
   * at its earliest start. A reason, if given, is told why it cannot start before, were it present.
   */
  firstFit(task: number, room: number, limit: number, reason?: Reason): number {
    const { tasks, segments } = this;
    const activity = tasks.activities[task];
    let start = tasks.earliestStart[task];
    let end = tasks.earliestEnd[task];
    let segment = this.atEarliest(task, room);
    const running =
      reason !== undefined && tasks.count > MAX_TASKS_TO_SCAN ? new Running(tasks) : undefined;
    for (let isFirst = true; segment !== NO_SEGMENT; isFirst = false) {
      const last = Math.min(segments.ends[segment] - 1, Math.max(segments.starts[segment], limit));
      if (reason !== undefined) {
        const first = Math.min(last, end - 1);
        if (isFirst) endsFrom(reason, activity, first + 1);
        else amountsTo(reason, activity.duration, tasks.length[task]);
        this.explainFull(reason, task, first, last, running?.at(first));
      }
      start = last + 1;
      if (start > limit) break;
      end = start + tasks.length[task];
      segment = this.lastBefore(task, segment + 1, end, room);
    }
    return start;
  }

  /** Makes an undecided task absent if it fits nowhere. Its start is not this resource's to move. */
  tryOut(store: Store, task: number, room: number): boolean {
    const { tasks } = this;
    const limit = tasks.latestStart[task];
    if (!tasks.canDelay(store, task, this.firstFit(task, room, limit))) return true;
    const reason = store.reason();
    return tasks.delay(store, task, this.firstFit(task, room, limit, reason), reason);
  }

  /** Why the other tasks left no room for this one at any time from `first` to `last`. */
  explainFull(
    reason: Reason,
    task: number,
    first: number,
    last: number,
    candidates?: readonly number[],
  ): void {
    const { demand } = this.tasks.activities[task];
    const height = leastOf(reason, demand);
    const room = reason.max(this.capacity) - height;
    const others = explainOccupancy(reason, this.tasks, task, first, last, room, candidates);
    amountsTo(reason, demand, height);
    reason.atMost(this.capacity, others + height - 1);
  }
}
