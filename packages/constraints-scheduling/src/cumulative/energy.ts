import type { Reason, Store, Variable } from '@tutti-cp/solver';
import { amountsTo, endsFrom, lasts, startsBy } from '../tasks/conditions.js';
import { Status, type Tasks } from '../tasks/tasks.js';
import { NO_TASK } from '../time-table/occupancy.js';

/**
 * Draws conclusions from the energy, which is demand times duration, that tasks must spend in a
 * window of time (Erschler and Lopez, 1990). It takes linear time a window, so a faster rule has to
 * pick the windows.
 */
export class EnergyWindow {
  private readonly capacity: Variable;
  private from: number = 0;
  private to: number = 0;

  constructor(capacity: Variable) {
    this.capacity = capacity;
  }

  /** Makes it the window from `from` up to, but not including, `to`. */
  at(from: number, to: number): this {
    this.from = from;
    this.to = to;
    return this;
  }

  /** Fails if the tasks need more energy than the window has. */
  check(store: Store, tasks: Tasks): boolean {
    const excess = this.energyOf(tasks, NO_TASK) - this.supply(store);
    if (excess <= 0) return true;
    return store.fail(this.explain(store, tasks, NO_TASK, excess - 1).done());
  }

  /** Delays the task until no more of it lies in the window than the others leave room for. */
  squeezeOut(store: Store, tasks: Tasks, task: number): boolean {
    const { from, to } = this;
    const left = this.supply(store) - this.energyOf(tasks, task);
    if (left < 0) return this.check(store, tasks);
    const height = tasks.height[task];
    const room = Math.floor(left / height);
    const leftmost = Math.min(tasks.length[task], to - from, tasks.earliestEnd[task] - from);
    if (leftmost <= room || !tasks.canDelay(store, task, to - room)) return true;

    const activity = tasks.activities[task];
    const reason = this.explain(store, tasks, task, (room + 1) * height - left - 1);
    endsFrom(reason, activity, from + room + 1);
    amountsTo(reason, activity.duration, room + 1);
    amountsTo(reason, activity.demand, height);
    return tasks.delay(store, task, to - room, reason);
  }

  private supply(store: Store): number {
    return store.max(this.capacity) * (this.to - this.from);
  }

  /** How much of the task lies in the window wherever it is put. */
  private overlapOf(tasks: Tasks, task: number): number {
    if (tasks.status[task] !== Status.Present) return 0;
    const { from, to } = this;
    const whole = Math.min(to - from, tasks.length[task]);
    const sides = Math.min(tasks.earliestEnd[task] - from, to - tasks.latestStart[task]);
    return Math.max(0, Math.min(whole, sides));
  }

  private energyOf(tasks: Tasks, except: number): number {
    let energy = 0;
    for (let task = 0; task < tasks.count; task++) {
      if (task !== except) energy += this.overlapOf(tasks, task) * tasks.height[task];
    }
    return energy;
  }

  /** Begins a reason for all but `spare` of the energy, which goes on leaving tasks out. */
  private explain(store: Store, tasks: Tasks, except: number, spare: number): Reason {
    const reason = store.reason().atMost(this.capacity, store.max(this.capacity));
    for (let task = 0; task < tasks.count; task++) {
      const overlap = task === except ? 0 : this.overlapOf(tasks, task);
      const energy = overlap * tasks.height[task];
      if (energy <= spare) {
        spare -= energy;
        continue;
      }
      const activity = tasks.activities[task];
      lasts(reason, activity, overlap);
      amountsTo(reason, activity.demand, tasks.height[task]);
      endsFrom(reason, activity, this.from + overlap);
      startsBy(reason, activity, this.to - overlap);
    }
    return reason;
  }
}
