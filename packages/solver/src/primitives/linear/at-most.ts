import { greatestCommonDivisor } from '@tutti-cp/concert/structure';
import { type Literal, TRUE, type Variable, negated, opposite } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import { Sum } from '../sum.js';
import { postAtMostOne } from '../at-most-one.js';
import { HugeBound, isHuge } from './huge-bound.js';
import { LinearBound } from './linear-bound.js';

/** Enforces `guard → sum <= bound` in the cheapest form that is as strong. */
export function postAtMost(store: Store, sum: Sum, bound: number, guard: Literal): void {
  if (isHuge(store, sum, bound)) return store.post(new HugeBound(sum, 1, bound, guard));
  sum.addConstant(-bound).normalize(store);
  if (store.isFalse(guard) || sum.max(store) <= 0) return;
  if (sum.min(store) > 0) return store.addClause([opposite(guard)]);

  const { variables } = sum;
  const divisor = greatestCommonDivisor(sum.coefficients);
  const coefficients = sum.coefficients.map((coefficient: number): number => coefficient / divisor);
  const limit = Math.floor(-sum.constant / divisor) + 0;
  if (variables.length === 1) {
    store.addClause([opposite(guard), store.atMost(variables[0], limit)]);
  } else if (store.presolves && postAsLogic(store, sum, guard)) {
    return;
  } else if (variables.length === 2 && coefficients[0] === 1 && coefficients[1] === 1) {
    store.addDifference(variables[0], 0 - limit, negated(variables[1]), guard);
  } else if (!store.presolves || !postByCases(store, sum, guard)) {
    const isModest = sum.magnitude(store) < 2 ** 52;
    store.post(new LinearBound(store, coefficients, variables, limit, guard, isModest));
  }
}

/** Recognises `sum <= 0` as a clause, or as "at most one". */
function postAsLogic(store: Store, sum: Sum, guard: Literal): boolean {
  const { variables, coefficients } = sum;
  let least = Infinity;
  let greatest = 0;
  for (const coefficient of coefficients) {
    least = Math.min(least, coefficient);
    greatest = Math.max(greatest, coefficient);
  }
  const slack = -sum.min(store);
  const isClause = sum.max(store) <= least;
  const isAtMostOne =
    store.isTrue(guard) &&
    greatest <= slack &&
    slack < 2 * least &&
    variables.every((variable: Variable): boolean => hasTwoValues(store, variable));
  if (!isClause && !isAtMostOne) return false;

  const atMax = variables.map((variable: Variable): Literal =>
    store.atLeast(variable, store.max(variable)),
  );
  if (isClause) store.addClause([opposite(guard), ...atMax.map(opposite)]);
  else postAtMostOne(store, atMax);
  return true;
}

/** A bound or difference with a "big M" term becomes a plain one for each value of that term. */
function postByCases(store: Store, sum: Sum, guard: Literal): boolean {
  const { variables, coefficients } = sum;
  if (variables.length > 3 || !store.isTrue(guard)) return false;
  const switchAt = variables.findIndex((variable: Variable): boolean =>
    hasTwoValues(store, variable),
  );
  if (switchAt < 0) return false;
  const rest = new Sum(sum.constant);
  for (const [i, variable] of variables.entries())
    if (i !== switchAt) rest.add(coefficients[i], variable);
  if (rest.variables.length === 2 && rest.coefficients[0] !== rest.coefficients[1]) return false;

  const variable = variables[switchAt];
  const high = store.max(variable);
  const isHigh = store.atLeast(variable, high);
  postAtMost(store, rest.times(1), -coefficients[switchAt] * (high - 1), TRUE);
  postAtMost(store, rest, -coefficients[switchAt] * high, isHigh);
  return true;
}

function hasTwoValues(store: Store, variable: Variable): boolean {
  return store.max(variable) - store.min(variable) === 1;
}
