import {
  type Constraint,
  type ConstraintKind,
  type IntExpr,
  type Operand,
  operandsOf,
} from '@tutti-cp/concert';
import { requireFinished } from '../engine/returned.js';
import type { Work } from '../engine/clock.js';
import type { Literal, Variable } from '../engine/literal.js';
import type { Priority, Propagator } from '../engine/propagator.js';
import type { Reason } from '../engine/reason.js';
import type { ReversibleInt } from '../engine/reversible.js';
import type { Store } from '../engine/store.js';
import { SolverError } from '../errors.js';
import type { Extraction } from './extraction.js';
import { mapInSteps, workOf } from './long-work.js';

/** The last open variable has each of its values tried, if it has at most this many. */
const MAX_TRIALS = 128;

/**
 * `guard → (constraint is truth)` by nothing but the predicate of its kind, with forward checking.
 * It is weak, but lets any kind stand under a logical operator.
 */
export class PredicateCheck implements Propagator {
  readonly priority: Priority = 'slow';
  private readonly constraint: Constraint;
  private readonly truth: boolean;
  private readonly guard: Literal;
  private readonly operands: ReadonlyMap<Operand, Variable>;
  private readonly variables: readonly Variable[];
  /** The variables before the one and after the other are fixed. */
  private readonly first: ReversibleInt;
  private readonly last: ReversibleInt;

  /** `operands` has the variable of each operand, if that is known already. */
  constructor(
    extraction: Extraction,
    constraint: Constraint,
    truth: boolean,
    guard: Literal,
    operands: ReadonlyMap<Operand, Variable> = new Map(
      operandsOf(constraint).map((operand: IntExpr): [Operand, Variable] => [
        operand,
        extraction.variable(operand),
      ]),
    ),
  ) {
    this.constraint = constraint;
    this.truth = truth;
    this.guard = guard;
    this.operands = operands;
    this.variables = [...new Set(operands.values())];
    this.first = extraction.store.reversibleInt(0);
    this.last = extraction.store.reversibleInt(this.variables.length - 1);
  }

  post(store: Store): void {
    for (const variable of this.variables) store.onFixed(variable);
    store.onTrue(this.guard);
  }

  propagate(store: Store): boolean {
    const { variables, guard } = this;
    if (store.isFalse(guard)) return true;
    let [first, last] = [this.first.getValue(), this.last.getValue()];
    while (first <= last && store.isFixed(variables[first])) first++;
    while (first < last && store.isFixed(variables[last])) last--;
    this.first.setValue(first);
    this.last.setValue(last);
    if (first > last) return this.accepts(store, -1, 0) || store.setFalse(guard, variables.length);
    if (first < last || !store.isTrue(guard) || store.size(variables[last]) > MAX_TRIALS)
      return true;
    return store.inSteps(this.tryValues(store, last));
  }

  /** The hint is the variable that lost a value, or their number if the guard was refuted. */
  explain(reason: Reason, hint: number): void {
    for (const [position, variable] of this.variables.entries()) {
      if (position !== hint) reason.equal(variable, reason.min(variable));
    }
    if (hint < this.variables.length) reason.isTrue(this.guard);
  }

  private *tryValues(store: Store, open: number): Work<boolean> {
    const variable = this.variables[open];
    for (const value of store.values(variable)) {
      if (!this.accepts(store, variable, value) && !store.remove(variable, value, open))
        return false;
      yield this.variables.length;
    }
    return true;
  }

  private accepts(store: Store, open: Variable, trial: number): boolean {
    const value = (operand: Operand): number => {
      if (typeof operand === 'number') return operand;
      const variable = this.operands.get(operand);
      if (variable === undefined) {
        throw new SolverError(
          `the predicate of "${kind.name}" reads "${operand.toString()}", which is none of its ` +
            'arguments, so its extractor needs "decompose", or "post", "postIf" and "postNotIf"',
        );
      }
      return variable === open ? trial : store.min(variable);
    };
    const { kind, args } = this.constraint;
    const holds = requireFinished(
      (kind as ConstraintKind).holds(args, value),
      '"holds"',
      kind.name,
    );
    return Boolean(holds) === this.truth;
  }
}

/** Enforces `guard → not constraint` by its predicate, for one that is too large to decompose. */
export function* postRefutation(
  extraction: Extraction,
  constraint: Constraint,
  guard: Literal,
): Work {
  const operands = new Map<Operand, Variable>();
  yield* mapInSteps(operandsOf(constraint), workOf, (operand: IntExpr): unknown =>
    operands.set(operand, extraction.variable(operand)),
  );
  extraction.store.post(new PredicateCheck(extraction, constraint, false, guard, operands));
}
