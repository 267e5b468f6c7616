import { type Literal, opposite } from './literal.js';
import type { Priority, Propagator } from './propagator.js';
import type { Reason } from './reason.js';
import type { Store } from './store.js';

/** A clause that was added inside a branch. Unlike one in the arena, it is cheap to retract. */
export class BranchClause implements Propagator {
  readonly priority: Priority = 'immediate';
  private readonly literals: readonly Literal[];

  constructor(literals: readonly Literal[]) {
    this.literals = [...new Set(literals)];
  }

  post(store: Store): void {
    for (const literal of this.literals) store.onTrue(opposite(literal));
  }

  propagate(store: Store): boolean {
    let last = -1;
    for (const [position, literal] of this.literals.entries()) {
      if (store.isFalse(literal)) continue;
      if (last >= 0) return true;
      last = position;
    }
    return last < 0 ? store.fail(this.literals.length) : store.setTrue(this.literals[last], last);
  }

  explain(reason: Reason, hint: number): void {
    for (const [position, literal] of this.literals.entries()) {
      if (position !== hint) reason.isFalse(literal);
    }
  }
}
