import { Elimination } from './elimination.js';
import { Lines } from './lines.js';
import { SparseVector } from './sparse-vector.js';
import { Triangle } from './triangle.js';

const MAX_UPDATES = 256;

/**
 * A basis as `L U`, kept up to date by the method of Forrest and Tomlin (Mathematical Programming 2,
 * 1972): a new column goes to the end of `U`, and one row operation makes that triangular again.
 */
export class Factors {
  /** The steps of solves and updates, for the owner to collect. */
  steps: number = 0;
  updates: number = 0;
  private readonly lower: Triangle;
  private readonly upper: Triangle;
  private readonly elimination: Elimination;
  /** Update `k` adds line `k` of `operations`, times a vector, to its entry `targets[k]`. */
  private readonly operations: Lines = new Lines(MAX_UPDATES);
  private readonly targets: Int32Array = new Int32Array(MAX_UPDATES);
  /** What `enteringColumn` and `leavingRow` had between the two triangles. */
  private readonly spike: SparseVector;
  private readonly rowOfInverse: SparseVector;
  /** The entries that updates have added, and what those have cost so far. */
  private growth: number = 0;
  private burden: number = 0;

  constructor(size: number) {
    this.lower = new Triangle(size, 'lower');
    this.upper = new Triangle(size, 'upper', MAX_UPDATES);
    this.elimination = new Elimination(size, this.lower, this.upper);
    this.spike = new SparseVector(size);
    this.rowOfInverse = new SparseVector(size);
  }

  /** Whether the updates have slowed solves by more than a fresh start, of so many steps, would cost. */
  isWorn(price: number): boolean {
    return this.updates === MAX_UPDATES || this.burden > price;
  }

  /** See `Elimination.factorise`. */
  factorise(matrix: Lines, basis: Int32Array): Generator<number, void, void> {
    this.operations.clear();
    this.updates = this.growth = this.burden = 0;
    return this.elimination.factorise(matrix, basis);
  }

  /** Multiplies the vector by the inverse of the basis. */
  solve(vector: SparseVector): void {
    this.solveLower(vector);
    this.steps += this.upper.solve(vector);
  }

  /** The same, for the column that the next `update` brings in. */
  enteringColumn(vector: SparseVector): void {
    this.solveLower(vector);
    this.spike.copy(vector);
    this.steps += this.upper.solve(vector);
  }

  solveTransposed(vector: SparseVector): void {
    this.steps += this.upper.solveTransposed(vector);
    this.solveLowerTransposed(vector);
  }

  /** Writes a row of the inverse: that of the position which the next `update` fills anew. */
  leavingRow(position: number, vector: SparseVector): void {
    vector.clear();
    vector.add(position, 1);
    this.steps += this.upper.solveTransposed(vector);
    this.rowOfInverse.copy(vector);
    this.solveLowerTransposed(vector);
  }

  /** `pivot` is the entry of the entering column at the position. */
  update(position: number, pivot: number): void {
    const { operations, spike, rowOfInverse } = this;
    const { rows, columns, diagonal } = this.upper;
    for (let at = columns.starts[position]; at < columns.ends[position]; at++) {
      rows.remove(columns.indices[at], position);
    }
    for (let at = rows.starts[position]; at < rows.ends[position]; at++) {
      columns.remove(rows.indices[at], position);
    }
    this.steps += 6 * (columns.lengthOf(position) + rows.lengthOf(position) + spike.count);
    rows.open(position, 0);
    columns.open(position, spike.count);
    for (let i = 0; i < spike.count; i++) {
      const row = spike.indices[i];
      if (row === position) continue;
      columns.push(position, row, spike.values[row]);
      rows.push(row, position, spike.values[row]);
    }

    operations.open(this.updates, rowOfInverse.count);
    for (let i = 0; i < rowOfInverse.count; i++) {
      const row = rowOfInverse.indices[i];
      if (row === position) continue;
      operations.push(this.updates, row, diagonal[position] * rowOfInverse.values[row]);
    }
    this.targets[this.updates++] = position;
    this.upper.append(position, diagonal[position] * pivot);
    this.burden += this.growth += spike.count + 2 * rowOfInverse.count;
  }

  private solveLower(vector: SparseVector): void {
    const { operations, targets, updates } = this;
    this.steps += this.lower.solve(vector) + operations.used + updates;
    for (let k = 0; k < updates; k++) {
      const amount = operations.dot(k, vector.values);
      if (amount !== 0) vector.add(targets[k], amount);
    }
  }

  private solveLowerTransposed(vector: SparseVector): void {
    const { operations, targets, updates } = this;
    for (let k = updates - 1; k >= 0; k--) {
      const factor = vector.values[targets[k]];
      if (factor !== 0) this.steps += operations.addTo(vector, k, factor);
    }
    this.steps += this.lower.solveTransposed(vector) + updates;
  }
}
