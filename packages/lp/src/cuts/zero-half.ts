import type { Work } from '@tutti-cp/solver';
import { MAX_MAGNITUDE, type Row } from '../program/row.js';
import { type Round, WHOLE } from './round.js';

/** A sum of more rows than this, or with more odd columns, is given up. */
const MAX_LENGTH = 64;
const MAX_OFFERS = 500;
/** The odd columns may be this far from their bounds in all. At 1 the cut would not be violated. */
const MAX_DISTANCE = 0.9;

/** A sum of rows modulo 2. */
interface Parity {
  /** The places of the rows, and the ranks of the odd columns that are off their bounds; both ascending. */
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  readonly isOdd: boolean;
}

/**
 * Zero-half cuts (Caprara and Fischetti, Mathematical Programming 74, 1996): tight rows whose sum has
 * an odd side, and even coefficients on nearly all columns that are off their bounds. They are found
 * by elimination modulo 2, the furthest columns first (Koster, Zymolka and Kutschka, Algorithmica 55, 2009).
 */
export function* zeroHalfCuts(round: Round): Work {
  const { program, rounding } = round;
  const { live, values } = program;
  const rows = [...program.active, ...program.pool];
  const distanceOf = (column: number): number =>
    Math.abs(values[column] - rounding.originOf(column));
  const ranked = live
    .filter((column: number): boolean => distanceOf(column) > WHOLE)
    .sort((a: number, b: number): number => distanceOf(b) - distanceOf(a) || a - b);
  const ranks = new Map(
    Array.from(ranked, (column: number, rank: number): [number, number] => [column, rank]),
  );
  const pivots = new Map<number, Parity>();
  let offers = 0;
  yield round.work(8 * live.length);

  for (const [place, row] of rows.entries()) {
    let steps = 32 + 8 * row.length;
    let sum = parityOf(round, row, place, ranks);
    while (sum !== undefined && Math.max(sum.rows.length, sum.columns.length) <= MAX_LENGTH) {
      let distance = 0;
      for (const rank of sum.columns) distance += distanceOf(ranked[rank]);
      steps += 32 + 8 * (sum.rows.length + sum.columns.length);
      if (sum.isOdd && distance < MAX_DISTANCE) {
        rounding.clear();
        for (const each of sum.rows) rounding.add(rows[each], rounding.nearerSideOf(rows[each]));
        if (round.offer(rounding.round(2)) && ++offers === MAX_OFFERS) return;
        break;
      }
      const pivot = pivots.get(sum.columns[0]);
      if (pivot === undefined && sum.columns.length > 0) pivots.set(sum.columns[0], sum);
      sum = pivot && {
        rows: eitherOf(sum.rows, pivot.rows),
        columns: eitherOf(sum.columns, pivot.columns),
        isOdd: sum.isOdd !== pivot.isOdd,
      };
    }
    yield round.work(steps);
  }
}

/** Nothing unless the row is tight, and small enough to be added to others. */
function parityOf(
  { program, rounding }: Round,
  row: Row,
  place: number,
  ranks: ReadonlyMap<number, number>,
): Parity | undefined {
  if (row.violation(program.values) < -WHOLE || row.magnitude > MAX_MAGNITUDE / MAX_LENGTH)
    return undefined;
  const columns: number[] = [];
  let side = row.limit(rounding.nearerSideOf(row));
  for (const [i, column] of row.columns.entries()) {
    if (row.coefficients[i] % 2 === 0) continue;
    side += rounding.originOf(column);
    const rank = ranks.get(column);
    if (rank !== undefined) columns.push(rank);
  }
  columns.sort((a: number, b: number): number => a - b);
  return { rows: [place], columns, isOdd: side % 2 !== 0 };
}

/** The numbers that are in just one of two ascending lists. */
function eitherOf(first: readonly number[], second: readonly number[]): number[] {
  const result: number[] = [];
  let k = 0;
  for (const each of first) {
    while (k < second.length && second[k] < each) result.push(second[k++]);
    if (k < second.length && second[k] === each) k++;
    else result.push(each);
  }
  while (k < second.length) result.push(second[k++]);
  return result;
}
