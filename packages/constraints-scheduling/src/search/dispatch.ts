import type { Brancher, Decision, Store } from '@tutti-cp/solver';
import { type Activity, earliest, latest } from '../tasks/activity.js';

/**
 * Builds a schedule from left to right. The task that can start first does so; of several, the one
 * with the least time to spare, which under a makespan is the one with the most work behind it.
 */
export class Dispatch implements Brancher {
  private readonly activities: readonly Activity[];

  constructor(activities: readonly Activity[]) {
    this.activities = activities;
  }

  decide(store: Store, decision: Decision): boolean {
    const { activities } = this;
    let chosen: Activity | undefined;
    let first = Infinity;
    let deadline = Infinity;
    for (let i = 0; i < activities.length; i++) {
      const { start, end, presence } = activities[i];
      const time = earliest(store, start);
      if (time > first || store.isFalse(presence)) continue;
      const last = latest(store, start);
      if (time === last && store.isFixed(end.variable) && store.isTrue(presence)) continue;
      if (time === first && last >= deadline) continue;
      chosen = activities[i];
      first = time;
      deadline = last;
    }
    store.shouldPause(activities.length >> 3);
    if (chosen === undefined) return false;
    if (!store.isTrue(chosen.presence)) return decision.isTrue(chosen.presence);
    const { variable } = store.isFixed(chosen.start.variable) ? chosen.end : chosen.start;
    return decision.atMost(variable, store.min(variable));
  }
}
