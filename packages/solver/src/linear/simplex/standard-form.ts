import { Lines } from '../algebra/lines.js';
import type { SparseVector } from '../algebra/sparse-vector.js';
import { rescale, scaleOfCosts, scalesOfColumns, scalesOfRows } from './scaling.js';

/** Minimise `costs · x`, with `x` and the activity of each row between finite bounds. */
export interface LinearProgram {
  readonly costs: Float64Array;
  readonly rows: Lines;
  /** Those of the columns, followed by those of the rows. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/**
 * A linear program as the simplex sees it: scaled, and as `[A | I] x = 0`. The variables are the
 * columns, followed by a logical one for each row, which is minus its activity.
 */
export class StandardForm {
  readonly columnCount: number;
  readonly rowCount: number;
  readonly rows: Lines;
  readonly columns: Lines;
  readonly costs: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** A column is its variable times its scale; a row and the costs have been multiplied by theirs. */
  readonly columnScales: Float64Array;
  readonly rowScales: Float64Array;
  readonly costScale: number;

  /** Takes the program's rows and bounds over, and scales them in place. */
  constructor({ costs, rows, lower, upper }: LinearProgram, columnScales?: Float64Array) {
    const count = (this.columnCount = costs.length);
    this.rowCount = rows.count;
    this.rows = rows;
    this.columns = new Lines(count, rows.used).transpose(rows);
    this.columnScales = columnScales ?? scalesOfColumns(rows, this.columns);
    this.rowScales = scalesOfRows(rows, this.columnScales);
    this.costScale = scaleOfCosts(costs, this.columnScales);
    rescale(rows, this.rowScales, this.columnScales);
    rescale(this.columns, this.columnScales, this.rowScales);

    this.costs = new Float64Array(lower.length);
    this.lower = lower;
    this.upper = upper;
    for (let column = 0; column < count; column++) {
      const scale = this.columnScales[column];
      this.costs[column] = costs[column] * scale * this.costScale;
      lower[column] /= scale;
      upper[column] /= scale;
    }
    for (let row = 0; row < rows.count; row++) {
      const least = lower[count + row];
      lower[count + row] = -upper[count + row] * this.rowScales[row];
      upper[count + row] = -least * this.rowScales[row];
    }
  }

  /** Adds a multiple of the variable's column to the vector, and returns the steps taken. */
  addColumn(vector: SparseVector, variable: number, factor: number): number {
    if (variable < this.columnCount) return this.columns.addTo(vector, variable, factor);
    vector.add(variable - this.columnCount, factor);
    return 1;
  }

  /** Writes `weights · [A | I]`, and returns the steps taken. */
  combineRows(weights: SparseVector, result: SparseVector): number {
    let steps = 0;
    result.clear();
    for (let i = 0; i < weights.count; i++) {
      const row = weights.indices[i];
      steps += 2 + this.rows.addTo(result, row, weights.values[row]);
      result.add(this.columnCount + row, weights.values[row]);
    }
    return steps;
  }
}
