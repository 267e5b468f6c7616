import type { Work } from '../../engine/clock.js';
import { type Literal, type Variable, negated } from '../../engine/literal.js';
import type { Priority, Propagator } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { ReversibleInt } from '../../engine/reversible.js';
import type { Store } from '../../engine/store.js';
import { sortInSteps } from '../../extraction/long-work.js';
import type { View } from '../../primitives/view.js';

/** Upwards or downwards. */
export type Direction = 1 | -1;

/** An order of the terms, and the place in it before which all are fixed. */
interface Front {
  readonly order: readonly number[];
  readonly place: ReversibleInt;
}

/** The order in which search fixes the terms if nothing guides it. */
export function orderOfVariables(views: readonly View[]): Work<number[]> {
  return sortInSteps([...views.keys()], (term: number): number => views[term].variable >> 1);
}

/**
 * `guard → each term has a value with room for it`, for constraints that are too large for a literal
 * for each term and value.
 *
 * Taking a full value from all terms would need as many literals, and moving all their bounds as many
 * events. So a term is checked when it becomes fixed, and only the first open term of each order is
 * pruned: its bounds move to values with room. A search in one of the orders then never runs into a
 * full value. Any other does, and learns the whole stretch of full values from one failure.
 */
export abstract class Placement implements Propagator {
  readonly priority: Priority = 'normal';
  protected readonly views: readonly View[];
  protected readonly guard: Literal;
  private readonly fronts: readonly Front[];
  /** The terms that are known to be fixed, in the order in which that was heard. */
  private readonly heard: Int32Array;
  private readonly heardCount: ReversibleInt;
  /** The place of each term in `heard`, if it is there. */
  private readonly places: Int32Array;
  /** How many of those have taken their values. */
  private readonly placedCount: ReversibleInt;

  constructor(
    store: Store,
    views: readonly View[],
    orders: readonly (readonly number[])[],
    guard: Literal,
  ) {
    this.views = views;
    this.guard = guard;
    this.fronts = orders.map((order: readonly number[]): Front => ({
      order,
      place: store.reversibleInt(0),
    }));
    this.heard = new Int32Array(views.length);
    this.places = new Int32Array(views.length);
    this.heardCount = store.reversibleInt(0);
    this.placedCount = store.reversibleInt(0);
  }

  post(store: Store): void {
    for (let term = 0; term < this.views.length; term++) {
      store.onBounds(this.views[term].variable, term);
      this.hear(term);
    }
    store.onTrue(this.guard);
  }

  advise(_store: Store, term: number): boolean {
    if (this.hear(term)) return true;
    return this.fronts.some(({ order, place }: Front): boolean => order[place.getValue()] === term);
  }

  propagate(store: Store): boolean {
    return !store.isTrue(this.guard) || store.inSteps(this.run(store));
  }

  /** The hint is twice the term, and one more if its maximum fell. */
  explain(reason: Reason, hint: number, variable: Variable, bound: number): void {
    const term = hint >> 1;
    const view = this.views[term];
    const old = reason.min(variable);
    reason.isTrue(this.guard).atLeast(variable, old);
    if ((hint & 1) === 0) this.explainFull(reason, term, view.outer(old), view.outer(bound - 1));
    else this.explainFull(reason, term, view.outer(1 - bound), view.outer(0 - old));
  }

  /** The first value from `value` on that has room for the term, or any past `last`. */
  protected abstract nextFree(
    store: Store,
    term: number,
    value: number,
    direction: Direction,
    last: number,
  ): number;

  /** Gives the term the value, which has room for it, until backtracking. Returns false on failure. */
  protected abstract take(store: Store, term: number, value: number): boolean;

  /** Adds why no value from `first` up to `last` had room for the term. */
  protected abstract explainFull(reason: Reason, term: number, first: number, last: number): void;

  protected *run(store: Store): Work<boolean> {
    const { placedCount, views } = this;
    for (let count = placedCount.getValue(); count < this.heardCount.getValue();) {
      if (!this.place(store, this.heard[count])) return false;
      placedCount.setValue(++count);
      if (count % 64 === 0) yield 64;
    }
    for (const { order, place } of this.fronts) {
      let at = place.getValue();
      while (at < order.length && views[order[at]].isFixed()) at++;
      place.setValue(at);
      if (at < order.length && !this.prune(store, order[at])) return false;
    }
    return true;
  }

  /** Notes the term if it is fixed, and returns whether it is. */
  private hear(term: number): boolean {
    const { heard, places, heardCount } = this;
    if (!this.views[term].isFixed()) return false;
    const count = heardCount.getValue();
    if (places[term] < count && heard[places[term]] === term) return true;
    heard[(places[term] = count)] = term;
    heardCount.setValue(count + 1);
    return true;
  }

  private place(store: Store, term: number): boolean {
    const view = this.views[term];
    const { variable } = view;
    const value = view.min();
    if (this.nextFree(store, term, value, 1, value) === value) return this.take(store, term, value);

    const reason = store.reason().isTrue(this.guard);
    const least = view.outer(reason.rootMin(variable));
    const greatest = view.outer(reason.rootMax(variable));
    const first = Math.max(least, this.nextFree(store, term, value, -1, least) + 1);
    const last = Math.min(greatest, this.nextFree(store, term, value, 1, greatest) - 1);
    reason.atLeast(variable, Math.ceil(view.inner(first)));
    reason.atMost(variable, Math.floor(view.inner(last)));
    this.explainFull(reason, term, first, last);
    return store.fail(reason.done());
  }

  private prune(store: Store, term: number): boolean {
    const view = this.views[term];
    const [min, max] = [view.min(), view.max()];
    const first = Math.min(max + 1, this.nextFree(store, term, min, 1, max));
    if (!store.setMin(view.variable, Math.ceil(view.inner(first)), 2 * term)) return false;
    const last = Math.max(min - 1, this.nextFree(store, term, max, -1, min));
    return store.setMin(negated(view.variable), Math.ceil(0 - view.inner(last)), 2 * term + 1);
  }
}
