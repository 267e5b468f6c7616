import { Buckets, NONE } from './buckets.js';
import { Lines } from './lines.js';
import type { Triangle } from './triangle.js';

/** A pivot must be this part of the largest entry in its column, and above `LEAST_PIVOT`. */
const THRESHOLD = 0.1;
const LEAST_PIVOT = 1e-9;
/** The lines that are searched for a pivot, once there is some. */
const SEARCHED_LINES = 4;
const SPARE = 2;
const STEPS_PER_YIELD = 100_000;

/**
 * Gaussian elimination that picks each pivot for little fill (Markowitz, Management Science 3, 1957),
 * in the manner of Suhl and Suhl (ORSA J. Computing 2, 1990).
 *
 * The columns of a basis are known by their slots until they have a pivot, and by its row afterwards.
 */
export class Elimination {
  private readonly lower: Triangle;
  private readonly upper: Triangle;
  /** What is still to be eliminated. Only the columns keep its values. */
  private readonly columns: Lines;
  private readonly rows: Lines;
  private readonly columnsByCount: Buckets;
  private readonly rowsByCount: Buckets;
  /** By slot, the entries in rows that have their pivot. */
  private readonly finished: Lines;
  /** The variable in each slot. */
  private readonly variables: Int32Array;
  /** By row, the multiplier of the current pivot, unless it has been used on the column at hand. */
  private readonly multipliers: Float64Array;
  private pivotRow: number = NONE;
  private pivotSlot: number = NONE;
  private pivotFill: number = 0;
  private steps: number = 0;

  constructor(size: number, lower: Triangle, upper: Triangle) {
    this.lower = lower;
    this.upper = upper;
    this.columns = new Lines(size);
    this.rows = new Lines(size);
    this.columnsByCount = new Buckets(size);
    this.rowsByCount = new Buckets(size);
    this.finished = new Lines(size);
    this.variables = new Int32Array(size);
    this.multipliers = new Float64Array(size);
  }

  /**
   * Factorises the columns `basis` of `[matrix | I]`, of which some may be `NONE`, and rearranges them
   * so that each stands at the row of its pivot. Unit columns take the place of those that are missing
   * or depend on others. It yields its steps.
   */
  *factorise(matrix: Lines, basis: Int32Array): Generator<number, void, void> {
    const { lower, upper } = this;
    const pivots = new Int32Array(basis.length).fill(NONE);
    this.steps = 12 * basis.length;
    lower.clear();
    upper.clear();
    for (let left = this.load(matrix, basis, pivots); left > 0 && this.choosePivot(); left--) {
      pivots[this.pivotRow] = this.variables[this.pivotSlot];
      this.eliminate(this.pivotRow, this.pivotSlot);
      if (this.steps < STEPS_PER_YIELD) continue;
      yield this.steps;
      this.steps = 0;
    }
    for (let row = 0; row < basis.length; row++) {
      basis[row] = pivots[row] === NONE ? matrix.count + row : pivots[row];
      if (pivots[row] === NONE) this.append(row, 1);
    }
    lower.rows.transpose(lower.columns);
    upper.rows.transpose(upper.columns, SPARE);
    yield this.steps + 4 * (lower.columns.used + upper.columns.used);
  }

  /** Takes the unit columns as pivots, and the others into slots, whose number it returns. */
  private load(matrix: Lines, basis: Int32Array, pivots: Int32Array): number {
    const { columns, rows, finished } = this;
    const { starts, ends, indices, values } = matrix;
    let slots = 0;
    for (let i = 0; i < basis.length; i++) {
      const variable = basis[i];
      if (variable >= matrix.count) {
        pivots[variable - matrix.count] = variable;
        this.append(variable - matrix.count, 1);
      } else if (variable !== NONE) {
        this.variables[slots++] = variable;
      }
    }
    columns.clear();
    finished.clear();
    this.columnsByCount.clear();
    for (let slot = 0; slot < slots; slot++) {
      const variable = this.variables[slot];
      columns.open(slot, matrix.lengthOf(variable));
      finished.open(slot, matrix.lengthOf(variable));
      for (let at = starts[variable]; at < ends[variable]; at++) {
        (pivots[indices[at]] === NONE ? columns : finished).push(slot, indices[at], values[at]);
      }
      this.columnsByCount.insert(slot, columns.lengthOf(slot));
    }
    rows.transpose(columns, SPARE);
    this.rowsByCount.clear();
    for (let row = 0; row < basis.length; row++) {
      if (pivots[row] === NONE) this.rowsByCount.insert(row, rows.lengthOf(row));
    }
    this.steps += 4 * columns.used;
    return slots;
  }

