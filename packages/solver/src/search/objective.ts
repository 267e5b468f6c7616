import type { Objective } from '@tutti-cp/concert';
import type { Engine } from '../engine/engine.js';
import { type Variable, negated } from '../engine/literal.js';
import type { Priority, Propagator } from '../engine/propagator.js';
import type { Store } from '../engine/store.js';
import type { View } from '../extraction/view.js';

/**
 * Requires solutions to be better than the best so far, in lexicographic order of the objectives.
 * It only ever tightens, and lives in a scope, so the clauses that rest on it end with the search.
 */
export class ObjectiveBound implements Propagator {
  readonly priority: Priority = 'immediate';
  /** For each objective, the variable to minimise. */
  readonly costs: readonly Variable[];
  /** The costs to beat; empty while there are none. */
  best: readonly number[] = [];
  /** Those that are imposed now. They lag behind only while goals are run again. */
  private imposed: readonly number[] = [];
  private readonly engine: Engine;
  private readonly views: readonly View[];
  private readonly signs: readonly number[];
  private id: number = -1;

  constructor(engine: Engine, objectives: readonly Objective[], views: readonly View[]) {
    this.engine = engine;
    this.views = views;
    this.signs = objectives.map(({ sense }: Objective): number => (sense === 'minimize' ? 1 : -1));
    this.costs = views.map(({ variable }: View, i: number): Variable =>
      this.signs[i] > 0 ? variable : negated(variable),
    );
  }

  /** Posts it in the scope that has just been opened. */
  install(): void {
    this.id = this.engine.builder.post(this, true);
  }

  /** The cost that objective `index` has at the given value. */
  costOf(index: number, value: number): number {
    return this.signs[index] * this.views[index].inner(value) + 0;
  }

  /** The value of the first objective at the given cost. */
  valueOf(cost: number): number {
    return this.views[0].outer(this.signs[0] * cost) + 0;
  }

  /** Takes the costs as those to beat if they are better, and returns whether they are. */
  improve(costs: readonly number[]): boolean {
    const differs = costs.findIndex((cost: number, i: number): boolean => cost !== this.best[i]);
    if (differs < 0 || costs[differs] > this.best[differs]) return false;
    this.best = costs;
    return true;
  }

  /** Call after a backtrack, which may have undone the bound. */
  impose(best: readonly number[] = this.best): void {
    this.imposed = best;
    if (best.length === 0) return;
    if (this.costs.length > 1 || this.engine.store.max(this.costs[0]) >= best[0]) {
      this.engine.scheduler.wake(this.id);
    }
  }

  post(store: Store): void {
    for (const cost of this.costs.slice(0, -1)) store.onMin(cost);
  }

  propagate(store: Store): boolean {
    const { costs, imposed: best } = this;
    for (let i = 0; i < best.length; i++) {
      const limit = i === best.length - 1 ? best[i] - 1 : best[i];
      if (store.max(costs[i]) > limit) {
        const reason = store.reason();
        for (let tied = 0; tied < i; tied++) reason.atLeast(costs[tied], best[tied]);
        if (!store.setMax(costs[i], limit, reason.done())) return false;
      }
      if (store.min(costs[i]) < best[i]) break;
    }
    return true;
  }
}
