import type { Work } from '@tutti-cp/solver';
import { MAX_MAGNITUDE, type Row } from '@tutti-cp/solver/linear';
import { type Round, WHOLE } from './round.js';

/** A sum of more rows than this, or with more odd columns, is given up. */
const MAX_LENGTH = 64;
const MAX_TRIES = 2000;
const PASSES = 4;
/** In the order of rows, chance counts for up to so many terms, and a cut for so many more than it has. */
const CHANCE = 6;
const CUT_LENGTH = 4;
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
 *
 * Short rows go first, so that the sums stay within one part of the model and the cuts sparse. Each
 * order shows only a few of the sums, so chance varies it over several passes.
 */
export function* zeroHalfCuts(round: Round): Work {
  const { program, rounding, random } = round;
  const { live, values } = program;
  const distanceOf = (column: number): number =>
    Math.abs(values[column] - rounding.originOf(column));
  const ranked = live
    .filter((column: number): boolean => distanceOf(column) > WHOLE)
    .sort((a: number, b: number): number => distanceOf(b) - distanceOf(a) || a - b);
  const ranks = new Map(
    Array.from(ranked, (column: number, rank: number): [number, number] => [column, rank]),
  );
  const distances = Array.from(ranked, distanceOf);
  yield round.work(8 * live.length);

  const rows: Row[] = [];
  const parities: Parity[] = [];
  for (const row of [...program.active, ...program.pool]) {
    const parity = parityOf(round, row, rows.length, ranks);
    if (parity !== undefined) rows[parities.push(parity) - 1] = row;
    yield round.work(16 + (parity === undefined ? 1 : 8) * row.length);
  }
  const tried = new Set<string>();
  for (let pass = 0; pass < PASSES; pass++) {
    const keys = rows.map(
      ({ length, isCut }: Row): number =>
        length + (isCut ? CUT_LENGTH : 0) + CHANCE * random.fraction(),
    );
    const order = parities.toSorted(
      (a: Parity, b: Parity): number => keys[a.rows[0]] - keys[b.rows[0]],
    );
    const pivots = new Map<number, Parity>();
    for (const parity of order) {
      let steps = 128;
      for (const sum of reductionsOf(parity, pivots)) {
        steps += 32 + 8 * (sum.rows.length + sum.columns.length);
        let distance = 0;
        for (const rank of sum.columns) distance += distances[rank];
        if (!sum.isOdd || distance >= MAX_DISTANCE || tried.has(sum.rows.join())) continue;
        rounding.clear();
        for (const each of sum.rows) rounding.add(rows[each], rounding.nearerSideOf(rows[each]));
        round.offer(rounding.round(2));
        if (tried.add(sum.rows.join()).size === MAX_TRIES) return;
      }
      yield round.work(steps);
    }
  }
}

/** The sum, and what each pivot makes of it, until it becomes a pivot itself or grows too long. */
function* reductionsOf(first: Parity, pivots: Map<number, Parity>): Generator<Parity, void> {
  for (let sum = first; Math.max(sum.rows.length, sum.columns.length) <= MAX_LENGTH;) {
    yield sum;
    if (sum.columns.length === 0) return;
    const pivot = pivots.get(sum.columns[0]);
    if (pivot === undefined) return void pivots.set(sum.columns[0], sum);
    sum = {
      rows: eitherOf(sum.rows, pivot.rows),
      columns: eitherOf(sum.columns, pivot.columns),
      isOdd: sum.isOdd !== pivot.isOdd,
    };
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
