import {
  type Extraction,
  type Literal,
  type ReversibleInt,
  type Store,
  type Work,
  opposite,
} from '@tutti-cp/solver';
import { EXTRACTION_WORK, type Item, type Packing, type Span } from '../boxes/packing.js';

/** Beyond this many literals, each descent spends more on deciding them than learning gains. */
const MAX_LITERALS = 20_000;
/** Once the packings of a model have this many between them, further ones do without. */
const MAX_LITERALS_IN_MODEL = 2 ** 19;

export function hasFewPairs(extraction: Extraction, packing: Packing): boolean {
  const soFar = extraction.state(noLiterals).getValue();
  return literalsFor(packing) <= MAX_LITERALS && soFar < MAX_LITERALS_IN_MODEL;
}

function literalsFor({ items, limits }: Packing): number {
  return items.length * (items.length - 1) * limits.length;
}

function noLiterals({ store }: Extraction): ReversibleInt {
  return store.reversibleInt(0);
}

/**
 * For each pair, a literal for each side on which one box may lie of the other, and a clause over
 * them. Clauses learnt over these literals hold wherever the boxes are.
 */
export function* postPairs(extraction: Extraction, packing: Packing): Work {
  const { store } = extraction;
  const { items } = packing;
  const literals = extraction.state(noLiterals);
  literals.setValue(literals.getValue() + literalsFor(packing));
  for (let second = 1; second < items.length; second++) {
    for (let first = 0; first < second; first++) {
      separate(store, packing, items[first], items[second]);
    }
    yield second * EXTRACTION_WORK;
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
