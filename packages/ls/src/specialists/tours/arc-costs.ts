import type { Work } from '@tutti-cp/solver';
import type { Shifted } from '../../structure/linear-form.js';
import { Nearest } from '../../structure/nearest.js';
import type { Separable } from '../../structure/separable.js';

/** The rank of the neighbour whose extra cost says how much a typical small move changes. */
const SCALE_RANK = 4;

/** A sum over successors as a matrix. The diagonal is what it costs to leave a node out. */
export class ArcCosts {
  readonly count: number;
  /** The cost from `i` to `j` is at `i * count + j`. */
  readonly matrix: Float64Array;
  readonly constant: number;
  /** The cost of an arc that is not allowed: more than any tour without one. */
  forbidden: number = 1;
  isSymmetric: boolean = true;
  /** Whether the cost depends only on which nodes are visited. */
  ignoresOrder: boolean = true;

  private constructor(count: number, constant: number) {
    this.count = count;
    this.matrix = new Float64Array(count * count);
    this.constant = constant;
  }

  /** `allowed` is laid out as the matrix. Without a sum, every allowed arc is free. */
  static *of(
    next: readonly Shifted[],
    allowed: Uint8Array,
    sum: Separable | undefined,
  ): Work<ArcCosts> {
    const costs = new ArcCosts(next.length, sum?.constant ?? 0);
    const { count, matrix } = costs;
    for (const [from, { variable, offset }] of next.entries()) {
      let largest = 0;
      for (let to = 0, arc = from * count; to < count; to++, arc++) {
        const cost = allowed[arc] === 0 ? Infinity : (sum?.term(variable.index, to - offset) ?? 0);
        matrix[arc] = cost;
        if (cost < Infinity) largest = Math.max(largest, Math.abs(cost));
      }
      costs.forbidden += 2 * largest;
      yield count >> 3;
    }
    const byHead = new Float64Array(count).fill(NaN);
    let [isByTail, isByHead] = [true, true];
    for (let from = 0; from < count; from++) {
      let byTail = NaN;
      for (let to = 0, arc = from * count; to < count; to++, arc++) {
        const cost = matrix[arc];
        if (cost === Infinity) matrix[arc] = costs.forbidden;
        if (to < from) costs.isSymmetric &&= matrix[arc] === costs.of(to, from);
        if (cost === Infinity || to === from) continue;
        isByTail &&= Number.isNaN(byTail) || cost === byTail;
        isByHead &&= Number.isNaN(byHead[to]) || cost === byHead[to];
        byTail = byHead[to] = cost;
      }
      yield count >> 3;
    }
    costs.ignoresOrder = isByTail || isByHead;
    return costs;
  }

  /** Whether sums of its entries are free of rounding, without which a descent might not end. */
  get isExact(): boolean {
    return Math.abs(this.constant) + (this.count + 8) * this.forbidden < Number.MAX_SAFE_INTEGER;
  }

  of(from: number, to: number): number {
    return this.matrix[from * this.count + to];
  }

  /** What it adds to go from `from` to `to` by way of `node`. */
  detour(from: number, node: number, to: number): number {
    const { matrix, count } = this;
    return matrix[from * count + node] + matrix[node * count + to] - matrix[from * count + to];
  }

  total(successors: Int32Array): number {
    let total = this.constant;
    for (let node = 0; node < this.count; node++) total += this.of(node, successors[node]);
    return total;
  }

  nearest(wanted: number): Work<Nearest> {
    return Nearest.of(this.count, wanted, (from: number, to: number): number => this.of(from, to));
  }

  /** The unit for temperatures: the mean extra cost of going to a node's fifth nearest. */
  scale({ width, costs }: Nearest): number {
    let total = 0;
    for (let first = 0; first < costs.length; first += width) {
      let other = first + Math.min(SCALE_RANK, width - 1);
      while (other + 1 < first + width && costs[other] === costs[first]) other++;
      while (other > first && costs[other] === this.forbidden) other--;
      total += costs[other] - costs[first];
    }
    return Math.max(1, total / this.count);
  }
}
