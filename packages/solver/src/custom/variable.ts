import type { Variable } from '../engine/literal.js';
import { SolverError } from '../errors.js';
import type { View } from '../primitives/view.js';
import type { SolverContext } from './context.js';
import type { Demon } from './demon.js';
import { Subscription } from './subscription.js';

/**
 * The domain of an expression at the current node.
 *
 * Each change returns false if the node has failed; later changes then do nothing. Its `hint`, a whole
 * number, comes back to the constraint's `explain`, if it has one.
 */
export class SolverVar {
  /** @internal */
  readonly view: View;
  private readonly context: SolverContext;

  /** @internal */
  constructor(context: SolverContext, view: View) {
    this.context = context;
    this.view = view;
  }

  min(): number {
    return this.read().min();
  }

  max(): number {
    return this.read().max();
  }

  size(): number {
    return this.read().size();
  }

  isFixed(): boolean {
    return this.read().isFixed();
  }

  /** The only value. It is an error if there are several. */
  value(): number {
    if (this.isFixed() || this.context.store.failed) return this.view.min();
    throw new SolverError(
      `value: the variable is not fixed, but lies in ${this.min()}..${this.max()}`,
    );
  }

  contains(value: number): boolean {
    return this.read().contains(value);
  }

  /** The values, in ascending order. */
  values(): number[] {
    return this.read().values();
  }

  setMin(bound: number, hint: number = 0): boolean {
    this.context.store.setMin(this.variable, Math.ceil(this.inner(bound)), hint);
    return this.context.settle();
  }

  setMax(bound: number, hint: number = 0): boolean {
    this.context.store.setMax(this.variable, Math.floor(this.inner(bound)), hint);
    return this.context.settle();
  }

  setValue(value: number, hint: number = 0): boolean {
    const inner = this.inner(value);
    const { store } = this.context;
    if ((inner | 0) === inner) store.setValue(this.variable, inner, hint);
    else store.fail(hint);
    return this.context.settle();
  }

  removeValue(value: number, hint: number = 0): boolean {
    const inner = this.inner(value);
    if ((inner | 0) === inner) this.context.store.remove(this.variable, inner, hint);
    return this.context.settle();
  }

  /** Runs the demon, or pushes the constraint, when the variable becomes fixed. */
  whenValue(demon: Demon): void {
    Subscription.attach(this.context, this, 'value', demon);
  }

  /** The same when a bound moves. */
  whenRange(demon: Demon): void {
    Subscription.attach(this.context, this, 'range', demon);
  }

  /** The same when any value goes. */
  whenDomain(demon: Demon): void {
    Subscription.attach(this.context, this, 'domain', demon);
  }

  /** @internal Whatever a constraint touches becomes part of its default reason. */
  read(): View {
    this.context.host?.include(this.view.variable);
    return this.view;
  }

  private get variable(): Variable {
    return this.read().variable;
  }

  /** @internal The value of the view's variable; a fraction if there is none. */
  inner(value: number, taker: string = 'a domain'): number {
    if (typeof value === 'number' && !Number.isNaN(value)) return this.view.inner(value) + 0;
    throw new SolverError(`${taker} was given ${String(value)} in place of a number`);
  }
}
