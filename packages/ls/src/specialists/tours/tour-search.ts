import type { Random, Work } from '@tutti-cp/solver';
import type { Setting } from '../specialist.js';
import { Cooling } from './cooling.js';
import type { Ring } from './ring.js';
import type { ThreeOpt } from './three-opt.js';
import { TourWalk } from './tour-walk.js';

const MAX_KICKED_PATH = 30;
/** Temperatures in units of `Nearest.scale`, and the kicks for each node in the first round. */
const HOT = 0.6;
const COLD = 0.05;
const FIRST_ROUND = 5;

/**
 * Tours through all nodes: a local double bridge, a descent from its ends, and annealing over the
 * local optima (Martin, Otto and Felten, Complex Systems 5, 1991).
 */
export class TourSearch extends TourWalk {
  readonly structure: string = 'a tour with costs on its arcs';
  private readonly ring: Ring;
  private readonly descent: ThreeOpt;
  private readonly cooling: Cooling;
  private cost: number = Infinity;

  constructor(setting: Setting, descent: ThreeOpt, random: Random) {
    const { costs, ring, outgoing } = descent;
    super(setting, costs, random);
    this.ring = ring;
    this.descent = descent;
    const scale = outgoing.scale(costs);
    this.cooling = new Cooling(HOT * scale, COLD * scale, FIRST_ROUND * costs.count);
  }

  protected *search(): Generator<number, never> {
    if (this.ring.size === 0) this.resume(yield* this.nearestNeighbourTour(), true);
    for (;;) yield this.step();
  }

  private step(): number {
    const { ring, descent } = this;
    ring.mark();
    const cost = this.cost + this.kick() - descent.descend();
    this.cooling.tick();
    if (this.accepts(cost, cost <= this.cost + this.cooling.tolerance(this.random)))
      this.cost = cost;
    else ring.rewind();
    const steps = 50 + ring.steps + descent.steps;
    ring.steps = descent.steps = 0;
    return steps;
  }

  protected writeSuccessors(successors: Int32Array): void {
    this.ring.write(successors);
  }

  protected resume(successors: Int32Array, afresh: boolean): void {
    this.ring.load(successors, 0);
    this.cost = this.costs.total(successors);
    for (let node = 0; node < successors.length; node++) this.descent.wake(node);
    if (afresh) this.cooling.reset();
  }

  private *nearestNeighbourTour(): Work<Int32Array> {
    const { costs } = this;
    const { nodes, width } = this.descent.outgoing;
    const order = this.random.shuffle(Int32Array.from(this.best.keys()));
    const places = new Int32Array(order.length);
    for (const [place, node] of order.entries()) places[node] = place;
    const successors = new Int32Array(costs.count);
    for (let placed = 1; placed < order.length; placed++) {
      const from = order[placed - 1];
      const isOpen = (node: number): boolean => places[node] >= placed;
      const listed = nodes.subarray(from * width, (from + 1) * width).find(isOpen);
      let nearest = listed ?? order[placed];
      for (let other = placed + 1; listed === undefined && other < order.length; other++) {
        if (costs.of(from, order[other]) < costs.of(from, nearest)) nearest = order[other];
      }
      const displaced = order[placed];
      order[(places[displaced] = places[nearest])] = displaced;
      order[(places[nearest] = placed)] = successors[from] = nearest;
      yield listed === undefined ? 2 * (order.length - placed) : 4 * width;
    }
    successors[order[order.length - 1]] = order[0];
    return successors;
  }

  /** Puts three adjacent paths in the opposite order, and returns what that costs. */
  private kick(): number {
    const { ring, random } = this;
    const longest = 1 + random.below(Math.min(MAX_KICKED_PATH, Math.floor((ring.size - 1) / 3)));
    const before = random.below(ring.size);
    const aLast = ring.ahead(before, 1 + random.below(longest));
    const bLast = ring.ahead(aLast, 1 + random.below(longest));
    const cLast = ring.ahead(bLast, 1 + random.below(longest));
    const aFirst = ring.next(before);
    const bFirst = ring.next(aLast);
    const cFirst = ring.next(bLast);
    const dropped = this.touch(before) + this.touch(aLast) + this.touch(bLast) + this.touch(cLast);
    ring.reverse(aFirst, cLast);
    ring.reverse(cLast, cFirst);
    ring.reverse(bLast, bFirst);
    ring.reverse(aLast, aFirst);
    return this.touch(before) + this.touch(aLast) + this.touch(bLast) + this.touch(cLast) - dropped;
  }

  /** Wakes the ends of the arc that leaves the node, and returns its cost. */
  private touch(node: number): number {
    const next = this.ring.next(node);
    this.descent.wake(node);
    this.descent.wake(next);
    return this.costs.of(node, next);
  }
}
