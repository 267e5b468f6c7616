import { SparseVector } from '../algebra/sparse-vector.js';
import { MAX_MAGNITUDE, Row } from './row.js';

/** Multipliers need no finer grid than this, and a cut multiplies by it once more. */
export const MAX_SCALE = 2 ** 36;

/**
 * `Σ coefficient * column <= bound`, as a sum of whole multiples of rows. This is where floating point
 * ends: whatever multipliers the simplex proposes, they are rounded to whole numbers small enough that
 * no sum is rounded, so the result holds exactly (Perron, Didier and Gay, CP 2023).
 */
export class Combination {
  bound: number = 0;
  /** The terms added up since `clear`. */
  steps: number = 0;
  private readonly terms: SparseVector;

  constructor(columnCount: number) {
    this.terms = new SparseVector(columnCount);
  }

  /** The number of terms, of which some may have cancelled. */
  get length(): number {
    return this.terms.count;
  }

  columnAt(term: number): number {
    return this.terms.indices[term];
  }

  coefficientAt(term: number): number {
    return Math.trunc(this.terms.values[this.terms.indices[term]]);
  }

  clear(): void {
    this.terms.clear();
    this.bound = this.steps = 0;
  }

  /**
   * Adds a whole multiple of the row's upper side, or a negative one of its lower side, if it has that
   * side. The caller keeps the magnitudes times the multipliers within twice `MAX_MAGNITUDE`.
   */
  add(row: Row, multiplier: number): void {
    this.addSide(row, multiplier, multiplier > 0 ? row.upper : row.lower);
  }

  /** The same for a given side. With the wrong one, the result holds only once the row's slack is in it. */
  addSide({ columns, coefficients }: Row, multiplier: number, side: number): void {
    if (multiplier === 0 || !Number.isFinite(side)) return;
    for (let i = 0; i < columns.length; i++)
      this.terms.add(columns[i], multiplier * coefficients[i]);
    this.bound += multiplier * side;
    this.steps += 8 + 2 * columns.length;
  }

  /** Adds `coefficient * (column - origin)` to the left. */
  addTerm(column: number, coefficient: number, origin: number): void {
    if (coefficient === 0) return;
    this.terms.add(column, coefficient);
    this.bound += coefficient * origin;
  }

  toRow(): Row {
    const row = new Row([], [], -Infinity, this.bound);
    for (let i = 0; i < this.length; i++) {
      if (this.coefficientAt(i) === 0) continue;
      row.columns.push(this.columnAt(i));
      row.coefficients.push(this.coefficientAt(i));
    }
    return row;
  }
}

/**
 * The largest power of two that the multipliers of the rows can be scaled by, with one more row of the
 * given magnitude. Rounding at most doubles one. It is `NaN` if a multiplier is.
 */
export function scaleFor(multipliers: SparseVector, rows: readonly Row[], extra: number): number {
  const { indices, values, count } = multipliers;
  let magnitude = extra;
  for (let i = 0; i < count; i++)
    magnitude += Math.abs(values[indices[i]]) * rows[indices[i]].magnitude;
  return Math.min(MAX_SCALE, 2 ** Math.floor(Math.log2(MAX_MAGNITUDE / magnitude)));
}
