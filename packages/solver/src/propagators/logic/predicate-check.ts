import {
  type Constraint,
  type ConstraintKind,
  type IntExpr,
  type Operand,
  operandsOf,
} from '@tutti-cp/concert';
import { type Literal, type Variable } from '../../engine/literal.js';
import type { Priority, Propagator } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { Store } from '../../engine/store.js';
import type { Extraction } from '../../extraction/extraction.js';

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
  private readonly operands: Map<Operand, Variable>;
  private readonly variables: readonly Variable[];

  constructor(extraction: Extraction, constraint: Constraint, truth: boolean, guard: Literal) {
    this.constraint = constraint;
    this.truth = truth;
    this.guard = guard;
    this.operands = new Map(
      operandsOf(constraint).map((operand: IntExpr): [Operand, Variable] => [
        operand,
        extraction.variable(operand),
      ]),
    );
    this.variables = [...new Set(this.operands.values())];
  }

  post(store: Store): void {
    for (const variable of this.variables) store.onFixed(variable);
    store.onTrue(this.guard);
  }

  propagate(store: Store): boolean {
    const { variables, guard } = this;
    const isOpen = (variable: Variable): boolean => !store.isFixed(variable);
    const open = variables.findIndex(isOpen);
    if (store.isFalse(guard)) return true;
    if (open < 0) return this.accepts(store, -1, 0) || store.setFalse(guard, variables.length);

    const last = variables[open];
    if (!store.isTrue(guard) || variables.findLastIndex(isOpen) !== open) return true;
    if (store.size(last) > MAX_TRIALS) return true;
    for (const value of store.values(last)) {
      if (!this.accepts(store, last, value) && !store.remove(last, value, open)) return false;
    }
    return true;
  }

  /** The hint is the variable that lost a value, or their number if the guard was refuted. */
  explain(reason: Reason, hint: number): void {
    for (const [position, variable] of this.variables.entries()) {
      if (position !== hint) reason.equal(variable, reason.min(variable));
    }
    if (hint < this.variables.length) reason.isTrue(this.guard);
  }

  private accepts(store: Store, open: Variable, trial: number): boolean {
    const value = (operand: Operand): number => {
      if (typeof operand === 'number') return operand;
      const variable = this.operands.get(operand) as Variable;
      return variable === open ? trial : store.min(variable);
    };
    const { kind, args } = this.constraint;
    return (kind as ConstraintKind).holds(args, value) === this.truth;
  }
}
