import type { ArcCosts } from '@tutti-cp/concert/structure';
import type { Work } from '@tutti-cp/solver';
import { Nearest } from '../../evaluation/nearest.js';
import { Ring } from './ring.js';

/** The small steps that trying one neighbour takes. */
const TRIAL_STEPS = 5;

/** Costs that need no matrix. */
export type TourCosts = Pick<ArcCosts, 'count' | 'isSymmetric' | 'forbidden' | 'of' | 'total'> &
  Partial<Pick<ArcCosts, 'matrix'>>;

/**
 * Descent by sequential 2-opt and 3-opt moves, which include Or-opt, over neighbour lists and with
 * don't-look bits (Bentley, ORSA Journal on Computing 4, 1992). With asymmetric costs it only
 * exchanges two paths, which reverses none.
 *
 * As in Lin and Kernighan (Operations Research 21, 1973), a move drops the edges t1-t2, t3-t4 and
 * t5-t6, and adds t2-t3, t4-t5 and t6-t1. The gain must be positive after each added edge.
 */
export class ThreeOpt<Costs extends TourCosts = TourCosts> {
  steps: number = 0;
  readonly ring: Ring;
  readonly costs: Costs;
  readonly outgoing: Nearest;
  private readonly incoming: Nearest;
  private readonly matrix: Float64Array | undefined;
  private readonly isSymmetric: boolean;
  /** How the matrix is read: transposed while the ring is turned. */
  private fromStride: number;
  private toStride: number = 1;
  private readonly awake: Int32Array;
  private readonly isAwake: Uint8Array;
  private awakeCount: number = 0;

  private constructor(costs: Costs, outgoing: Nearest, incoming: Nearest) {
    this.ring = new Ring(costs.count);
    this.costs = costs;
    this.matrix = costs.matrix;
    this.fromStride = costs.count;
    this.isSymmetric = costs.isSymmetric;
    this.outgoing = outgoing;
    this.incoming = incoming;
    this.awake = new Int32Array(costs.count);
    this.isAwake = new Uint8Array(costs.count);
  }

  static *of<Costs extends TourCosts>(
    costs: Costs,
    neighbours: number,
    known?: Nearest,
  ): Work<ThreeOpt<Costs>> {
    const outgoing = known ?? (yield* Nearest.by(costs, neighbours));
    if (costs.isSymmetric) return new ThreeOpt(costs, outgoing, outgoing);
    const inwards = (to: number, from: number): number => costs.of(from, to);
    return new ThreeOpt(costs, outgoing, yield* Nearest.of(costs.count, neighbours, inwards));
  }

  /** Has the next descent look at the node's edges. */
  wake(node: number): void {
    if (this.isAwake[node] === 0) this.awake[this.awakeCount++] = node;
    this.isAwake[node] = 1;
  }

  /** Returns by how much the ring has become cheaper. */
  descend(): number {
    let total = 0;
    while (this.awakeCount > 0) {
      const node = this.awake[--this.awakeCount];
      this.isAwake[node] = 0;
      if (!this.ring.has(node) || this.ring.size < 3) continue;
      total += this.improve(node, this.incoming);
      this.turn();
      total += this.improve(node, this.outgoing);
      this.turn();
    }
    return total;
  }

  private turn(): void {
    this.ring.turn();
    if (this.isSymmetric) return;
    const stride = this.fromStride;
    this.fromStride = this.toStride;
    this.toStride = stride;
  }

  private cost(from: number, to: number): number {
    const { matrix, toStride } = this;
    if (matrix !== undefined) return matrix[from * this.fromStride + to * toStride];
    return toStride === 1 ? this.costs.of(from, to) : this.costs.of(to, from);
  }

  /** Makes the first improving move that drops the edge into `t2`, and returns its gain. */
  private improve(t2: number, near: Nearest): number {
    const { ring } = this;
    const t1 = ring.previous(t2);
    const dropped = this.cost(t1, t2);
    this.steps += TRIAL_STEPS;
    for (let slot = t2 * near.width, end = slot + near.width; slot < end; slot++) {
      const gain = dropped - near.costs[slot];
      if (gain <= 0) break;
      const t3 = near.nodes[slot];
      if (!ring.has(t3)) continue;
      const made =
        (this.isSymmetric ? this.reverseFirst(t1, t2, t3, gain, near) : 0) ||
        this.splitFirst(t1, t2, t3, gain, near);
      if (made > 0) return made;
    }
    return 0;
  }

  /** With t4 before t3: a 2-opt move, and if that gains nothing a second one. */
  private reverseFirst(t1: number, t2: number, t3: number, gain: number, near: Nearest): number {
    const { ring } = this;
    const t4 = ring.previous(t3);
    const open = gain + this.cost(t3, t4);
    if (open > this.cost(t1, t4)) {
      ring.reverse(t2, t4);
      this.wakeAll(t1, t2, t3, t4, t1, t1);
      return open - this.cost(t1, t4);
    }
    for (let slot = t4 * near.width, end = slot + near.width; slot < end; slot++) {
      this.steps += TRIAL_STEPS;
      if (open <= near.costs[slot]) break;
      const t5 = near.nodes[slot];
      if (t5 === t1 || t5 === t3 || !ring.has(t5)) continue;
      const t6 = ring.isBetween(t2, t5, t4) ? ring.next(t5) : ring.previous(t5);
      const total = open - near.costs[slot] + this.cost(t5, t6) - this.cost(t1, t6);
      if (total <= 0) continue;
      ring.reverse(t2, t4);
      ring.reverse(t4, t6);
      this.wakeAll(t1, t2, t3, t4, t5, t6);
      return total;
    }
    return 0;
  }

  /** With t4 after t3, the path from t2 to t3 closes into a cycle, which t5 opens again. */
  private splitFirst(t1: number, t2: number, t3: number, gain: number, near: Nearest): number {
    const { ring } = this;
    const t4 = ring.next(t3);
    const open = gain + this.cost(t3, t4);
    for (let slot = t4 * near.width, end = slot + near.width; slot < end; slot++) {
      this.steps += TRIAL_STEPS;
      const rest = open - near.costs[slot];
      if (rest <= 0) break;
      const t5 = near.nodes[slot];
      if (t5 === t3 || !ring.has(t5) || !ring.isBetween(t2, t5, t3)) continue;
      let t6 = ring.next(t5);
      let total = rest + this.cost(t5, t6) - this.cost(t1, t6);
      if (total > 0) {
        ring.reverse(t2, t3);
        ring.reverse(t3, t6);
        ring.reverse(t5, t2);
      } else {
        if (!this.isSymmetric || t5 === t2) continue;
        t6 = ring.previous(t5);
        total = rest + this.cost(t5, t6) - this.cost(t1, t6);
        if (total <= 0) continue;
        ring.reverse(t2, t6);
        ring.reverse(t5, t3);
      }
      this.wakeAll(t1, t2, t3, t4, t5, t6);
      return total;
    }
    return 0;
  }

  private wakeAll(t1: number, t2: number, t3: number, t4: number, t5: number, t6: number): void {
    this.wake(t6);
    this.wake(t5);
    this.wake(t4);
    this.wake(t3);
    this.wake(t1);
    this.wake(t2);
  }
}
