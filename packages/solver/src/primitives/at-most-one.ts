import { type Literal, opposite } from '../engine/literal.js';
import type { Priority, Propagator } from '../engine/propagator.js';
import type { Reason } from '../engine/reason.js';
import type { Store } from '../engine/store.js';

/** Up to this many literals, a binary clause for each pair is faster than a propagator. */
const PAIRWISE = 16;

export function postAtMostOne(store: Store, given: readonly Literal[]): void {
  const literals = given.filter((literal: Literal): boolean => !store.isFalse(literal));
  if (literals.length > PAIRWISE) return store.post(new AtMostOne(literals));
  for (let i = 0; i < literals.length; i++) {
    for (let j = 0; j < i; j++) store.addClause([opposite(literals[i]), opposite(literals[j])]);
  }
}

/** A literal that becomes true makes all others false, at once. */
class AtMostOne implements Propagator {
  readonly priority: Priority = 'immediate';
  private readonly literals: Int32Array;

  constructor(literals: readonly Literal[]) {
    this.literals = Int32Array.from(literals);
  }

  post(store: Store): void {
    for (const [position, literal] of this.literals.entries()) store.onTrue(literal, position);
  }

  /** Runs only once, for a literal that was true from the start. */
  propagate(store: Store): boolean {
    const chosen = this.literals.findIndex((literal: Literal): boolean => store.isTrue(literal));
    if (chosen >= 0) this.advise(store, chosen);
    return !store.failed;
  }

  advise(store: Store, chosen: number): boolean {
    const literals = this.literals;
    for (let i = 0; i < literals.length; i++) if (i !== chosen) store.setFalse(literals[i], chosen);
    return false;
  }

  explain(reason: Reason, chosen: number): void {
    reason.isTrue(this.literals[chosen]);
  }
}
