import { NONE } from '../algebra/buckets.js';
import type { SparseVector } from '../algebra/sparse-vector.js';
import { PRIMAL_TOLERANCE } from './ratio-test.js';
import type { StandardForm } from './standard-form.js';

const LEAST_WEIGHT = 1e-4;

/**
 * Chooses the variable that leaves, by dual steepest edge (Forrest and Goldfarb, Mathematical
 * Programming 57, 1992). It lists the variables that may be out of bounds, and looks only at those.
 */
export class Pricing {
  /** For each basic variable, the squared norm of its row of the inverse. */
  readonly weights: Float64Array;
  /** The number of suspects. */
  count: number = 0;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly values: Float64Array;
  private readonly suspects: Int32Array;
  private readonly isSuspect: Uint8Array;

  constructor({ lower, upper }: StandardForm, values: Float64Array, weights: Float64Array) {
    this.weights = weights;
    this.lower = lower;
    this.upper = upper;
    this.values = values;
    this.suspects = new Int32Array(values.length);
    this.isSuspect = new Uint8Array(values.length);
  }

  /** How far the variable is above its upper bound; negative if it is below its lower one. */
  excessOf(variable: number): number {
    const value = this.values[variable];
    if (value > this.upper[variable] + PRIMAL_TOLERANCE) return value - this.upper[variable];
    return value < this.lower[variable] - PRIMAL_TOLERANCE ? value - this.lower[variable] : 0;
  }

  /** Call when the value or a bound of a basic variable has changed. */
  review(variable: number): void {
    if (this.isSuspect[variable] === 1 || this.excessOf(variable) === 0) return;
    this.isSuspect[variable] = 1;
    this.suspects[this.count++] = variable;
  }

  /** `NONE` if all are within their bounds. */
  choose(): number {
    const { suspects, weights } = this;
    let best = NONE;
    let steepest = 0;
    for (let i = this.count - 1; i >= 0; i--) {
      const variable = suspects[i];
      const excess = this.excessOf(variable);
      if (excess === 0) {
        this.isSuspect[variable] = 0;
        suspects[i] = suspects[--this.count];
      } else if (excess * excess > steepest * weights[variable]) {
        steepest = (excess * excess) / weights[variable];
        best = variable;
      }
    }
    return best;
  }

  /**
   * Follows a pivot on `column` at `position`, where `basis` already has the variable that enters.
   * `norm` is the weight of the row that leaves, and `products` the inverse times that row.
   */
  update(
    basis: Int32Array,
    position: number,
    column: SparseVector,
    norm: number,
    products: Float64Array,
  ): void {
    const { weights } = this;
    const { indices, values, count } = column;
    const inverse = 1 / values[position];
    for (let i = 0; i < count; i++) {
      const at = indices[i];
      const ratio = values[at] * inverse;
      const weight = weights[basis[at]] + ratio * (ratio * norm - 2 * products[at]);
      weights[basis[at]] = weight > LEAST_WEIGHT ? weight : LEAST_WEIGHT;
    }
    weights[basis[position]] = Math.max(LEAST_WEIGHT, norm * inverse * inverse);
  }
}
