import { FALSE, type Literal, TRUE, opposite } from '../engine/literal.js';
import type { Store } from '../engine/store.js';

/** The literal that is true exactly when all the given ones are. */
export function conjunction(store: Store, given: readonly Literal[]): Literal {
  if (given.some((literal: Literal): boolean => store.isFalse(literal))) return FALSE;
  const literals = given.filter((literal: Literal): boolean => !store.isTrue(literal));
  if (literals.length <= 1) return literals[0] ?? TRUE;
  const all = store.newLiteral();
  for (const literal of literals) store.addClause([opposite(all), literal]);
  store.addClause([all, ...literals.map(opposite)]);
  return all;
}
