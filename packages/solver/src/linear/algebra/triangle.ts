import { Lines } from './lines.js';
import { NEGLIGIBLE, type SparseVector } from './sparse-vector.js';

/**
 * A matrix that is triangular when its lines are taken in the order of their pivots. It is kept both
 * by rows and by columns, without the diagonal, so that either solve only ever scatters.
 *
 * A solve keeps the pivots that are still due as a set of bits, by rank. That finds the next one
 * without a search of the matrix's graph, and at a cost of one word for 32 rows it serves the very
 * sparse vectors of Hall and McKinnon (Comput. Optim. Appl. 32, 2005) as well as full ones.
 */
export class Triangle {
  readonly rows: Lines;
  readonly columns: Lines;
  readonly diagonal: Float64Array;
  private readonly isLower: boolean;
  private readonly ranks: Int32Array;
  private readonly order: Int32Array;
  private readonly due: Int32Array;
  private length: number = 0;

  /** There is room for `spare` pivots to be appended a second time. */
  constructor(size: number, shape: 'lower' | 'upper', spare: number = 0) {
    this.rows = new Lines(size);
    this.columns = new Lines(size);
    this.diagonal = new Float64Array(size);
    this.isLower = shape === 'lower';
    this.ranks = new Int32Array(size);
    this.order = new Int32Array(size + spare);
    this.due = new Int32Array((size + spare + 31) >> 5);
  }

  clear(): void {
    this.columns.clear();
    this.length = 0;
  }

  /** Makes the line the last in the order. */
  append(line: number, pivot: number): void {
    this.diagonal[line] = pivot;
    this.order[(this.ranks[line] = this.length++)] = line;
  }

  /** Multiplies the vector by the inverse. Like the next, it returns the steps taken. */
  solve(vector: SparseVector): number {
    return this.substitute(vector, this.columns, this.isLower);
  }

  solveTransposed(vector: SparseVector): number {
    return this.substitute(vector, this.rows, !this.isLower);
  }

  private substitute(vector: SparseVector, lines: Lines, ascends: boolean): number {
    const { ranks, order, due, diagonal } = this;
    const { starts, ends, indices, values } = lines;
    const { values: x, indices: listed } = vector;
    for (let i = 0; i < vector.count; i++) {
      const rank = ranks[listed[i]];
      due[rank >> 5] |= 1 << rank;
    }

    const words = (this.length + 31) >> 5;
    let count = 0;
    let steps = words >> 1;
    for (let i = 0; i < words; i++) {
      const word = ascends ? i : words - 1 - i;
      for (let bits = due[word]; bits !== 0; bits = due[word]) {
        const bit = 31 - Math.clz32(ascends ? bits & (0 - bits) : bits);
        due[word] = bits ^ (1 << bit);
        const line = order[(word << 5) + bit];
        if (Math.abs(x[line]) < NEGLIGIBLE) {
          x[line] = 0;
          continue;
        }
        const value = (x[line] /= diagonal[line]);
        const end = ends[line];
        listed[count++] = line;
        steps += 3 + end - starts[line];
        for (let at = starts[line]; at < end; at++) {
          const rank = ranks[indices[at]];
          x[indices[at]] -= value * values[at];
          due[rank >> 5] |= 1 << rank;
        }
      }
    }
    vector.count = count;
    return steps;
  }
}
