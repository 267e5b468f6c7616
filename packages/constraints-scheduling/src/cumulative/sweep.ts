import type { Cause, Reason, Store, Variable } from '@tutti-cp/solver';
import { amountsTo, earliestEndOf, endsFrom, leastOf } from '../tasks/conditions.js';
import { Status, type Tasks } from '../tasks/tasks.js';
import { explainOccupancy } from './occupancy.js';
import type { Segments } from './profile.js';

/**
 * A task crosses a segment in steps of its own length, so that each reason is about one point in
 * time. It jumps instead if that would take more steps than this.
 */
const MAX_STEPS = 4;
/** With more tasks than this it always jumps, as the steps of all of them would flood the trail. */
const MAX_STEPPING_TASKS = 250;
const MAX_HINT = 2 ** 31 - 1;
const NO_SEGMENT = -1;

/** Moves earliest starts past the segments of a profile that have no room for their tasks. */
export class Sweep {
  private readonly tasks: Tasks;
  private readonly segments: Segments;
  private readonly capacity: Variable;
  /** The last bit of this sweep's hints. */
  private readonly direction: number;
  private readonly maxSteps: number;

  constructor(tasks: Tasks, segments: Segments, capacity: Variable, direction: number) {
    this.tasks = tasks;
    this.segments = segments;
    this.capacity = capacity;
    this.direction = direction;
    this.maxSteps = tasks.count > MAX_STEPPING_TASKS ? 0 : MAX_STEPS;
  }

  run(store: Store): boolean {
    const { earliestStart, latestStart, earliestEnd, height, status, count } = this.tasks;
    const { segments } = this;
    const capacity = store.max(this.capacity);
    for (let task = 0; task < count; task++) {
      const isPresent = status[task] === Status.Present;
      const start = earliestStart[task];
      if (isPresent ? start === latestStart[task] : status[task] === Status.Absent) continue;
      const room = capacity - height[task];
      const segment = this.obstacle(task, segments.firstAfter(start), earliestEnd[task], room);
      if (segment === NO_SEGMENT) continue;
      if (!(isPresent ? this.push(store, task, segment, room) : this.tryOut(store, task, room))) {
        return false;
      }
    }
    return true;
  }

  /** A hint holds the task, and how far the obstacle began after its earliest start. */
  explain(reason: Reason, hint: number, bound: number): void {
    const { activities, count } = this.tasks;
    const task = (hint >> 1) % count;
    const { start } = activities[task];
    const blocked = reason.min(start.variable) + start.offset + ((hint >> 1) - task) / count;
    this.explainPush(reason, task, Math.max(blocked, bound + start.offset - 1));
  }

  /** The last segment from `first` on that begins before `end` and is too high for the task. */
  private obstacle(task: number, first: number, end: number, room: number): number {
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

  private push(store: Store, task: number, first: number, room: number): boolean {
    const { tasks, segments } = this;
    const { variable, offset } = tasks.activities[task].start;
    const length = tasks.length[task];
    let start = store.min(variable) + offset;
    for (let segment = first; segment !== NO_SEGMENT;) {
      const end = Math.max(tasks.earliestEnd[task], start + length);
      const clear = segments.ends[segment];
      const target = clear - end > this.maxSteps * length ? clear : Math.min(clear, end);
      const cause = this.causeOf(
        store,
        task,
        Math.max(0, segments.starts[segment] - start),
        target,
      );
      if (!store.setMin(variable, target - offset, cause)) return false;

      start = store.min(variable) + offset;
      while (segment < segments.count && segments.ends[segment] <= start) segment++;
      segment = this.obstacle(task, segment, start + length, room);
    }
    return true;
  }

  private causeOf(store: Store, task: number, gap: number, target: number): Cause {
    const hint = (gap * this.tasks.count + task) * 2 + this.direction;
    if (hint <= MAX_HINT) return hint | 0;
    const reason = store.reason();
    this.explainPush(reason, task, target - 1);
    return reason.done();
  }

  /** Why the task starts after `last`: it cannot end before a full stretch that goes up to there. */
  private explainPush(reason: Reason, task: number, last: number): void {
    const activity = this.tasks.activities[task];
    const first = Math.min(last, earliestEndOf(reason, activity) - 1);
    endsFrom(reason.isTrue(activity.presence), activity, first + 1);
    this.explainFull(reason, task, first, last);
  }

  private explainFull(reason: Reason, task: number, first: number, last: number): void {
    const { demand } = this.tasks.activities[task];
    const height = leastOf(reason, demand);
    const room = reason.max(this.capacity) - height;
    const others = explainOccupancy(reason, this.tasks, task, first, last, room);
    amountsTo(reason, demand, height);
    reason.atMost(this.capacity, others + height - 1);
  }

  /** Makes an undecided task absent if it fits nowhere. Its start is not this resource's to move. */
  private tryOut(store: Store, task: number, room: number): boolean {
    const { tasks } = this;
    if (!tasks.canDelay(store, task, this.firstFit(task, room, undefined))) return true;
    const reason = store.reason();
    amountsTo(reason, tasks.activities[task].duration, tasks.length[task]);
    return tasks.delay(store, task, this.firstFit(task, room, reason), reason);
  }

  /** Where the task first fits, or some time after its latest start. */
  private firstFit(task: number, room: number, reason: Reason | undefined): number {
    const { tasks, segments } = this;
    let start = tasks.earliestStart[task];
    let end = tasks.earliestEnd[task];
    let segment = this.obstacle(task, segments.firstAfter(start), end, room);
    for (let isFirst = true; segment !== NO_SEGMENT; isFirst = false) {
      const needed = Math.max(segments.starts[segment], tasks.latestStart[task]);
      const last = Math.min(segments.ends[segment] - 1, needed);
      if (reason !== undefined) {
        const first = Math.min(last, end - 1);
        if (isFirst) endsFrom(reason, tasks.activities[task], first + 1);
        this.explainFull(reason, task, first, last);
      }
      start = last + 1;
      if (start > tasks.latestStart[task]) break;
      end = start + tasks.length[task];
      segment = this.obstacle(task, segment + 1, end, room);
    }
    return start;
  }
}
