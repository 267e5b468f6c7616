import { type Literal, type Variable, negated } from '../../engine/literal.js';
import type { Floor, Priority, Propagator } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { ReversibleInt } from '../../engine/reversible.js';
import type { Store } from '../../engine/store.js';
import { Sum } from '../sum.js';

/** From this many terms on, the slack is kept up to date instead of being summed on each run. */
const INCREMENTAL_LENGTH = 8;
const TERMS_PER_UNIT = 16;

/**
 * `guard → Σ coefficient * variable <= bound`, with positive coefficients and distinct variables
 * (Harvey and Schimpf, TRICS 2002).
 *
 * The slack is the bound less the least sum, and no term may grow by more than that. Reasons are
 * lifted: whatever the inference has to spare is spent on dropping or weakening conditions.
 */
export class LinearBound implements Propagator {
  readonly priority: Priority;
  readonly variables: Variable[];
  private readonly coefficients: number[];
  /** How far each term could grow at first. The terms are sorted by it, widest first. */
  private readonly spans: number[];
  private bound: number;
  /** How far `moveBound` has lowered the bound, which the kept slack does not reflect. */
  private drop: number = 0;
  readonly guard: Literal;
  /** `NaN` before the first run. Absent if the constraint is not incremental. */
  private readonly slack: ReversibleInt | undefined;
  /** No term can grow by more than this, so a slack that is no less prunes nothing. */
  private readonly widest: ReversibleInt | undefined;

  /** Steps of the slack must be exact for it to be kept, and they are if `isModest`. */
  constructor(
    store: Store,
    coefficients: readonly number[],
    variables: readonly Variable[],
    bound: number,
    guard: Literal,
    isModest: boolean,
  ) {
    const spans = variables.map(
      (variable: Variable, i: number): number =>
        coefficients[i] * (store.max(variable) - store.min(variable)),
    );
    const order = [...spans.keys()].sort((a: number, b: number): number => spans[b] - spans[a]);
    const isIncremental = isModest && variables.length >= INCREMENTAL_LENGTH;
    this.priority = variables.length >= INCREMENTAL_LENGTH ? 'normal' : 'fast';
    this.variables = order.map((i: number): Variable => variables[i]);
    this.coefficients = order.map((i: number): number => coefficients[i]);
    this.spans = order.map((i: number): number => spans[i]);
    this.bound = bound;
    this.guard = guard;
    this.slack = isIncremental ? store.reversibleInt(NaN) : undefined;
    this.widest = isIncremental ? store.reversibleInt(this.spans[0]) : undefined;
  }

  /** The sum that the constraint keeps `variable` at or above, if its coefficient is -1. */
  lowerBoundOf(variable: Variable): Sum | undefined {
    const own = this.variables.indexOf(negated(variable));
    if (this.coefficients[own] !== 1) return undefined;
    return this.excess(own);
  }

  /** The sum less the bound, without the term at `skipped`. */
  excess(skipped: number = -1): Sum {
    const sum = new Sum(-this.bound);
    for (const [i, term] of this.variables.entries())
      if (i !== skipped) sum.add(this.coefficients[i], term);
    return sum;
  }

  /** For the bound of an objective. The caller wakes it. */
  moveBound(bound: number): void {
    this.drop += this.bound - bound;
    this.bound = bound;
  }

  post(store: Store): void {
    for (const [term, variable] of this.variables.entries()) {
      store.onMin(variable, this.slack === undefined ? undefined : term);
    }
    store.onTrue(this.guard);
  }

  advise(store: Store, term: number, old: number, bound: number): boolean {
    const kept = this.slack as ReversibleInt;
    kept.setValue(kept.getValue() - this.coefficients[term] * (bound - old));
    const slack = kept.getValue() - this.drop;
    if (slack >= (this.widest as ReversibleInt).getValue()) return false;
    return slack < 0 ? !store.isFalse(this.guard) : store.isTrue(this.guard);
  }

  propagate(store: Store): boolean {
    const { variables, coefficients, spans } = this;
    let slack = this.slack === undefined ? NaN : this.slack.getValue() - this.drop;
    if (Number.isNaN(slack)) {
      slack = this.bound;
      for (let i = 0; i < variables.length; i++) slack -= coefficients[i] * store.min(variables[i]);
      this.slack?.setValue(slack + this.drop);
    }
    if (slack < 0) return store.setFalse(this.guard, variables.length);
    if (!store.isTrue(this.guard)) return true;

    let widest = 0;
    let term = 0;
    for (; term < variables.length && spans[term] > slack; term++) {
      const variable = variables[term];
      const coefficient = coefficients[term];
      const min = store.min(variable);
      let room = store.max(variable) - min;
      if (coefficient * room > slack) {
        room = Math.floor(slack / coefficient);
        if (!store.setMax(variable, (min + room) | 0, term)) return false;
      }
      widest = Math.max(widest, coefficient * room);
    }
    if (term > TERMS_PER_UNIT) store.shouldPause((term / TERMS_PER_UNIT) | 0);
    this.widest?.setValue(term < variables.length ? Math.max(widest, spans[term]) : widest);
    return true;
  }

  /** The hint is the term that was pruned, or their number if the guard was. */
  explain(reason: Reason, hint: number, _variable: Variable, bound: number): void {
    const { variables, coefficients } = this;
    let spare = -1 - this.bound;
    reason.steps += variables.length;
    for (let i = 0; i < variables.length; i++) {
      spare += coefficients[i] * (i === hint ? 1 - bound : reason.min(variables[i]));
    }
    if (hint < variables.length) reason.isTrue(this.guard);

    for (let i = variables.length - 1; i >= 0; i--) {
      if (i === hint) continue;
      const variable = variables[i];
      const min = reason.min(variable);
      const gain = min - reason.rootMin(variable);
      if (gain === 0) continue;
      const coefficient = coefficients[i];
      const given = spare < coefficient ? 0 : Math.min(gain, Math.floor(spare / coefficient));
      spare -= given * coefficient;
      if (given < gain) reason.atLeast(variable, (min - given) | 0);
    }
  }

  floors(reason: Reason, hint: number): Floor[] | undefined {
    if (hint === this.variables.length) return undefined;
    reason.isTrue(this.guard);
    const variables = this.variables.toSpliced(hint, 1);
    const coefficients = this.coefficients.toSpliced(hint, 1);
    return [{ scale: this.coefficients[hint], variables, coefficients, constant: -this.bound }];
  }
}
