import type { Work } from './work.js';

/**
 * A sum over successors as a matrix. The diagonal is what it costs to leave a node out. A price for
 * visiting a node, added to all its arcs, would hide a symmetry, and so is moved into `constant`.
 */
export class ArcCosts {
  readonly count: number;
  /** The cost from `i` to `j` is at `i * count + j`. */
  readonly matrix: Float64Array;
  constant: number = 0;
  /** The cost of an arc that is not allowed: more than any tour without one. */
  forbidden: number = 1;
  /** No tour's arcs cost more than this. */
  ceiling: number = 0;
  /** Whether two opposite arcs cost the same where both are allowed, and whether all do. */
  isBalanced: boolean = true;
  isSymmetric: boolean = true;
  /** Whether the cost depends only on which nodes are visited. */
  ignoresOrder: boolean = true;

  private constructor(count: number, matrix: Float64Array) {
    this.count = count;
    this.matrix = matrix;
  }

  /** Takes over a matrix with `NaN` for no arc. Nothing, if sums of its entries could be rounded. */
  static *of(count: number, matrix: Float64Array, constant: number): Work<ArcCosts | undefined> {
    const costs = new ArcCosts(count, matrix);
    const tolls = yield* costs.findTolls();
    const byHead = new Float64Array(count).fill(NaN);
    let [isByTail, isByHead] = [true, true];
    let mass = Math.abs(constant);
    costs.constant = constant;
    costs.isBalanced = tolls !== undefined;
    for (let from = 0; from < count; from++) {
      let [least, most, byTail] = [Infinity, -Infinity, NaN];
      const toll = tolls?.[from] ?? 0;
      for (let to = 0, arc = from * count; to < count; to++, arc++) {
        const cost = matrix[arc];
        if (Number.isNaN(cost)) continue;
        least = Math.min(least, (matrix[arc] -= toll));
        most = Math.max(most, matrix[arc]);
        if (to === from) continue;
        isByTail &&= Number.isNaN(byTail) || cost === byTail;
        isByHead &&= Number.isNaN(byHead[to]) || cost === byHead[to];
        byTail = byHead[to] = cost;
      }
      mass += Math.abs(toll);
      costs.constant += toll;
      costs.ceiling += most;
      costs.forbidden += 2 * Math.max(0, -least, most);
      yield count >> 3;
    }
    costs.ignoresOrder = isByTail || isByHead;
    for (let from = 0; from < count; from++) yield costs.closeRow(from);
    return mass + (count + 8) * costs.forbidden < 2 ** 52 ? costs : undefined;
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

  /** Amounts to take off each row that make opposite arcs cost the same, if there are any. */
  private *findTolls(): Work<Float64Array | undefined> {
    const tolls = new Float64Array(this.count).fill(NaN);
    for (let source = 0; source < this.count; source++) {
      if (!Number.isNaN(tolls[source])) continue;
      tolls[source] = 0;
      const reached = [source];
      for (const tail of reached) {
        for (let head = 0; head < this.count; head++) {
          const toll = tolls[tail] + this.of(head, tail) - this.of(tail, head);
          if (Number.isNaN(toll) || toll === tolls[head]) continue;
          if (!Number.isNaN(tolls[head])) return undefined;
          tolls[head] = toll;
          reached.push(head);
        }
        yield this.count >> 3;
      }
    }
    return tolls;
  }

  /** Prices the row's missing arcs and compares it with the rows before. Returns the work. */
  private closeRow(from: number): number {
    const { matrix, count } = this;
    for (let to = 0, arc = from * count; to < count; to++, arc++) {
      if (Number.isNaN(matrix[arc])) matrix[arc] = this.forbidden;
      if (to < from) this.isSymmetric &&= matrix[arc] === this.of(to, from);
    }
    return count >> 3;
  }
}
