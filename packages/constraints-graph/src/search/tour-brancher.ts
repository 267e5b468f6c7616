import type { Brancher, Decision, ReversibleInt, Store, Sum } from '@tutti-cp/solver';
import { type Arcs, NONE } from '../circuit/arcs.js';
import type { CostBound } from '../costs/cost-bound.js';
import type { Heuristic } from './heuristic.js';

/** What a tour's brancher works towards. */
export interface Aim {
  /** The most that a tour may cost. It falls with each solution. */
  readonly limit: Sum;
  readonly heuristic: Heuristic;
  readonly bound: CostBound | undefined;
}

/** The heuristic's steps in one go are capped, since a brancher cannot be interrupted. */
const MAX_CREDIT = 4_000_000;
/** Its steps before the first tour, for each pair of nodes; and later for each node and decision. */
const FIRST_CREDIT = 200;
const CREDIT_PER_DECISION = 300;

/**
 * Leads the search to a heuristic's tour whenever that would be an improvement, so that the bound
 * has a tight limit to prune with. Otherwise it branches as the bound advises. The heuristic knows
 * only part of the model: its tour is a suggestion, which propagation is free to refute.
 */
export class TourBrancher implements Brancher {
  private readonly arcs: Arcs;
  private target: Aim | undefined = undefined;
  /** The depth at which this search starts to branch. */
  private readonly top: ReversibleInt;
  /** The steps that the heuristic may take at the next restart. */
  private credit: number = 0;
  /** The steps that it has taken since it last improved, and before. */
  private barren: number = 0;
  private fruitful: number = 0;

  constructor(store: Store, arcs: Arcs) {
    this.arcs = arcs;
    this.top = store.reversibleInt(NONE);
  }

  aim(target: Aim | undefined): void {
    this.target = target;
    this.credit = Math.min(MAX_CREDIT, FIRST_CREDIT * this.arcs.nodeCount ** 2);
    this.barren = this.fruitful = 0;
  }

  decide(store: Store, decision: Decision): boolean {
    if (this.target === undefined) return false;
    const { heuristic, limit, bound } = this.target;
    if (this.top.getValue() === NONE) this.top.setValue(store.depth);
    if (store.depth === this.top.getValue()) this.improve(store, heuristic, decision);
    // Its share of the work falls as it goes on without gain.
    const share = Math.min(1, (this.fruitful + 10 * MAX_CREDIT) / (this.barren + 1));
    this.credit = Math.min(
      MAX_CREDIT,
      this.credit + share * CREDIT_PER_DECISION * this.arcs.nodeCount,
    );

    if (heuristic.bestCost <= limit.max(store) && this.follow(store, heuristic.best, decision)) {
      bound?.rest(store);
      return true;
    }
    return bound !== undefined && bound.decide(store, decision);
  }

  private improve(store: Store, heuristic: Heuristic, { random }: Decision): void {
    const before = heuristic.bestCost;
    const steps = this.credit;
    while (this.credit > 0) this.credit -= heuristic.step(random);
    store.shouldPause((steps - this.credit) >> 3);
    this.barren += steps - this.credit;
    if (heuristic.bestCost >= before) return;
    this.fruitful += this.barren;
    this.barren = 0;
  }

  /** Takes the next arc of the tour, unless one of them is ruled out. */
  private follow(store: Store, successors: Int32Array, decision: Decision): boolean {
    let open = NONE;
    for (let node = successors.length - 1; node >= 0; node--) {
      const literal = this.arcs.literal(node, successors[node]);
      if (store.isFalse(literal)) return false;
      if (!store.isTrue(literal)) open = node;
    }
    return open !== NONE && decision.isTrue(this.arcs.literal(open, successors[open]));
  }
}
