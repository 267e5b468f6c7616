import type { Cause, Reason, Store } from '@tutti-cp/solver';
import { earliestEndOf, endsFrom } from '../tasks/conditions.js';
import { Status } from '../tasks/tasks.js';
import { NO_SEGMENT, type Obstacles } from './obstacles.js';

const MAX_HINT = 2 ** 31 - 1;

/** Moves earliest starts past their obstacles, in one direction of time. */
export interface Sweep {
  run(store: Store): boolean;
  /** Explains a change that `run` made. The last bit of each hint is the sweep's direction. */
  explain(reason: Reason, hint: number, bound: number): void;
}

/** Moves every task, with a change for each obstacle, so that each change has a short reason. */
export class FullSweep implements Sweep {
  private readonly obstacles: Obstacles;
  private readonly direction: number;
  private readonly maxSteps: number;

  /**
   * A task crosses an obstacle in steps of its own length, so that each reason is about one point in
   * time. It jumps instead if that would take more than `maxSteps`.
   */
  constructor(obstacles: Obstacles, direction: number, maxSteps: number) {
    this.obstacles = obstacles;
    this.direction = direction;
    this.maxSteps = maxSteps;
  }

  run(store: Store): boolean {
    const { obstacles } = this;
    const { earliestStart, latestStart, height, status, count } = obstacles.tasks;
    const capacity = store.max(obstacles.capacity);
    for (let task = 0; task < count; task++) {
      const isPresent = status[task] === Status.Present;
      if (isPresent ? earliestStart[task] === latestStart[task] : status[task] === Status.Absent) {
        continue;
      }
      const room = capacity - height[task];
      const segment = obstacles.atEarliest(task, room);
      if (segment === NO_SEGMENT) continue;
      if (isPresent) this.push(store, task, segment, room);
      else obstacles.tryOut(store, task, room);
      if (store.failed) return false;
    }
    return true;
  }

  /** A hint holds the task, and how far the obstacle began after its earliest start. */
  explain(reason: Reason, hint: number, bound: number): void {
    const { activities, count } = this.obstacles.tasks;
    const task = (hint >> 1) % count;
    const { start } = activities[task];
    const blocked = reason.min(start.variable) + ((hint >> 1) - task) / count;
    this.explainPush(reason, task, Math.max(blocked, bound - 1) + start.offset);
  }

  private push(store: Store, task: number, first: number, room: number): void {
    const { tasks, segments } = this.obstacles;
    const { variable, offset } = tasks.activities[task].start;
    const length = tasks.length[task];
    let start = store.min(variable) + offset;
    for (let segment = first; segment !== NO_SEGMENT;) {
      const end = Math.max(tasks.earliestEnd[task], start + length);
      const clear = segments.ends[segment];
      const target = clear - end > this.maxSteps * length ? clear : Math.min(clear, end);
      const gap = Math.max(0, segments.starts[segment] - start);
      if (target > start) {
        if (!store.setMin(variable, target - offset, this.causeOf(store, task, gap, target)))
          return;
        start = store.min(variable) + offset;
      }
      while (segment < segments.count && segments.ends[segment] <= start) segment++;
      segment = this.obstacles.lastBefore(task, segment, start + length, room);
    }
  }

  private causeOf(store: Store, task: number, gap: number, target: number): Cause {
    const hint = (gap * this.obstacles.tasks.count + task) * 2 + this.direction;
    if (hint <= MAX_HINT) return hint | 0;
    const reason = store.reason();
    this.explainPush(reason, task, target - 1);
    return reason.done();
  }

  /** Why the task starts after `last`: it cannot end before a full stretch that goes up to there. */
  private explainPush(reason: Reason, task: number, last: number): void {
    const activity = this.obstacles.tasks.activities[task];
    const first = Math.min(last, earliestEndOf(reason, activity) - 1);
    endsFrom(reason.isTrue(activity.presence), activity, first + 1);
    this.obstacles.explainFull(reason, task, first, last);
  }
}
