/** Ways to pick one of several solutions. */
import type { IntExpr, Solution } from '@tutti-cp/concert';
import type { Random } from '@tutti-cp/solver';
import { requireWhole } from '@tutti-cp/solver/orchestration';
import { requireFunction } from '../arguments.js';
import { type Comparator, byObjective, reversed } from './comparators.js';
import { type Selector, bestOf, spin } from './draws.js';
import { type Evaluator, cached } from './evaluators.js';

export function best(comparator: Comparator = byObjective): Selector {
  requireFunction('comparator', comparator);
  return (candidates: readonly Solution[]): number => bestOf(candidates, comparator);
}

export function worst(comparator: Comparator = byObjective): Selector {
  return best(reversed(requireFunction('comparator', comparator)));
}

export function random(): Selector {
  return (candidates: readonly Solution[], source: Random): number =>
    source.below(candidates.length);
}

/** The best of `size` candidates, drawn with replacement. */
export function tournament(size: number = 2, comparator: Comparator = byObjective): Selector {
  requireWhole('tournament: size', size, 1);
  requireFunction('comparator', comparator);
  return (candidates: readonly Solution[], source: Random): number => {
    let winner = source.below(candidates.length);
    for (let round = 1; round < size; round++) {
      const rival = source.below(candidates.length);
      if (comparator(candidates[rival], candidates[winner]) < 0) winner = rival;
    }
    return winner;
  };
}

/** Each candidate with a chance in proportion to its weight; without weights, as `rankRoulette`. */
export function roulette(weight?: Evaluator | IntExpr): Selector {
  if (weight === undefined) return rankRoulette();
  const evaluate = cached(weight);
  return (candidates: readonly Solution[], source: Random): number =>
    spin(candidates.map(evaluate), source);
}

/** A roulette in which each weighs the number of candidates that are no better, itself included. */
export function rankRoulette(comparator: Comparator = byObjective): Selector {
  requireFunction('comparator', comparator);
  return (candidates: readonly Solution[], source: Random): number => {
    const rank = (one: Solution): number =>
      candidates.filter((other: Solution): boolean => comparator(one, other) <= 0).length;
    return spin(candidates.map(rank), source);
  };
}
