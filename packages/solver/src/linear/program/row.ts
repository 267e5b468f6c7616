import { greatestCommonDivisor } from '@tutti-cp/concert/structure';
import { Side } from '../simplex/dual-simplex.js';
import type { Columns } from './columns.js';

/** Sums up to this are exact in doubles, with room for the few additions that follow. */
export const MAX_MAGNITUDE = 2 ** 49;

/** `lower <= Σ coefficient * column <= upper` in whole numbers, each column once. A side may be infinite. */
export class Row {
  readonly columns: number[];
  readonly coefficients: number[];
  lower: number;
  upper: number;
  /** No partial sum is larger than this, even with a side added. `measure` sets it and the next. */
  magnitude: number = Infinity;
  norm: number = 1;
  /** Whether it is a cut that is still on trial, and may be forgotten. */
  isCut: boolean = false;
  /** What the last simplex knew of the row, and how many in a row found that it had slack. */
  side: Side = Side.Basic;
  weight: number = 1;
  idleness: number = 0;

  constructor(columns: number[], coefficients: number[], lower: number, upper: number) {
    this.columns = columns;
    this.coefficients = coefficients;
    this.lower = lower;
    this.upper = upper;
  }

  get length(): number {
    return this.columns.length;
  }

  get isEquation(): boolean {
    return this.lower === this.upper;
  }

  get isRedundant(): boolean {
    return this.lower === -Infinity && this.upper === Infinity;
  }

  copy(): Row {
    const row = new Row(this.columns.slice(), this.coefficients.slice(), this.lower, this.upper);
    row.magnitude = this.magnitude;
    row.norm = this.norm;
    return row;
  }

  /** What `sign` times the activity is at most. */
  limit(sign: number): number {
    return sign > 0 ? this.upper : -this.lower;
  }

  activity(values: Float64Array): number {
    const { columns, coefficients } = this;
    let sum = 0;
    for (let i = 0; i < columns.length; i++) sum += coefficients[i] * values[columns[i]];
    return sum;
  }

  /** How far the values lie beyond the row, as a distance; negative if they are within it. */
  violation(values: Float64Array): number {
    const activity = this.activity(values);
    return Math.max(activity - this.upper, this.lower - activity) / this.norm;
  }

  /** The greatest that `sign` times the activity can be. */
  reach(sign: number, { min, max }: Columns): number {
    const { columns, coefficients } = this;
    let sum = 0;
    for (let i = 0; i < columns.length; i++) {
      const coefficient = sign * coefficients[i];
      sum += coefficient * (coefficient > 0 ? max[columns[i]] : min[columns[i]]);
    }
    return sum;
  }

  /** Returns whether the row is small enough for exact sums. Nothing else may be done with it otherwise. */
  measure({ min, max }: Columns): boolean {
    const { columns, coefficients, lower, upper } = this;
    let squares = 0;
    let magnitude = 1;
    if (lower !== -Infinity) magnitude += Math.abs(lower);
    if (upper !== Infinity) magnitude += Math.abs(upper);
    for (let i = 0; i < columns.length; i++) {
      magnitude += Math.abs(coefficients[i]) * Math.max(1, -min[columns[i]], max[columns[i]]);
      squares += coefficients[i] * coefficients[i];
    }
    this.norm = Math.sqrt(squares) || 1;
    return (this.magnitude = magnitude) <= MAX_MAGNITUDE;
  }

  /** Moves the fixed columns that `isGone` marks to the sides. */
  fold(isGone: Uint8Array, { min }: Columns): void {
    const { columns, coefficients } = this;
    let kept = 0;
    for (let i = 0; i < columns.length; i++) {
      if (isGone[columns[i]] === 1) {
        this.lower -= coefficients[i] * min[columns[i]];
        this.upper -= coefficients[i] * min[columns[i]];
      } else {
        columns[kept] = columns[i];
        coefficients[kept++] = coefficients[i];
      }
    }
    if (kept < columns.length) columns.length = coefficients.length = kept;
  }

  /** Drops a side that the bounds of the columns imply, but for one side of an equation. */
  dropImpliedSides(columns: Columns): void {
    const isUpperImplied = this.upper === Infinity || this.reach(1, columns) <= this.upper;
    const isLowerImplied = this.lower === -Infinity || -this.reach(-1, columns) >= this.lower;
    if (this.isEquation && isUpperImplied !== isLowerImplied) return;
    if (isUpperImplied) this.upper = Infinity;
    if (isLowerImplied) this.lower = -Infinity;
  }

  /** Simplifies a new row, and returns whether it is of any use. */
  prepare(columns: Columns): boolean {
    if (!this.measure(columns)) return false;
    this.dropImpliedSides(columns);
    if (this.isRedundant) return false;
    if (this.lower === -Infinity) this.tighten(columns);
    return this.measure(columns);
  }

  /**
   * Makes the upper side stronger, for the same whole solutions: no coefficient need exceed what the
   * row can be broken by (Savelsbergh, ORSA J. Computing 6, 1994), and a common factor rounds the side.
   */
  private tighten(bounds: Columns): void {
    const { columns, coefficients } = this;
    const { min, max } = bounds;
    const excess = this.reach(1, bounds) - this.upper;
    for (let i = 0; i < columns.length; i++) {
      const surplus = Math.abs(coefficients[i]) - excess;
      if (surplus <= 0) continue;
      this.upper -= surplus * (coefficients[i] > 0 ? max[columns[i]] : -min[columns[i]]);
      coefficients[i] = Math.sign(coefficients[i]) * excess;
    }
    const divisor = greatestCommonDivisor(coefficients.map(Math.abs));
    if (divisor <= 1) return;
    for (let i = 0; i < columns.length; i++) coefficients[i] /= divisor;
    this.upper = Math.floor(this.upper / divisor);
  }
}
