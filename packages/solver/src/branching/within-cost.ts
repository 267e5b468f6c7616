import type { Variable } from '../engine/literal.js';
import type { Store } from '../engine/store.js';
import type { Brancher, Decision } from './brancher.js';

/**
 * The brancher of an episode that searches only where `cost` is at most `limit`, and abandons it once
 * that is refuted. Within the limit `rest` decides, if there is one.
 */
export function withinCost(cost: Variable, limit: number, rest?: Brancher): Brancher {
  return new WithinCost(cost, limit, rest);
}

class WithinCost implements Brancher {
  private readonly cost: Variable;
  private readonly limit: number;
  private readonly rest: Brancher | undefined;

  constructor(cost: Variable, limit: number, rest: Brancher | undefined) {
    this.cost = cost;
    this.limit = limit;
    this.rest = rest;
  }

  decide(store: Store, decision: Decision): boolean {
    if (store.min(this.cost) > this.limit) return decision.abandon();
    if (store.max(this.cost) > this.limit) return decision.atMost(this.cost, this.limit);
    return this.rest !== undefined && this.rest.decide(store, decision);
  }
}
