/** What a plan costs by the rates, prizes and penalties of its problem. */
import type { Range } from '../domain.js';
import type { IntExpr, Operand } from '../expression.js';
import { max, min, scalarProduct } from '../operators.js';
import type { CheckedProblem, CheckedStop } from './checking.js';
import type { Stop, Vehicle } from './members.js';

export function costOf(
  problem: CheckedProblem,
  vehicles: readonly Vehicle[],
  stops: readonly Stop[],
): IntExpr {
  const [rates, terms]: [number[], Operand[]] = [[], []];
  const add = (rate: number, term: Operand): void => {
    if (rate === 0) return;
    rates.push(rate);
    terms.push(term);
  };
  for (const [i, { used, distance, duration }] of vehicles.entries()) {
    const { fixedCost = 0, distanceCost = 1, durationCost = 0 } = problem.vehicles[i];
    add(fixedCost, used);
    add(distanceCost, distance);
    add(durationCost, duration);
  }
  for (const [i, stop] of stops.entries()) {
    const { penalty = 0, prize = 0, windows, earlyCost, lateCost } = problem.stops[i];
    add(penalty, 1);
    add(0 - penalty - prize, stop.served);
    if (windows && (earlyCost || lateCost)) add(1, untimeliness(stop, problem.stops[i], windows));
  }
  return scalarProduct(rates, terms);
}

/** The cost by the window that makes it least. A side without a price gets one that never pays. */
function untimeliness(
  { arrival, served }: Stop,
  { earlyCost, lateCost }: CheckedStop,
  windows: readonly Range[],
): IntExpr {
  const costs = windows.map(([open, close]: Range, i: number): IntExpr => {
    const early = earlyCost ?? (lateCost ?? 0) * (open - (windows[i - 1]?.[1] ?? open));
    const late = lateCost ?? early * ((windows[i + 1]?.[0] ?? close) - close);
    const sides = [
      [-early, open],
      [late, close],
    ].filter(([rate]: number[]): boolean => rate !== 0);
    const missed = ([rate, time]: number[]): IntExpr =>
      scalarProduct([rate, -rate * time], [arrival, served]);
    return max([0, ...sides.map(missed)]);
  });
  return costs.length === 1 ? costs[0] : min(costs);
}
