import type { ArcCosts, Tour, TourHeuristic } from '@tutti-cp/concert/structure';
import type { Brancher, Decision, Random, ReversibleInt, Store, Sum } from '@tutti-cp/solver';
import { type Arcs, NONE } from '../circuit/arcs.js';
import type { CostBound } from '../costs/cost-bound.js';

type Heuristic = TourHeuristic<Random>;

/** What a tour's brancher works towards. */
export interface Aim {
  readonly tour: Tour;
  readonly costs: ArcCosts;
  /** The most that a tour may cost. It falls with each solution. */
  readonly limit: Sum;
  readonly bound: CostBound | undefined;
}

/** The most work that the heuristic saves up, and that it does in one go: a brancher cannot pause. */
const MAX_CREDIT = 750_000;
const MAX_GO = 50_000;
/** The work that it earns with each decision, for each node, and with each small step of the bound. */
const CREDIT_PER_DECISION = 5;
const CREDIT_PER_STEP = 1 / 80;
/** With no heuristic, the decisions for each node that go into seeking a tour within a new limit. */
const PLUNGE = 2;

/**
 * Leads the search to a heuristic's tour whenever that would be an improvement, so that the bound
 * has a tight limit to prune with. Otherwise it branches as the bound advises. The heuristic, if
 * another plugin has one, knows only part of the model: propagation is free to refute its tour.
 */
export class TourBrancher implements Brancher {
  private readonly arcs: Arcs;
  private readonly heuristics: WeakMap<Tour, Heuristic>;
  private target: Aim | undefined = undefined;
  /** 1 below the first node of a dive where it was asked; others may have decided above that. */
  private readonly isDiving: ReversibleInt;
  /** Whether it was last asked at the root, where that mark would never be undone. */
  private wasAtRoot: boolean = false;
  /** The work that the heuristic may do in its next go. */
  private credit: number = 0;
  /** The work that it has done since it last improved, and before. */
  private barren: number = 0;
  private fruitful: number = 0;
  /** The work of the bound that it has been given credit for. */
  private matched: number = 0;
  /** With no heuristic: its decisions, the least limit so far, and the decisions before that came. */
  private decisions: number = 0;
  private leastLimit: number = Infinity;
  private limitSetAt: number = 0;

  constructor(store: Store, arcs: Arcs, heuristics: WeakMap<Tour, Heuristic>) {
    this.arcs = arcs;
    this.heuristics = heuristics;
    this.isDiving = store.reversibleInt(0);
  }

  aim(target: Aim | undefined): void {
    this.target = target;
    this.credit = CREDIT_PER_DECISION * this.arcs.nodeCount ** 2;
    this.barren = this.fruitful = this.decisions = 0;
    this.leastLimit = Infinity;
    this.matched = target?.bound?.relaxation.work ?? 0;
  }

  decide(store: Store, decision: Decision): boolean {
    if (this.target === undefined) return false;
    const { tour, limit, bound } = this.target;
    const heuristic = this.heuristics.get(tour);
    if (heuristic === undefined) return this.decideAlone(store, decision, this.target);
    this.credit = Math.min(MAX_CREDIT, this.credit + this.earn(bound?.relaxation.work ?? 0));
    if (this.wasAtRoot && store.depth > 0) this.isDiving.setValue(1);
    this.wasAtRoot = store.depth === 0;
    // A new tour is of use only at the start of a dive, before decisions can contradict it.
    const isWorthAGo = this.credit >= 3 * CREDIT_PER_DECISION * this.arcs.nodeCount;
    if (this.isDiving.getValue() === 0 && isWorthAGo) {
      heuristic.random = decision.random;
      this.credit -= this.improve(store, heuristic, Math.min(this.credit, MAX_GO));
    }
    if (store.depth > 0) this.isDiving.setValue(1);

    if (heuristic.bestCost <= limit.max(store) && this.follow(store, heuristic.best, decision)) {
      bound?.rest(store);
      return true;
    }
    return bound !== undefined && bound.decide(store, decision, false);
  }

  /** With no heuristic, the first dive is greedy, and after each new limit the search plunges. */
  private decideAlone(
    store: Store,
    decision: Decision,
    { tour, costs, limit, bound }: Aim,
  ): boolean {
    const { next } = this.arcs;
    if (limit.max(store) < this.leastLimit)
      [this.leastLimit, this.limitSetAt] = [limit.max(store), this.decisions];
    if (++this.decisions > next.length) {
      const plunges = this.decisions - this.limitSetAt <= PLUNGE * next.length;
      return bound !== undefined && bound.decide(store, decision, plunges);
    }
    let tail = 0;
    for (let left = next.length; left > 0 && next[tail].isFixed(); left--) tail = next[tail].min();
    if (next[tail].isFixed()) return false;
    // Only if it must does a vehicle go home, or a node stay out.
    const depots = tour.fleet?.capacities.length ?? 0;
    const price = (head: number): number =>
      head < depots || head === tail ? Infinity : costs.of(tail, head);
    const cheaper = (a: number, b: number): number => (price(b) < price(a) ? b : a);
    bound?.rest(store);
    return decision.isTrue(this.arcs.literal(tail, next[tail].values().reduce(cheaper)));
  }

  /** The heuristic's share of the work falls as it goes on without gain. */
  private earn(boundWork: number): number {
    const share = Math.min(1, (this.fruitful + MAX_CREDIT) / (this.barren + 1));
    const earned =
      CREDIT_PER_DECISION * this.arcs.nodeCount + CREDIT_PER_STEP * (boundWork - this.matched);
    this.matched = boundWork;
    return share * earned;
  }

  /** Returns the work that it took. */
  private improve(store: Store, heuristic: Heuristic, allowed: number): number {
    const before = heuristic.bestCost;
    const work = heuristic.run(allowed);
    store.shouldPause(work);
    this.barren += work;
    if (heuristic.bestCost < before)
      [this.fruitful, this.barren] = [this.fruitful + this.barren, 0];
    return work;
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
