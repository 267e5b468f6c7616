/** Ways to tell which of two solutions is the better. */
import type { IntExpr, Solution } from '@tutti-cp/concert';
import { remembering } from '@tutti-cp/concert/structure';
import { type Evaluator, cached } from './evaluators.js';

/** Negative if `a` is better, positive if `b` is, and 0 for a tie. */
export type Comparator = (a: Solution, b: Solution) => number;

/** A solution works its objectives out each time that it is asked. */
const objectivesOf = remembering((solution: Solution): number[] => solution.objectiveValues);

/** By the model's objectives, the most important first. Without any, all solutions tie. */
export function byObjective(a: Solution, b: Solution): number {
  const first = objectivesOf(a);
  const second = objectivesOf(b);
  for (const [i, { sense }] of a.model.objectives.entries()) {
    const excess = first[i] - second[i];
    if (excess) return sense === 'minimize' ? excess : -excess;
  }
  return 0;
}

/** Less is better. Each solution is evaluated once. */
export function minimizing(source: Evaluator | IntExpr): Comparator {
  const evaluate = cached(source);
  return (a: Solution, b: Solution): number => evaluate(a) - evaluate(b) || 0;
}

/** More is better. Each solution is evaluated once. */
export function maximizing(source: Evaluator | IntExpr): Comparator {
  return reversed(minimizing(source));
}

/** The opposite order. */
export function reversed(comparator: Comparator): Comparator {
  return (a: Solution, b: Solution): number => comparator(b, a);
}

/** Each comparator breaks the ties of those before it. */
export function lexicographic(...comparators: readonly Comparator[]): Comparator {
  return (a: Solution, b: Solution): number =>
    comparators.reduce((order: number, next: Comparator): number => order || next(a, b), 0);
}
