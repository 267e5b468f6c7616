import type { Priority, Propagator } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { Store } from '../../engine/store.js';
import type { View } from '../../primitives/view.js';

/** A term that becomes fixed takes its value from all others. For domains too wide to encode. */
export class DistinctWhenFixed implements Propagator {
  readonly priority: Priority = 'immediate';
  private readonly views: readonly View[];

  constructor(views: readonly View[]) {
    this.views = views;
  }

  post(store: Store): void {
    for (const [term, { variable }] of this.views.entries()) store.onFixed(variable, term);
  }

  /** Runs only once, for the terms that were fixed from the start. */
  propagate(store: Store): boolean {
    for (const [term, view] of this.views.entries()) if (view.isFixed()) this.advise(store, term);
    return !store.failed;
  }

  advise(store: Store, fixed: number): boolean {
    const views = this.views;
    const value = views[fixed].min();
    for (let term = 0; term < views.length; term++) {
      const view = views[term];
      if (term !== fixed && view.contains(value))
        store.remove(view.variable, view.inner(value), fixed);
    }
    return false;
  }

  explain(reason: Reason, fixed: number): void {
    const { variable } = this.views[fixed];
    reason.equal(variable, reason.min(variable));
  }
}
