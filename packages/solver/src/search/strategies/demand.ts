import type { Variable } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import type { Brancher, Decision } from '../brancher.js';

/** Searches only where a cost is within a limit, and abandons the episode once that is refuted. */
export class Demand implements Brancher {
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
