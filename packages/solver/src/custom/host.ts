import type { Literal, Variable } from '../engine/literal.js';
import type { Priority, Propagator } from '../engine/propagator.js';
import type { Reason } from '../engine/reason.js';
import type { Store } from '../engine/store.js';
import { SolverError } from '../errors.js';
import type { SolverConstraint } from './constraint.js';
import type { SolverContext } from './context.js';
import type { Demon } from './demon.js';
import { Explanation } from './explanation.js';
import { requireFinished } from '../engine/returned.js';

/**
 * One posting of a `SolverConstraint`, as a propagator of the engine.
 *
 * A constraint that another adds during search holds only because of what its parent saw. That is its
 * premise, and is part of each of its reasons, so no learnt clause outlives it.
 */
export class Host implements Propagator {
  readonly priority: Priority;
  readonly readsOutsideScope: boolean;
  readonly demon: SolverConstraint;
  readonly parent: Demon | undefined;
  private readonly context: SolverContext;
  /** Pairs (variable, bound). */
  private readonly premise: readonly number[];
  private readonly touched: Set<Variable> = new Set();
  /** For a constraint that follows its reads, the variables that wake it in this branch. */
  private readonly followed: Set<Variable> = new Set();
  private id: number = -1;

  private constructor(
    context: SolverContext,
    constraint: SolverConstraint,
    premise: readonly number[],
  ) {
    this.priority = constraint.priority;
    this.readsOutsideScope = constraint.readsOutsideScope;
    this.demon = constraint;
    this.parent = context.running;
    this.context = context;
    this.premise = premise;
  }

  /** Adds the constraint, unless it is there. Its premise is `guard`, or else all its parent has seen. */
  static post(context: SolverContext, constraint: SolverConstraint, guard?: Literal): void {
    if (constraint.host !== undefined) return;
    const { host: parent, store, engine } = context;
    const reason = store.reason();
    const start = reason.conditions.size;
    if (guard === undefined) parent?.blameAll(reason);
    else parent?.blamePremise(reason.isTrue(guard));
    const premise = Array.from(reason.conditions.items.subarray(start, reason.conditions.size));
    reason.conditions.size = start - 1;

    const host = (constraint.host = new Host(context, constraint, premise));
    store.onBacktrack((): void => (constraint.host = undefined));
    engine.builder.post(host, parent !== undefined);
  }

  include(variable: Variable): void {
    const positive = variable & ~1;
    this.touched.add(positive);
    if (!this.demon.followsReads || this.followed.has(positive)) return;
    const { store } = this.context;
    this.followed.add(positive);
    store.onBacktrack((): void => void this.followed.delete(positive));
    store.onDomain(positive);
  }

  /** Whether all that the constraint has touched is fixed. */
  get isSettled(): boolean {
    for (const variable of this.touched) if (!this.context.store.isFixed(variable)) return false;
    return true;
  }

  push(): void {
    this.context.engine.scheduler.wake(this.id);
  }

  post(): void {
    this.id = this.context.engine.scheduler.running;
    const { demon } = this;
    this.context.runAs(
      demon,
      this,
      (): void => void requireFinished(demon.post(), '"post"', demon),
    );
  }

  propagate(store: Store): boolean {
    const { demon } = this;
    return this.context.runAs(demon, this, (): unknown => {
      const returned: unknown = requireFinished(demon.propagate(), '"propagate"', demon);
      if (returned !== 0 || store.failed) return returned;
      throw new SolverError(`"propagate" of "${demon}" returned 0; to fail, it must return false`);
    });
  }

  explain(reason: Reason, hint: number): void {
    if (this.demon.explain === undefined) return this.blameAll(reason);
    this.blamePremise(reason);
    requireFinished(this.demon.explain(new Explanation(reason), hint), '"explain"', this.demon);
  }

  private blamePremise(reason: Reason): void {
    const premise = this.premise;
    for (let i = 0; i < premise.length; i += 2) reason.atLeast(premise[i], premise[i + 1]);
  }

  private blameAll(reason: Reason): void {
    this.blamePremise(reason);
    for (const variable of this.touched) reason.domain(variable);
  }
}
