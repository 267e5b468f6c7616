import { type Extraction, opposite } from '@tutti-cp/solver';
import { type Activity, earliest, identityOf, latest, postBefore } from '../tasks/activity.js';

/** Once a model has this many pairs with a Boolean, further resources do without. */
const MAX_PAIRS_IN_MODEL = 2 ** 19;

export function hasRoomForPairs(extraction: Extraction): boolean {
  return extraction.state(noPairs).size < MAX_PAIRS_IN_MODEL;
}

/**
 * Enforces that one of two activities ends before the other starts, if both are present. The order
 * is a Boolean, which search can branch on and nogoods can name. `gap` is the least time between
 * them if `first` is first, and `reverseGap` if it is not.
 */
export function postOrder(
  extraction: Extraction,
  first: Activity,
  second: Activity,
  gap: number = 0,
  reverseGap: number = 0,
): void {
  const { store } = extraction;
  if (store.isFalse(first.presence) || store.isFalse(second.presence)) return;
  if (first.presence === opposite(second.presence)) return;
  if (latest(store, first.end) + gap <= earliest(store, second.start)) return;
  if (latest(store, second.end) + reverseGap <= earliest(store, first.start)) return;
  if (gap === 0 && reverseGap === 0 && !extraction.state(noPairs).add(extraction, first, second)) {
    return;
  }

  const inOrder = store.newLiteral();
  let reversed = opposite(inOrder);
  if (!store.isTrue(first.presence) || !store.isTrue(second.presence)) {
    reversed = store.newLiteral();
    store.addClause([opposite(first.presence), opposite(second.presence), inOrder, reversed]);
    store.addClause([opposite(inOrder), opposite(reversed)]);
    for (const order of [inOrder, reversed]) {
      store.addClause([opposite(order), first.presence]);
      store.addClause([opposite(order), second.presence]);
    }
  }
  postBefore(store, first.end, gap, second.start, inOrder);
  postBefore(store, second.end, reverseGap, first.start, reversed);
}

/** The pairs that have their Boolean, so that resources with tasks in common make it only once. */
class OrderedPairs {
  private readonly numbers: Map<string, number> = new Map();
  private readonly known: WeakMap<Activity, number> = new WeakMap();
  private readonly pairs: Set<number> = new Set();

  get size(): number {
    return this.pairs.size;
  }

  /** Returns whether the pair is new. */
  add({ store }: Extraction, first: Activity, second: Activity): boolean {
    const a = this.numberOf(first);
    const b = this.numberOf(second);
    const key = (Math.max(a, b) * (Math.max(a, b) + 1)) / 2 + Math.min(a, b);
    if (this.pairs.has(key)) return false;
    this.pairs.add(key);
    store.onBacktrack((): void => void this.pairs.delete(key));
    return true;
  }

  private numberOf(activity: Activity): number {
    let number = this.known.get(activity);
    if (number === undefined) {
      const identity = identityOf(activity);
      number = this.numbers.get(identity) ?? this.numbers.size;
      this.numbers.set(identity, number);
      this.known.set(activity, number);
    }
    return number;
  }
}

function noPairs(): OrderedPairs {
  return new OrderedPairs();
}
