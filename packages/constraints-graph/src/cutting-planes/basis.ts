import type { Work } from '@tutti-cp/solver';
import { NONE } from '../circuit/arcs.js';
import type { Inequality } from './inequality.js';

/** Smaller numbers are taken for the rounding errors that they are. */
export const TINY = 1e-11;

/**
 * The rows of a linear program, a basis, and its inverse as a dense matrix, which suits a few hundred
 * rows. Each row is divided by its largest coefficient and has a slack; the variables are the columns
 * followed by the slacks.
 */
export class Basis {
  readonly columnCount: number;
  readonly capacity: number;
  readonly rows: Inequality[] = [];
  /** The variable at each position, and the position of each variable or `NONE`. */
  readonly variables: Int32Array;
  readonly positions: Int32Array;
  /** A line for each position, with an entry for each row. */
  readonly inverse: Float64Array[] = [];
  /** The squared length of each line. */
  readonly norms: Float64Array;
  /** What `express` found. */
  readonly image: Float64Array;
  private readonly support: Int32Array;

  constructor(columnCount: number, capacity: number) {
    this.columnCount = columnCount;
    this.capacity = capacity;
    this.variables = new Int32Array(capacity);
    this.positions = new Int32Array(columnCount + capacity).fill(NONE);
    this.norms = new Float64Array(capacity);
    this.image = new Float64Array(capacity);
    this.support = new Int32Array(capacity);
  }

  /** Adds a row, with its slack in the basis. */
  add(inequality: Inequality): void {
    const { inverse, variables, columnCount } = this;
    const row = this.rows.push(inequality) - 1;
    const line = (inverse[row] ??= new Float64Array(this.capacity)).fill(0);
    for (let position = 0; position < row; position++) {
      const other = inverse[position];
      other[row] = 0;
      if (variables[position] >= columnCount) continue;
      const factor = inequality.coefficientOf(variables[position]) / inequality.largest;
      if (factor !== 0) for (let i = 0; i < row; i++) line[i] -= factor * other[i];
    }
    line[row] = 1;
    this.norms[row] = 0;
    for (let i = 0; i <= row; i++) this.norms[row] += line[i] * line[i];
    this.place(columnCount + row, row);
  }

  /** Drops a row whose slack is in the basis. The last row takes its number. */
  drop(row: number): void {
    const { rows, inverse, positions, columnCount } = this;
    const last = rows.length - 1;
    const position = positions[columnCount + row];
    const spare = inverse[position];
    inverse[position] = inverse[last];
    inverse[last] = spare;
    this.norms[position] = this.norms[last];
    this.place(this.variables[last], position);

    for (let i = 0; i < last; i++) inverse[i][row] = inverse[i][last];
    rows[row] = rows[last];
    rows.pop();
    const moved = positions[columnCount + last];
    positions[columnCount + row] = positions[columnCount + last] = NONE;
    if (row !== last && moved !== NONE) this.place(columnCount + row, moved);
  }

  /** Writes to `image` the variable's column in terms of the basis. */
  express(variable: number): void {
    const { rows, inverse, image, columnCount } = this;
    image.fill(0, 0, rows.length);
    for (let row = 0; row < rows.length; row++) {
      const entry =
        variable < columnCount
          ? rows[row].coefficientOf(variable) / rows[row].largest
          : Number(variable === columnCount + row);
      if (entry !== 0) for (let i = 0; i < rows.length; i++) image[i] += entry * inverse[i][row];
    }
  }

  /** Puts the variable that was last expressed at the position. */
  pivot(variable: number, position: number): void {
    const { inverse, image, norms, support } = this;
    const size = this.rows.length;
    const source = inverse[position];
    let count = 0;
    norms[position] = 0;
    for (let row = 0; row < size; row++) {
      source[row] = Math.abs(source[row]) < TINY ? 0 : source[row] / image[position];
      norms[position] += source[row] * source[row];
      if (source[row] !== 0) support[count++] = row;
    }
    for (let other = 0; other < size; other++) {
      const factor = image[other];
      if (other === position || Math.abs(factor) < TINY) continue;
      const line = inverse[other];
      let overlap = 0;
      for (let i = 0; i < count; i++) {
        const row = support[i];
        overlap += line[row] * source[row];
        line[row] -= factor * source[row];
      }
      norms[other] = Math.max(
        1e-4,
        norms[other] + factor * (factor * norms[position] - 2 * overlap),
      );
    }
    this.positions[this.variables[position]] = NONE;
    this.place(variable, position);
  }

  /**
   * Inverts the basis afresh, to shed rounding errors. A column that no longer fits is left out. The
   * columns return one by one, so there is a basis at each step.
   */
  *refresh(): Work {
    const { rows, variables, positions, image, columnCount } = this;
    const members = new Set(variables.subarray(0, rows.length));
    positions.fill(NONE);
    for (const inequality of rows.splice(0)) this.add(inequality);
    for (const variable of members) {
      if (variable >= columnCount) continue;
      this.express(variable);
      let best = NONE;
      let largest = 1e-6;
      for (let position = 0; position < rows.length; position++) {
        if (members.has(variables[position]) || Math.abs(image[position]) <= largest) continue;
        largest = Math.abs(image[(best = position)]);
      }
      if (best !== NONE) this.pivot(variable, best);
      yield rows.length;
    }
  }

  private place(variable: number, position: number): void {
    this.variables[position] = variable;
    this.positions[variable] = position;
  }
}
