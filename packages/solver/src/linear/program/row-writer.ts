import type { Store } from '../../engine/store.js';
import type { Sum } from '../../primitives/sum.js';
import type { Variable } from '../../engine/literal.js';
import { Columns, positive } from './columns.js';
import { MAX_MAGNITUDE, Row } from './row.js';

/** A guarded row that needs a larger factor than this says nothing that a simplex could use. */
const MAX_BIG_M = 2 ** 24;

/** The terms of a sum as a row without sides, and what its constant and its fixed variables add. */
export type Form = readonly [terms: Row, offset: number];

/** Turns sums over the engine's variables into rows over columns. */
export class RowWriter {
  readonly columns: Columns = new Columns();
  /** The rows that nobody has taken yet. */
  readonly rows: Row[] = [];
  /** The terms of all rows so far. */
  size: number = 0;
  /** Once true, there are no new columns, and a row that would need one is dropped. */
  isSealed: boolean = false;
  private readonly store: Store;
  /** While a row is written, one more than the place in it of each column. */
  private readonly places: number[] = [];

  constructor(store: Store) {
    this.store = store;
  }

  min(sum: Sum): number {
    return 0 - this.reach(sum, -1);
  }

  max(sum: Sum): number {
    return this.reach(sum, 1);
  }

  atMost(sum: Sum, bound: number, unless?: Sum): void {
    if (unless === undefined || this.max(unless) <= 0) return this.add(sum, -Infinity, bound);
    const excess = this.max(sum) - Math.floor(bound);
    if (excess <= 0 || excess > MAX_BIG_M) return;
    this.add(sum.times(1).addSum(-excess, unless), -Infinity, bound);
  }

  equal(sum: Sum, value: number, unless?: Sum): void {
    if (unless === undefined || this.max(unless) <= 0) return this.add(sum, value, value);
    this.atMost(sum, value, unless);
    this.atMost(sum.times(-1), -value, unless);
  }

  /** Gives nothing unless all numbers are whole, and small enough for exact sums. */
  read({ variables, coefficients, constant }: Sum): Form | undefined {
    const { columns, places } = this;
    const row = new Row([], [], -Infinity, Infinity);
    let offset = constant;
    let magnitude = Number.isInteger(constant) ? Math.abs(constant) : Infinity;
    for (let i = 0; i < variables.length; i++) {
      const variable = positive(variables[i]);
      const coefficient = variable === variables[i] ? coefficients[i] : -coefficients[i];
      const known = columns.find(variable);
      const min = this.boundOf(variable, known, -1);
      const max = this.boundOf(variable, known, 1);
      magnitude += Number.isInteger(coefficient)
        ? Math.abs(coefficient) * Math.max(1, -min, max)
        : NaN;
      if (!(magnitude <= MAX_MAGNITUDE)) break;
      if (min === max) {
        offset += coefficient * min;
        continue;
      }
      const column = known ?? columns.of(this.store, variable);
      while (places.length <= column) places.push(0);
      if (places[column] > 0) {
        row.coefficients[places[column] - 1] += coefficient;
      } else {
        row.columns.push(column);
        places[column] = row.coefficients.push(coefficient);
      }
    }
    let kept = 0;
    for (let i = 0; i < row.length; i++) {
      places[row.columns[i]] = 0;
      if (row.coefficients[i] === 0) continue;
      row.columns[kept] = row.columns[i];
      row.coefficients[kept++] = row.coefficients[i];
    }
    if (kept < row.length) row.columns.length = row.coefficients.length = kept;
    return magnitude <= MAX_MAGNITUDE ? [row, offset] : undefined;
  }

  private add(sum: Sum, lower: number, upper: number): void {
    const { columns } = this;
    const { count } = columns;
    const form = Math.abs(upper) <= MAX_MAGNITUDE ? this.read(sum) : undefined;
    if (form === undefined || lower > Math.floor(upper)) return columns.truncate(count);
    const [row, offset] = form;
    row.lower = lower - offset;
    row.upper = Math.floor(upper) - offset;
    if (!row.prepare(columns)) return columns.truncate(count);
    this.rows.push(row);
    this.size += row.length;
  }

  /** The greatest that `sign` times the sum can be; infinite if that might be rounded. */
  private reach({ variables, coefficients, constant }: Sum, sign: number): number {
    let total = sign * constant;
    let magnitude = Math.abs(constant);
    for (let i = 0; i < variables.length; i++) {
      const variable = positive(variables[i]);
      const coefficient = (variable === variables[i] ? sign : -sign) * coefficients[i];
      const term = coefficient * this.boundOf(variable, this.columns.find(variable), coefficient);
      total += term;
      magnitude += Math.abs(term);
    }
    return magnitude <= Number.MAX_SAFE_INTEGER ? total + 0 : Infinity;
  }

  /** The bound in a direction that holds in every branch. */
  private boundOf(variable: Variable, column: number | undefined, direction: number): number {
    const { columns, store } = this;
    if (column !== undefined) return direction > 0 ? columns.max[column] : columns.min[column];
    // The store may be in a branch by now.
    if (this.isSealed) return direction > 0 ? Infinity : -Infinity;
    return direction > 0 ? store.max(variable) : store.min(variable);
  }
}
