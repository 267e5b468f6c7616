import { greatestCommonDivisor } from '@tutti-cp/concert/structure';
import { type Literal, negated, opposite } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import type { Sum } from '../sum.js';
import { View } from '../view.js';
import { postAtMost } from './at-most.js';
import { HugeBound, isHuge } from './huge-bound.js';

/** Two variables with at most this many values each are related value by value. */
export const FEW_VALUES = 32;
/** Under a guard that takes a clause for each, which pays only for so few, or where the values have literals anyway. */
const VERY_FEW_VALUES = 8;

/** For a normalised sum of two terms, two views that are equal exactly when it is zero. */
export function sidesOf(store: Store, { variables, coefficients, constant }: Sum): [View, View] {
  return [
    new View(store, variables[0], coefficients[0], constant),
    new View(store, negated(variables[1]), coefficients[1]),
  ];
}

/**
 * Enforces `guard → sum = value`, on bounds. An equation in two variables also passes removed values
 * from one to the other, if they have few values or `byValue` asks for it.
 */
export function postEqual(
  store: Store,
  sum: Sum,
  value: number,
  guard: Literal,
  byValue: boolean = false,
): void {
  if (isHuge(store, sum, value)) {
    for (const sign of [1, -1]) store.post(new HugeBound(sum, sign, sign * value, guard));
    return;
  }
  const { variables, coefficients, constant } = sum.addConstant(-value).normalize(store);
  if (
    variables.length === 0 ? constant !== 0 : constant % greatestCommonDivisor(coefficients) !== 0
  ) {
    return store.addClause([opposite(guard)]);
  }
  if (variables.length === 1 && !store.isTrue(guard)) {
    const view = new View(store, variables[0], coefficients[0], constant);
    return store.addClause([opposite(guard), view.equals(0)]);
  }
  if (variables.length === 2) {
    const [left, right] = sidesOf(store, sum);
    const most = store.isTrue(guard) ? FEW_VALUES : VERY_FEW_VALUES;
    if (byValue || (hasFewValues(store, left, most) && hasFewValues(store, right, most))) {
      equateValues(store, left, right, guard);
    }
  }
  const reverse = sum.times(-1);
  postAtMost(store, sum, 0, guard);
  postAtMost(store, reverse, 0, guard);
}

export function hasFewValues(store: Store, view: View, most: number = FEW_VALUES): boolean {
  const span = store.max(view.variable) - store.min(view.variable);
  return span < most || (store.hasValueLiterals(view.variable) && view.size() <= FEW_VALUES);
}

function equateValues(store: Store, left: View, right: View, guard: Literal): void {
  const unless = opposite(guard);
  if (store.isTrue(guard)) {
    const [from, to] = store.hasValueLiterals(right.variable) ? [right, left] : [left, right];
    for (const value of from.encodeValues().values()) {
      if (!to.contains(value)) store.addClause([opposite(from.equals(value))]);
      else store.bindEquality(to.variable, to.inner(value), from.equals(value));
    }
    for (const value of to.values()) {
      if (!from.contains(value)) store.bindEquality(to.variable, to.inner(value), unless);
    }
    return;
  }
  for (const [from, to] of [
    [left, right],
    [right, left],
  ]) {
    for (const value of from.encodeValues().values()) {
      store.addClause([unless, opposite(from.equals(value)), to.encodeValues().equals(value)]);
    }
  }
}
