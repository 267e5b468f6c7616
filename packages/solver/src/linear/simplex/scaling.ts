import type { Lines } from '../algebra/lines.js';

const PASSES = 4;
/** Columns are left alone unless the entries of some row differ by more than this factor. */
const TOLERABLE_SPREAD = 2 ** 12;
/** Costs are brought to a typical size of 1 or more, as far as the largest stays below this. */
const LARGEST_COST = 2 ** 22;

/** Scaling by powers of two rounds nothing. */
function powerOfTwoNear(value: number): number {
  return 2 ** Math.round(Math.log2(value));
}

/** The least and the greatest size of an entry in the line, each times the scale of its index. */
function extremes(lines: Lines, line: number, scales: Float64Array): [number, number] {
  let least = Infinity;
  let greatest = 0;
  for (let at = lines.starts[line]; at < lines.ends[line]; at++) {
    const size = Math.abs(lines.values[at]) * scales[lines.indices[at]];
    least = Math.min(least, size);
    greatest = Math.max(greatest, size);
  }
  return greatest === 0 ? [1, 1] : [least, greatest];
}

/** Geometric scaling (Tomlin, Mathematical Programming Study 4, 1975), if the matrix needs any. */
export function scalesOfColumns(rows: Lines, columns: Lines): Float64Array {
  const columnScales = new Float64Array(columns.count).fill(1);
  const rowScales = new Float64Array(rows.count);
  const centre = (lines: Lines, scales: Float64Array, others: Float64Array): number => {
    let spread = 1;
    for (let line = 0; line < lines.count; line++) {
      const [least, greatest] = extremes(lines, line, others);
      scales[line] = 1 / Math.sqrt(least * greatest);
      spread = Math.max(spread, greatest / least);
    }
    return spread;
  };
  if (centre(rows, rowScales, columnScales) <= TOLERABLE_SPREAD) return columnScales;
  for (let pass = 0; pass < PASSES; pass++) {
    centre(columns, columnScales, rowScales);
    centre(rows, rowScales, columnScales);
  }
  return columnScales.map(powerOfTwoNear);
}

/** Each brings the largest entry of its row to about 1, whatever the other rows are. */
export function scalesOfRows(rows: Lines, columnScales: Float64Array): Float64Array {
  const scales = new Float64Array(rows.count);
  for (let row = 0; row < rows.count; row++) {
    const [, greatest] = extremes(rows, row, columnScales);
    scales[row] = greatest === 1 ? 1 : 1 / powerOfTwoNear(greatest);
  }
  return scales;
}

export function scaleOfCosts(costs: Float64Array, columnScales: Float64Array): number {
  let greatest = 0;
  let total = 0;
  let count = 0;
  for (let column = 0; column < costs.length; column++) {
    const size = Math.abs(costs[column]) * columnScales[column];
    greatest = Math.max(greatest, size);
    total += size;
    if (size > 0) count++;
  }
  if (count === 0) return 1;
  return powerOfTwoNear(Math.min(Math.max(1, count / total), LARGEST_COST / greatest));
}

/** Multiplies each entry by the scales of its line and of its index. */
export function rescale(lines: Lines, own: Float64Array, others: Float64Array): void {
  const { starts, ends, indices, values } = lines;
  for (let line = 0; line < lines.count; line++) {
    for (let at = starts[line]; at < ends[line]; at++)
      values[at] *= own[line] * others[indices[at]];
  }
}
