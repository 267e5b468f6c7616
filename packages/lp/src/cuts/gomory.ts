import type { Work } from '@tutti-cp/solver';
import { scaleFor, type Row, Side } from '@tutti-cp/solver/linear';
import { type Round, WHOLE, fractionOf } from './round.js';

/** A round ends after so many rows of the tableau, or so many in a row that gave nothing. */
const MAX_TABLEAU_ROWS = 300;
const MAX_MISSES = 20;
/** Multipliers on a coarser grid than this leave too much of the other basic columns in the row. */
const LEAST_SCALE = 2 ** 16;
/** A cut may have so many terms, and this part of the columns more. Dense rows slow every pivot. */
const MAX_TERMS = 100;
const MAX_DENSITY = 0.1;
const MAX_DIVISORS = 6;

/**
 * Rounds rows of the tableau (Gomory, 1960). A column goes first if it is far from whole and its row of
 * the inverse is short, since that promises a cut which is both deep and sparse.
 */
export function* gomoryCuts(round: Round): Work {
  const { program } = round;
  const { simplex, multipliers, live, values } = program;
  if (simplex === undefined) return;
  const isCandidate = (column: number, place: number): boolean =>
    simplex.sides[place] === Side.Basic && fractionOf(values[column]) > WHOLE;
  const promiseOf = (column: number): number =>
    fractionOf(values[column]) / simplex.pricing.weights[program.placeOf(column)];
  const candidates = live
    .filter(isCandidate)
    .sort((a: number, b: number): number => promiseOf(b) - promiseOf(a) || a - b);
  let misses = 0;
  for (const column of candidates.subarray(0, MAX_TABLEAU_ROWS)) {
    simplex.tableauRow(program.placeOf(column), multipliers);
    const cut = roundMultipliers(round);
    const isSparse = cut !== undefined && cut.length <= MAX_TERMS + MAX_DENSITY * live.length;
    misses = isSparse && round.offer(cut) ? 0 : misses + 1;
    yield round.work(multipliers.count) + simplex.collectWork();
    if (misses === MAX_MISSES) return;
  }
}

function roundMultipliers({ program: { multipliers, active }, rounding }: Round): Row | undefined {
  const scale = scaleFor(multipliers, active, 0);
  if (!(scale >= LEAST_SCALE)) return undefined;
  rounding.clear();
  for (const row of multipliers.indices.subarray(0, multipliers.count)) {
    rounding.add(active[row], Math.round(scale * multipliers.values[row]));
  }
  return rounding.round(scale);
}

/** Rounds single rows, by the coefficients of their columns that lie between their bounds. */
export function* roundingCuts(round: Round): Work {
  const { program, rounding } = round;
  for (const row of program.active) {
    const divisors = new Set<number>();
    for (let i = 0; i < row.length && divisors.size < MAX_DIVISORS && !row.isCut; i++) {
      const size = Math.abs(row.coefficients[i]);
      const distance = program.values[row.columns[i]] - rounding.originOf(row.columns[i]);
      if (size > 1 && Math.abs(distance) > WHOLE) divisors.add(size);
    }
    if (divisors.size > 0) rounding.clear().add(row, rounding.nearerSideOf(row));
    let best: Row | undefined;
    let deepest = 0;
    for (const divisor of divisors) {
      const cut = rounding.round(divisor);
      const efficacy = round.efficacyOf(cut);
      if (efficacy > deepest) [best, deepest] = [cut, efficacy];
    }
    round.offer(best);
    yield round.work(16 + 2 * row.length);
  }
}
