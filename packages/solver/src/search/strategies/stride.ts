import type { Store } from '../../engine/store.js';
import type { Brancher } from '../../branching/brancher.js';
import { withinCost } from '../../branching/within-cost.js';
import type { EpisodeEnd } from '../method.js';
import type { ObjectiveBound } from '../objective.js';

/**
 * Search tends to improve on the best solution by very little. So while solutions keep coming, each
 * episode demands a step twice as long as the last.
 */
export class Stride {
  private readonly store: Store;
  private readonly objective: ObjectiveBound | undefined;
  private length: number = 1;

  constructor(store: Store, objective: ObjectiveBound | undefined) {
    this.store = store;
    this.objective = objective;
  }

  get isLeap(): boolean {
    return this.length > 1;
  }

  /** Of several objectives, the first that may still improve is required to. */
  demanding(brancher: Brancher | undefined): Brancher | undefined {
    const { store } = this;
    const { costs = [], best = [] } = this.objective ?? {};
    const open = best.findIndex((cost: number, i: number): boolean => store.min(costs[i]) < cost);
    if (open < 0) return brancher;
    const room = best[open] - store.min(costs[open]);
    this.length = Math.min(this.length, Math.ceil(room / 2));
    const limit = best[open] - this.length;
    return limit < store.max(costs[open]) ? withinCost(costs[open], limit, brancher) : brancher;
  }

  ended(end: EpisodeEnd): void {
    this.length = end === 'solution' ? 2 * this.length : Math.ceil(this.length / 4);
  }
}
