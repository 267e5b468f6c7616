import type { ReversibleInt, Store, Work } from '@tutti-cp/solver';
import type { Activity } from './activity.js';
import { TASKS_PER_STEP } from './steps.js';

/**
 * Wakes a propagator on each change that shows in a snapshot of its tasks. `post` cannot pause, so on
 * a large resource the first run subscribes to most of them.
 */
export class Subscriptions {
  private readonly activities: readonly Activity[];
  private readonly count: ReversibleInt;

  constructor(store: Store, activities: readonly Activity[]) {
    this.activities = activities;
    this.count = store.reversibleInt(0);
  }

  get areComplete(): boolean {
    return this.count.getValue() === this.activities.length;
  }

  /** Subscribes the calling propagator to one step's worth of further tasks. */
  extend(store: Store): void {
    const first = this.count.getValue();
    const next = this.activities.slice(first, first + TASKS_PER_STEP);
    for (const { start, end, duration, demand, presence } of next) {
      if (!store.isFixed(start.variable)) store.onBounds(start.variable);
      if (end.variable !== start.variable) store.onBounds(end.variable);
      if (!store.isFixed(duration.variable)) store.onMin(duration.variable);
      if (!store.isFixed(demand.variable)) store.onMin(demand.variable);
      store.onTrue(presence);
    }
    this.count.setValue(first + next.length);
  }

  *complete(store: Store): Work {
    while (!this.areComplete) {
      this.extend(store);
      yield 4 * TASKS_PER_STEP;
    }
  }
}
