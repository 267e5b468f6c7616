/** Ways to give a solution a number. Wherever an evaluator is asked for, an expression will do. */
import { IntExpr, type Solution } from '@tutti-cp/concert';
import { remembering } from '@tutti-cp/concert/structure';
import { refusal } from '@tutti-cp/solver/orchestration';

/** Gives a solution a score. */
export type Evaluator = (solution: Solution) => number;

/** The evaluator that reads an expression, or calls a function and checks its answer. */
export function of(source: Evaluator | IntExpr): Evaluator {
  if (source instanceof IntExpr) return (solution: Solution): number => solution.value(source);
  if (typeof source !== 'function')
    throw refusal('an evaluator', 'a function or expression', source);
  return (solution: Solution): number => {
    const value = source(solution);
    if (typeof value === 'number' && !Number.isNaN(value)) return value;
    throw refusal('the result of an evaluator', 'a number', value);
  };
}

/** Evaluates each solution only once. */
export function cached(source: Evaluator | IntExpr): Evaluator {
  return remembering(of(source));
}

type Term = readonly [weight: number, source: Evaluator | IntExpr];

/** The sum of the terms, each times its weight. */
export function weighted(...terms: readonly Term[]): Evaluator {
  const parts = terms.map(([, source]: Term): Evaluator => of(source));
  return (solution: Solution): number =>
    parts.reduce(
      (total: number, part: Evaluator, i: number): number => total + terms[i][0] * part(solution),
      0,
    );
}
