import { type Literal, type Store, opposite } from '@tutti-cp/solver';
import type { Item, Packing, Span } from '../extraction/packing.js';

/** Beyond this many literals, each descent spends more on deciding them than learning gains. */
const MAX_LITERALS = 20_000;

export function hasFewPairs({ items, limits }: Packing): boolean {
  return items.length * (items.length - 1) * limits.length <= MAX_LITERALS;
}

/**
 * For each pair, a literal for each side on which one box may lie of the other, and a clause over
 * them. Clauses learnt over these literals hold wherever the boxes are.
 */
export function postPairs(store: Store, packing: Packing): void {
  const { items } = packing;
  for (let second = 1; second < items.length; second++) {
    for (let first = 0; first < second; first++) {
      separate(store, packing, items[first], items[second]);
    }
  }
}

function separate(store: Store, { limits }: Packing, first: Item, second: Item): void {
  const ways: [Span, Span][] = [];
  for (const [axis, { start, end }] of limits.entries()) {
    const one = first.spans[axis];
    const other = second.spans[axis];
    if (mustPrecede(store, one, other) || mustPrecede(store, other, one)) return;
    if (store.min(one.size) + store.min(other.size) > end - start) continue;
    if (mayPrecede(store, one, other)) ways.push([one, other]);
    if (mayPrecede(store, other, one)) ways.push([other, one]);
  }

  const literals = ways.map((): Literal => store.newLiteral());
  for (const [i, [before, after]] of ways.entries()) {
    store.addDifference(before.end, before.endOffset, after.start, literals[i]);
    if (i > 0 && ways[i - 1][0] === after) {
      store.addClause([opposite(literals[i - 1]), opposite(literals[i])]);
    }
  }
  store.addClause([opposite(first.presence), opposite(second.presence), ...literals]);
}

function mustPrecede(store: Store, before: Span, after: Span): boolean {
  return store.max(before.end) + before.endOffset <= store.min(after.start);
}

function mayPrecede(store: Store, before: Span, after: Span): boolean {
  return store.min(before.end) + before.endOffset <= store.max(after.start);
}
