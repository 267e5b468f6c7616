import type { Work } from '../../engine/clock.js';
import { type Literal, TRUE, opposite } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import { CONSTRAINT_WORK } from '../../extraction/long-work.js';

/** Enforces `guard → (an odd number of the literals are true)`. */
export function* postOdd(store: Store, literals: readonly Literal[], guard: Literal): Work {
  // Pairs are replaced by their parity until few enough are left to list every even assignment.
  const queue = [...literals];
  let next = 0;
  for (; queue.length - next > 3; next += 2) {
    const parity = store.newLiteral();
    postOddOfFew(store, [queue[next], queue[next + 1], opposite(parity)], TRUE);
    queue.push(parity);
    yield CONSTRAINT_WORK;
  }
  postOddOfFew(store, queue.slice(next), guard);
}

/** The same for at most three literals. */
export function postOddOfFew(store: Store, literals: readonly Literal[], guard: Literal): void {
  for (let trueOnes = 0; trueOnes < 1 << literals.length; trueOnes++) {
    if (((trueOnes ^ (trueOnes >> 1) ^ (trueOnes >> 2)) & 1) === 1) continue;
    const differs = (literal: Literal, i: number): Literal =>
      (trueOnes >> i) & 1 ? opposite(literal) : literal;
    store.addClause([opposite(guard), ...literals.map(differs)]);
  }
}
