import type { Reason, Store } from '@tutti-cp/solver';
import { Status } from '../tasks/tasks.js';
import { NO_SEGMENT, type Obstacles } from './obstacles.js';
import type { Sweep } from './sweep.js';

export const TASKS_KEPT_CURRENT = 16;

/** Acts with the snapshot and the profile of the time of the reason, leaving a present task out. */
export type Recall = (reason: Reason, task: number, action: () => void) => void;

/**
 * The sweep of a very large resource. Moving every task each time that one is placed would take a
 * quadratic number of changes, and no trail could hold them. This one moves only the first few open
 * tasks in the order of the model, which the default search places next, each in a single change.
 * Any other task is checked when it gets a compulsory part.
 */
export class ThriftySweep implements Sweep {
  private readonly obstacles: Obstacles;
  private readonly direction: number;
  private readonly modelOrder: Int32Array;
  private readonly recall: Recall;

  constructor(obstacles: Obstacles, direction: number, modelOrder: Int32Array, recall: Recall) {
    this.obstacles = obstacles;
    this.direction = direction;
    this.modelOrder = modelOrder;
    this.recall = recall;
  }

  run(store: Store): boolean {
    const { obstacles, modelOrder } = this;
    const { earliestStart, latestStart, height, status, activities } = obstacles.tasks;
    const capacity = store.max(obstacles.capacity);
    for (let place = 0, seen = 0; place < modelOrder.length && seen < TASKS_KEPT_CURRENT; place++) {
      const task = modelOrder[place];
      const isPresent = status[task] === Status.Present;
      if (isPresent ? earliestStart[task] === latestStart[task] : status[task] === Status.Absent) {
        continue;
      }
      seen++;
      const room = capacity - height[task];
      if (obstacles.atEarliest(task, room) === NO_SEGMENT) continue;
      if (isPresent) {
        const { variable, offset } = activities[task].start;
        const fit = obstacles.firstFit(task, room, latestStart[task]);
        store.setMin(variable, fit - offset, 2 * task + this.direction);
      } else {
        obstacles.tryOut(store, task, room);
      }
      if (store.failed) return false;
    }
    return true;
  }

  explain(reason: Reason, hint: number, bound: number): void {
    const { obstacles } = this;
    const task = hint >> 1;
    const { start, presence } = obstacles.tasks.activities[task];
    this.recall(reason, task, (): void => {
      const room = reason.max(obstacles.capacity) - obstacles.tasks.height[task];
      obstacles.firstFit(task, room, bound + start.offset - 1, reason.isTrue(presence));
    });
  }
}