  private append(row: number, pivot: number): void {
    this.lower.append(row, 1);
    this.upper.append(row, pivot);
  }

  /** Looks through the shortest lines. Returns false if all that is left is about zero. */
  private choosePivot(): boolean {
    const { columns, rows, columnsByCount, rowsByCount } = this;
    let searched = 0;
    this.pivotFill = Infinity;
    for (let count = 1; count <= rows.count; count++) {
      const unbeatable = (count - 1) * (count - 1);
      for (let k = columnsByCount.first[count]; k !== NONE; k = columnsByCount.next[k]) {
        const least = this.leastPivotIn(k);
        for (let at = columns.starts[k]; at < columns.ends[k]; at++) {
          if (Math.abs(columns.values[at]) >= least) this.consider(columns.indices[at], k);
        }
        if (this.isSettled(unbeatable, ++searched)) return true;
      }
      for (let row = rowsByCount.first[count]; row !== NONE; row = rowsByCount.next[row]) {
        for (let at = rows.starts[row]; at < rows.ends[row]; at++) {
          const k = rows.indices[at];
          // The only entry of a row changes no other, so it cannot make them grow.
          const least = count === 1 ? LEAST_PIVOT : this.leastPivotIn(k);
          if (Math.abs(columns.values[columns.find(k, row)]) >= least) this.consider(row, k);
        }
        if (this.isSettled(unbeatable, ++searched)) return true;
      }
    }
    return this.pivotFill < Infinity;
  }

  private isSettled(unbeatable: number, searched: number): boolean {
    return searched < SEARCHED_LINES ? this.pivotFill <= unbeatable : this.pivotFill < Infinity;
  }

  private leastPivotIn(slot: number): number {
    const { starts, ends, values } = this.columns;
    let largest = 0;
    for (let at = starts[slot]; at < ends[slot]; at++) {
      largest = Math.max(largest, Math.abs(values[at]));
    }
    this.steps += 2 * (ends[slot] - starts[slot]);
    return Math.max(LEAST_PIVOT, THRESHOLD * largest);
  }

  private consider(row: number, slot: number): void {
    const fill = (this.rows.lengthOf(row) - 1) * (this.columns.lengthOf(slot) - 1);
    if (fill >= this.pivotFill) return;
    this.pivotFill = fill;
    this.pivotRow = row;
    this.pivotSlot = slot;
  }

  private eliminate(row: number, slot: number): void {
    const { columns, rows, finished } = this;
    const below = this.lower.columns;
    const above = this.upper.columns;
    const pivot = columns.remove(slot, row);
    rows.remove(row, slot);
    this.columnsByCount.remove(slot);
    this.rowsByCount.remove(row);
    this.append(row, pivot);

    above.open(row, finished.lengthOf(slot));
    for (let at = finished.starts[slot]; at < finished.ends[slot]; at++) {
      above.push(row, finished.indices[at], finished.values[at]);
    }
    below.open(row, columns.lengthOf(slot));
    for (let at = columns.starts[slot]; at < columns.ends[slot]; at++) {
      below.push(row, columns.indices[at], columns.values[at] / pivot);
      rows.remove(columns.indices[at], slot);
    }
    for (let at = rows.starts[row]; at < rows.ends[row]; at++) {
      const other = rows.indices[at];
      const entry = columns.remove(other, row);
      finished.push(other, row, entry);
      if (below.lengthOf(row) > 0) this.subtract(other, row, entry);
      this.columnsByCount.move(other, columns.lengthOf(other));
    }
    for (let at = below.starts[row]; at < below.ends[row]; at++) {
      this.rowsByCount.move(below.indices[at], rows.lengthOf(below.indices[at]));
    }
    this.steps += 24 + 8 * (rows.lengthOf(row) + below.lengthOf(row));
  }

  /** Takes `factor` times the multipliers of the pivot in `row` from a column. */
  private subtract(slot: number, row: number, factor: number): void {
    const { columns, multipliers } = this;
    const { indices, values, starts, ends } = this.lower.columns;
    for (let at = starts[row]; at < ends[row]; at++) multipliers[indices[at]] = values[at];
    for (let at = columns.starts[slot]; at < columns.ends[slot]; at++) {
      columns.values[at] -= factor * multipliers[columns.indices[at]];
      multipliers[columns.indices[at]] = 0;
    }
    for (let at = starts[row]; at < ends[row]; at++) {
      if (multipliers[indices[at]] === 0) continue;
      multipliers[indices[at]] = 0;
      columns.push(slot, indices[at], -factor * values[at]);
      this.rows.push(indices[at], slot, 0);
    }
    this.steps += 3 * columns.lengthOf(slot);
  }
}
