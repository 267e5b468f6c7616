/** The steps that selectors and their users are made of. */
import type { Solution } from '@tutti-cp/concert';
import type { Random } from '@tutti-cp/solver';
import { refusal } from '@tutti-cp/solver/orchestration';
import { requireIndex } from '../arguments.js';
import type { Comparator } from './comparators.js';

/** Gives the index of one of the candidates, of which there is at least one. */
export type Selector = (candidates: readonly Solution[], random: Random) => number;

/** The index of the first of the best. */
export function bestOf(candidates: readonly Solution[], comparator: Comparator): number {
  let best = 0;
  for (let i = 1; i < candidates.length; i++) {
    if (comparator(candidates[i], candidates[best]) < 0) best = i;
  }
  return best;
}

/** An index, with a chance in proportion to its weight. If all are 0, any. */
export function spin(weights: readonly number[], random: Random): number {
  let total = 0;
  for (const weight of weights) {
    if (!(weight >= 0 && weight < Infinity)) throw refusal('a weight', 'finite, 0 or more', weight);
    total += weight;
  }
  if (total === 0) return random.below(weights.length);
  let left = random.fraction() * total;
  const chosen = weights.findIndex((weight: number): boolean => (left -= weight) < 0);
  return chosen >= 0 ? chosen : weights.findLastIndex((weight: number): boolean => weight > 0);
}

/** Selects `count` times. If `distinct`, none comes again before all have had their turn. */
export function draw(
  candidates: readonly Solution[],
  count: number,
  selector: Selector,
  random: Random,
  distinct: boolean = true,
): Solution[] {
  const chosen: Solution[] = [];
  let left: Solution[] = [];
  while (chosen.length < count && candidates.length > 0) {
    if (left.length === 0) left = [...candidates];
    const index = requireIndex('the result of a selector', selector(left, random), left.length);
    chosen.push(left[index]);
    if (distinct) left.splice(index, 1);
  }
  return chosen;
}
