import { NONE, positionOf } from '../circuit/arcs.js';

/** `Σ coefficient * column <= limit` over 0/1 columns, in whole numbers; or the same with `=`. */
export class Inequality {
  /** In ascending order. */
  readonly columns: Int32Array;
  readonly coefficients: Float64Array;
  readonly isEquation: boolean;
  /** The sum of the coefficients without their signs, and the largest of them. */
  readonly mass: number = 0;
  readonly largest: number = 1;
  limit: number;
  /** For how many rounds of cuts in a row it has had slack. */
  idleness: number = 0;

  /** `coefficientOf` is asked about each column below `columnCount`. */
  constructor(
    columnCount: number,
    coefficientOf: (column: number) => number,
    relation: '=' | '<=',
    limit: number,
  ) {
    const columns: number[] = [];
    const coefficients: number[] = [];
    for (let column = 0; column < columnCount; column++) {
      const coefficient = coefficientOf(column);
      if (coefficient === 0) continue;
      columns.push(column);
      coefficients.push(coefficient);
      this.mass += Math.abs(coefficient);
      this.largest = Math.max(this.largest, Math.abs(coefficient));
    }
    this.columns = new Int32Array(columns);
    this.coefficients = new Float64Array(coefficients);
    this.isEquation = relation === '=';
    this.limit = limit;
  }

  coefficientOf(column: number): number {
    const position = positionOf(column, this.columns, 0, this.columns.length);
    return position === NONE ? 0 : this.coefficients[position];
  }

  /** Adds `factor` times the coefficients to the entries of their columns. */
  addTo(entries: Float64Array, factor: number): void {
    const { columns, coefficients } = this;
    for (let i = 0; i < columns.length; i++) entries[columns[i]] += factor * coefficients[i];
  }

  activity(values: Float64Array): number {
    const { columns, coefficients } = this;
    let activity = 0;
    for (let i = 0; i < columns.length; i++) activity += coefficients[i] * values[columns[i]];
    return activity;
  }
}
