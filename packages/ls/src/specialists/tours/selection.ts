import type { ArcCosts } from '@tutti-cp/concert/structure';
import type { Random, Work } from '@tutti-cp/solver';
import type { Ring } from './ring.js';
import type { ThreeOpt } from './three-opt.js';

const NONE = -1;
/** The small steps after which a long loop yields. */
const STRETCH = 50_000;
/** Added to a divisor that may be 0. */
const SMALL = 0.5;

/** A ring through a choice of nodes, with a cost and a budget: greedy ways to add and drop them. */
export class Selection {
  readonly ring: Ring;
  readonly descent: ThreeOpt;
  /** The nodes that `fill` leaves out are those with 0 here. Others have a factor on their merit. */
  readonly favour: Float64Array;
  /** How far the budget is exceeded. It is met up to 0. */
  excess: number = 0;
  private steps: number = 0;
  readonly costs: ArcCosts;
  private readonly budget: ArcCosts;
  private readonly limit: number;
  /** The sum that the order of the nodes is chosen for. */
  private readonly guide: ArcCosts;
  /** The candidates of `fill`, and by node the best place for each and its detour. */
  private readonly outside: Int32Array;
  private readonly places: Int32Array;
  private readonly detours: Float64Array;
  private readonly successors: Int32Array;

  constructor(costs: ArcCosts, budget: ArcCosts, limit: number, descent: ThreeOpt<ArcCosts>) {
    const { count } = costs;
    this.costs = costs;
    this.budget = budget;
    this.limit = limit;
    this.guide = descent.costs;
    this.ring = descent.ring;
    this.descent = descent;
    this.favour = new Float64Array(count);
    this.outside = new Int32Array(count);
    this.places = new Int32Array(count);
    this.detours = new Float64Array(count);
    this.successors = new Int32Array(count);
  }

  /** The small steps since the last call. */
  takeSteps(): number {
    const { ring, descent } = this;
    const steps = this.steps + ring.steps + descent.steps;
    this.steps = ring.steps = descent.steps = 0;
    return steps;
  }

  isRequired(node: number): boolean {
    return this.costs.of(node, node) === this.costs.forbidden;
  }

  /** Shortens the ring and brings `excess` up to date. Returns whether it has changed. */
  reorder(): boolean {
    const gain = this.descent.descend();
    this.ring.write(this.successors);
    this.excess = this.budget.total(this.successors) - this.limit;
    return gain > 0;
  }

  /** The cost as of the last `reorder`. */
  cost(): number {
    return this.costs.total(this.successors);
  }

  /** Inserts the node where it is cheapest, whatever the budget. */
  force(node: number): void {
    this.findPlace(node);
    this.insert(node);
  }

  /** The last node stays. */
  drop(node: number): void {
    const { ring } = this;
    if (ring.size === 1) return;
    const before = ring.previous(node);
    const after = ring.next(node);
    this.excess -= change(this.budget, before, node, after);
    ring.remove(node);
    this.descent.wake(before);
    this.descent.wake(after);
  }

  /** Drops the nodes that do not pay, and those that pay least until the budget is met. */
  *trim(): Work {
    for (let node = this.worst(); node !== NONE; node = this.worst()) {
      this.drop(node);
      if (this.steps > STRETCH) yield this.takeSteps();
    }
  }

  /** Inserts nodes while any pays and fits, the most gain for the budget first. Returns how many. */
  *fill(): Work<number> {
    const { ring, outside } = this;
    const sizeBefore = ring.size;
    let count = this.listCandidates();
    for (let index = this.bestOf(count); index !== NONE; index = this.bestOf(count)) {
      const added = outside[index];
      outside[index] = outside[--count];
      this.admit(added, count);
      if (this.steps > STRETCH) yield this.takeSteps();
    }
    return ring.size - sizeBefore;
  }

  /** Gives each node a new random favour, between 1 and `1 + noise`. */
  shuffleFavour(random: Random, noise: number): void {
    for (let node = 0; node < this.favour.length; node++) {
      this.favour[node] = 1 + noise * random.fraction();
    }
  }

  private worst(): number {
    const { ring } = this;
    let worst = NONE;
    let leastMerit = this.excess > 0 ? Infinity : 0;
    if (ring.size <= 1) return NONE;
    for (let index = 0; index < ring.size; index++) {
      const node = ring.member(index);
      const before = ring.previous(node);
      const after = ring.next(node);
      const use = change(this.budget, before, node, after);
      if (use < 0 && this.excess - use > 0) continue;
      const worth = -change(this.costs, before, node, after);
      const merit = (worth * (this.favour[node] + SMALL)) / (Math.max(0, use) + SMALL);
      if (merit >= leastMerit) continue;
      leastMerit = merit;
      worst = node;
    }
    this.steps += 5 * ring.size;
    return worst;
  }

  private listCandidates(): number {
    let count = 0;
    for (let node = 0; node < this.outside.length; node++) {
      if (this.ring.has(node) || this.favour[node] === 0) continue;
      this.outside[count++] = node;
      this.findPlace(node);
    }
    return count;
  }

  /** Inserts the node, and brings the places of the `count` other candidates up to date. */
  private admit(added: number, count: number): void {
    const { ring, outside, places } = this;
    const before = places[added];
    this.insert(added);
    for (let i = 0; i < count; i++) {
      const node = outside[i];
      if (places[node] === before) this.findPlace(node);
      this.tryPlace(node, before, added);
      this.tryPlace(node, added, ring.next(added));
    }
    this.steps += 8 * count;
  }

  private bestOf(count: number): number {
    let best = NONE;
    let mostMerit = 0;
    for (let index = 0; index < count; index++) {
      const node = this.outside[index];
      const before = this.places[node];
      const after = this.ring.next(before);
      const use = change(this.budget, before, node, after);
      if (use > 0 && this.excess + use > 0) continue;
      const worth = -change(this.costs, before, node, after);
      const merit = (worth * this.favour[node]) / (Math.max(0, use) + SMALL);
      if (merit <= mostMerit) continue;
      mostMerit = merit;
      best = index;
    }
    return best;
  }

  /** Looks beside the node's neighbours on the ring; and if there is none, everywhere. */
  private findPlace(node: number): void {
    const { ring } = this;
    const { width, nodes } = this.descent.outgoing;
    let tried = 0;
    this.detours[node] = Infinity;
    for (let slot = node * width; slot < (node + 1) * width && tried < 5; slot++) {
      const near = nodes[slot];
      if (!ring.has(near)) continue;
      this.tryPlace(node, near, ring.next(near));
      this.tryPlace(node, ring.previous(near), near);
      tried++;
    }
    this.steps += width + 5 * tried;
    if (tried > 0) return;
    for (let index = 0; index < ring.size; index++) {
      this.tryPlace(node, ring.member(index), ring.next(ring.member(index)));
    }
    this.steps += 2 * ring.size;
  }

  private tryPlace(node: number, before: number, after: number): void {
    const detour = this.guide.detour(before, node, after);
    if (detour >= this.detours[node]) return;
    this.detours[node] = detour;
    this.places[node] = before;
  }

  private insert(node: number): void {
    const before = this.places[node];
    this.excess += change(this.budget, before, node, this.ring.next(before));
    this.ring.insertAfter(before, node);
    this.descent.wake(node);
    this.descent.wake(before);
  }
}

/** What a sum gains when the node is visited between two others, rather than left out. */
function change(sum: ArcCosts, before: number, node: number, after: number): number {
  return sum.detour(before, node, after) - sum.of(node, node);
}
