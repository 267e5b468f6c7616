import { type Literal, type Variable, opposite } from '../../engine/literal.js';
import type { Priority, Propagator } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { Store } from '../../engine/store.js';
import type { Sum } from '../sum.js';
import { View } from '../view.js';
import { hasFewValues, sidesOf } from './equal.js';
import { HugeBound, isHuge } from './huge-bound.js';

/** Enforces `guard → sum ≠ value`. */
export function postNotEqual(store: Store, sum: Sum, value: number, guard: Literal): void {
  if (isHuge(store, sum, value)) {
    const sides = [1, -1].map((sign: number): Literal => {
      const side = store.newLiteral();
      store.post(new HugeBound(sum, sign, sign * value - 1, side));
      return side;
    });
    return store.addClause([opposite(guard), ...sides]);
  }
  const { variables, coefficients, constant } = sum.addConstant(-value).normalize(store);
  const unless = opposite(guard);
  if (sum.min(store) > 0 || sum.max(store) < 0) return;
  if (variables.length === 0) return store.addClause([unless]);
  if (variables.length === 1) {
    const view = new View(store, variables[0], coefficients[0], constant);
    if (!view.contains(0)) return;
    if (store.isTrue(guard)) store.bindEquality(view.variable, view.inner(0), unless);
    else store.addClause([unless, opposite(view.equals(0))]);
    return;
  }
  if (variables.length === 2) {
    const [left, right] = sidesOf(store, sum);
    if (hasFewValues(store, left) && hasFewValues(store, right)) {
      right.encodeValues();
      for (const shared of left.encodeValues().values()) {
        store.addClause([unless, opposite(left.equals(shared)), opposite(right.equals(shared))]);
      }
      return;
    }
  }
  store.post(new LinearNotZero(sum, guard));
}

/** `guard → sum ≠ 0`: once all terms but one are fixed, the last loses a value. */
class LinearNotZero implements Propagator {
  readonly priority: Priority = 'fast';
  private readonly variables: readonly Variable[];
  private readonly coefficients: readonly number[];
  private readonly constant: number;
  private readonly guard: Literal;

  constructor({ variables, coefficients, constant }: Sum, guard: Literal) {
    this.variables = [...variables];
    this.coefficients = [...coefficients];
    this.constant = constant;
    this.guard = guard;
  }

  post(store: Store): void {
    for (const variable of this.variables) store.onFixed(variable);
    store.onTrue(this.guard);
  }

  propagate(store: Store): boolean {
    const { variables, coefficients } = this;
    let open = -1;
    let total = this.constant;
    for (let i = 0; i < variables.length; i++) {
      if (store.isFixed(variables[i])) total += coefficients[i] * store.min(variables[i]);
      else if (open < 0) open = i;
      else return true;
    }
    if (open < 0) return total !== 0 || store.setFalse(this.guard, variables.length);
    const value = (0 - total) / coefficients[open];
    if (!store.isTrue(this.guard) || (value | 0) !== value) return true;
    return store.remove(variables[open], value | 0, open);
  }

  /** The hint is the term that lost a value, or their number if the guard was refuted. */
  explain(reason: Reason, hint: number): void {
    const { variables } = this;
    for (let i = 0; i < variables.length; i++) {
      if (i !== hint) reason.equal(variables[i], reason.min(variables[i]));
    }
    if (hint < variables.length) reason.isTrue(this.guard);
  }
}
