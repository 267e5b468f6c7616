/** What TSPLIB's rounding does to the distances of a file. */
import { Digits } from '../fleets/fields.js';
import { type Point, straightLine } from '../maps/metrics.js';
import type { Ways } from '../maps/ways.js';
import type { Account } from '../problem.js';
import type { Parts } from './tsplib-file.js';

/** Exact distances have as many decimals as give the longest this many digits. */
const DIGITS = 6;
const MAX_SAMPLED = 50;
/** The share of the length of short legs by which rounding may change them without a warning. */
const TOLERANCE = 0.1;

export function exactDigits({ longest }: Ways): Digits {
  return new Digits(Math.max(0, DIGITS - String(longest).length));
}

export function roundingOf(
  { metric, points = [], windows }: Parts,
  digits: Digits | undefined,
  mayBeExact: boolean,
): Account {
  if (digits !== undefined)
    return { notes: [`distances have ${digits.decimals} decimals`], warnings: [] };
  if (metric === 'EXPLICIT') return { notes: [], warnings: [] };
  if (metric === 'EUC_2D' && windows !== undefined)
    return { notes: ['distances are cut to one decimal'], warnings: [] };
  const change = metric === 'EUC_2D' ? changeOf(points) : 0;
  const advice = mayBeExact ? ': to keep their decimals, give --exact-distances' : '';
  return {
    notes: [`distances are whole numbers, as ${metric} defines them`],
    warnings:
      change > TOLERANCE
        ? [`rounding changes the shortest legs by ${Math.round(100 * change)}%${advice}`]
        : [],
  };
}

/** Over the legs from some of the points to their nearest neighbours. */
function changeOf(points: readonly Point[]): number {
  let [change, total] = [0, 0];
  for (let i = 0; i < points.length; i += Math.ceil(points.length / MAX_SAMPLED)) {
    let leg = Infinity;
    for (const to of points) leg = Math.min(leg, straightLine(points[i], to) || Infinity);
    if (leg === Infinity) return 0;
    change += Math.abs(Math.round(leg) - leg);
    total += leg;
  }
  return change / total;
}
