/** A gain counts as at least this much, so that a side without any does not hide the other. */
const LEAST_GAIN = 1e-6;

/**
 * What branching on each column has raised the bound by, for each unit that its value had to move
 * (Bénichou et al., Mathematical Programming 1, 1971).
 */
export class PseudoCosts {
  /** By twice the column, plus 1 for the way up. The last two are for all columns together. */
  private readonly totals: Float64Array;
  private readonly counts: Int32Array;

  constructor(columnCount: number) {
    this.totals = new Float64Array(2 * columnCount + 2).fill(1, -2);
    this.counts = new Int32Array(2 * columnCount + 2).fill(1, -2);
  }

  /** The observations of the column's less known side. */
  countOf(column: number): number {
    return Math.min(this.counts[2 * column], this.counts[2 * column + 1]);
  }

  record(column: number, value: number, isUp: boolean, gain: number): void {
    if (!Number.isFinite(gain)) return;
    for (const at of [2 * column + Number(isUp), this.counts.length - 2 + Number(isUp)]) {
      this.totals[at] += Math.max(0, gain) / distanceOf(value, isUp);
      this.counts[at]++;
    }
  }

  gainOf(column: number, value: number, isUp: boolean): number {
    const own = 2 * column + Number(isUp);
    const at = this.counts[own] > 0 ? own : this.counts.length - 2 + Number(isUp);
    return (distanceOf(value, isUp) * this.totals[at]) / this.counts[at];
  }

  scoreOf(column: number, value: number): number {
    return scoreOf(this.gainOf(column, value, false), this.gainOf(column, value, true));
  }
}

/** How good a branching is whose sides gain this much. */
export function scoreOf(down: number, up: number): number {
  return Math.max(LEAST_GAIN, down) * Math.max(LEAST_GAIN, up);
}

function distanceOf(value: number, isUp: boolean): number {
  return isUp ? Math.ceil(value) - value : value - Math.floor(value);
}
