import type { Variable } from '../engine/literal.js';
import type { Store } from '../engine/store.js';
import type { Brancher, Decision } from './brancher.js';

/**
 * The brancher of an episode that searches only where `cost` is at most `limit`, and abandons it once
 * that is refuted. Within the limit `rest` decides, if there is one.
 */
export function withinCost(cost: Variable, limit: number, rest?: Brancher): Brancher {
  return {
    decide(store: Store, decision: Decision): boolean {
      if (store.min(cost) > limit) return decision.abandon();
      if (store.max(cost) > limit) return decision.atMost(cost, limit);
      return rest !== undefined && rest.decide(store, decision);
    },
  };
}
