import type { Cells } from './cells.js';
import type { Row } from './node.js';
import type { Edges } from './wiring.js';

/** The cells that come before the rows' sums. */
const enum Total {
  Penalty,
  Touched,
  Count,
}

/** The rows of a network: which are broken, by how much, and what that weighs. */
export class Violations {
  static readonly EXTRA_CELLS: number = Total.Count;
  readonly rows: readonly Row[];
  readonly weights: Float64Array;
  /** The first `count` of these are the rows that were broken at the last commit. */
  readonly broken: Int32Array;
  count: number = 0;
  /** The first `touchedCount` of these have changed their violation since. They may repeat. */
  readonly touched: number[] = [];
  private readonly positions: Int32Array;
  /** For each row its least and its greatest sum. */
  private readonly limits: Float64Array;
  private readonly edges: Edges;
  private readonly cells: Cells;
  private readonly totals: number;
  private readonly sums: number;

  /** Its cells start at `first`. */
  constructor(rows: readonly Row[], edges: Edges, cells: Cells, first: number) {
    this.rows = rows;
    this.edges = edges;
    this.cells = cells;
    this.totals = first;
    this.sums = first + Total.Count;
    this.weights = new Float64Array(rows.length).fill(1);
    this.broken = new Int32Array(rows.length);
    this.positions = new Int32Array(rows.length).fill(-1);
    this.limits = new Float64Array(2 * rows.length);
    for (let row = 0; row < rows.length; row++) {
      this.limits[2 * row] = rows[row].min;
      this.limits[2 * row + 1] = rows[row].max;
    }
  }

  /** The weighted sum of the violations. */
  get penalty(): number {
    return this.cells.values[this.totals + Total.Penalty];
  }

  get touchedCount(): number {
    return this.cells.values[this.totals + Total.Touched] | 0;
  }

  /** What must be added to the row's sum for it to hold. */
  shortfall(row: number): number {
    const sum = this.cells.values[this.sums + row];
    const min = this.limits[2 * row];
    const max = this.limits[2 * row + 1];
    return min > max ? Number(sum === 0) : Math.max(min, Math.min(max, sum)) - sum;
  }

  /** Whether the row was broken at the last commit. */
  wasBroken(row: number): boolean {
    return this.positions[row] >= 0;
  }

  /** Whether all rows hold that have been touched since `touchedCount` was that. */
  isCleanSince(count: number): boolean {
    for (let i = this.touchedCount - 1; i >= count; i--)
      if (this.shortfall(this.touched[i]) !== 0) return false;
    return true;
  }

  /** After a commit, gives the rows from `first` on that greatest sum. */
  limit(first: number, max: number): void {
    if (this.limits[2 * first + 1] === max) return;
    for (let row = first; row < this.rows.length; row++) {
      this.limits[2 * row + 1] = max;
      this.file(row);
    }
    this.reweigh();
  }

  /** Sets a sum for good. */
  reset(row: number, sum: number): void {
    this.cells.values[this.sums + row] = sum;
    this.file(row);
  }

  /** The first `count` of the nodes have changed by that much each. Returns the edges followed. */
  follow(nodes: Int32Array, changes: Float64Array, count: number): number {
    const { cells, limits, weights, touched, sums } = this;
    const { starts, targets, weights: factors } = this.edges;
    const { values } = cells;
    let { penalty, touchedCount } = this;
    let steps = 0;
    for (let i = 0; i < count; i++) {
      const change = changes[i];
      const end = change === 0 ? 0 : starts[nodes[i] + 1];
      for (let edge = starts[nodes[i]]; edge < end; edge++, steps++) {
        const row = targets[edge];
        const min = limits[2 * row];
        const max = limits[2 * row + 1];
        const old = values[sums + row];
        const sum = old + factors[edge] * change;
        cells.write(sums + row, sum);
        const before = violationOf(old, min, max);
        const after = violationOf(sum, min, max);
        if (before === after) continue;
        penalty += weights[row] * (after - before);
        touched[touchedCount++] = row;
      }
    }
    if (touchedCount !== this.touchedCount) {
      cells.write(this.totals + Total.Penalty, penalty);
      cells.write(this.totals + Total.Touched, touchedCount);
    }
    return steps;
  }

  commit(): void {
    for (let i = this.touchedCount - 1; i >= 0; i--) this.file(this.touched[i]);
    this.cells.values[this.totals + Total.Touched] = 0;
    if (this.count === 0) this.cells.values[this.totals + Total.Penalty] = 0;
  }

  /** Call after a commit, once weights have changed. */
  reweigh(): void {
    let penalty = 0;
    for (let i = 0; i < this.count; i++)
      penalty += this.weights[this.broken[i]] * Math.abs(this.shortfall(this.broken[i]));
    this.cells.values[this.totals + Total.Penalty] = penalty;
  }

  private file(row: number): void {
    const { broken, positions } = this;
    if ((this.shortfall(row) !== 0) === this.wasBroken(row)) return;
    if (positions[row] < 0) {
      broken[(positions[row] = this.count++)] = row;
      return;
    }
    const last = broken[--this.count];
    broken[(positions[last] = positions[row])] = last;
    positions[row] = -1;
  }
}

function violationOf(sum: number, min: number, max: number): number {
  if (min > max) return sum === 0 ? 1 : 0;
  return sum > max ? sum - max : sum < min ? min - sum : 0;
}
