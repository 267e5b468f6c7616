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

/** The most steps that the heuristic saves up, and that it takes in one go: a brancher cannot pause. */
const MAX_CREDIT = 3e7;
const MAX_GO = 4e6;
/** The steps that it earns with each decision, for each node. */
const CREDIT_PER_DECISION = 200;
/** Its steps for each that the bound takes. */
const CREDIT_PER_STEP = 0.5;

/**
 * Leads the search to a heuristic's tour whenever that would be an improvement, so that the bound
 * has a tight limit to prune with. Otherwise it branches as the bound advises. The heuristic knows
 * only part of the model: its tour is a suggestion, which propagation is free to refute.
 */
export class TourBrancher implements Brancher {
  private readonly arcs: Arcs;
  private target: Aim | undefined = undefined;
  /** 1 below the first node of a dive where it was asked; others may have decided above that. */
  private readonly isDiving: ReversibleInt;
  /** Whether it was last asked at the root, where that mark would never be undone. */
  private wasAtRoot: boolean = false;
  /** The steps that the heuristic may take in its next go. */
  private credit: number = 0;
  /** The steps that it has taken since it last improved, and before. */
  private barren: number = 0;
  private fruitful: number = 0;
  /** The work of the bound that it has been given credit for. */
  private matched: number = 0;

  constructor(store: Store, arcs: Arcs) {
    this.arcs = arcs;
    this.isDiving = store.reversibleInt(0);
  }

  aim(target: Aim | undefined): void {
    this.target = target;
    this.credit = Math.min(MAX_CREDIT, target?.heuristic.warmUp ?? 0);
    this.barren = this.fruitful = 0;
    this.matched = target?.bound?.relaxation.work ?? 0;
  }

  decide(store: Store, decision: Decision): boolean {
    if (this.target === undefined) return false;
    const { heuristic, limit, bound } = this.target;
    this.earn(bound?.relaxation.work ?? 0);
    if (this.wasAtRoot && store.depth > 0) this.isDiving.setValue(1);
    this.wasAtRoot = store.depth === 0;
    // A new tour is of use only at the start of a dive, before decisions can contradict it.
    const isWorthAGo = this.credit >= 3 * CREDIT_PER_DECISION * this.arcs.nodeCount;
    if (this.isDiving.getValue() === 0 && isWorthAGo) this.improve(store, heuristic, decision);
    if (store.depth > 0) this.isDiving.setValue(1);

    if (heuristic.bestCost <= limit.max(store) && this.follow(store, heuristic.best, decision)) {
      bound?.rest(store);
      return true;
    }
    return bound !== undefined && bound.decide(store, decision);
  }

  /** The heuristic's share of the work falls as it goes on without gain. */
  private earn(boundWork: number): void {
    const share = Math.min(1, (this.fruitful + MAX_CREDIT) / (this.barren + 1));
    const earned =
      CREDIT_PER_DECISION * this.arcs.nodeCount + CREDIT_PER_STEP * (boundWork - this.matched);
    this.credit = Math.min(MAX_CREDIT, this.credit + share * earned);
    this.matched = boundWork;
  }

  private improve(store: Store, heuristic: Heuristic, { random }: Decision): void {
    const before = heuristic.bestCost;
    const steps = this.credit;
    while (this.credit > Math.max(0, steps - MAX_GO)) this.credit -= heuristic.step(random);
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
