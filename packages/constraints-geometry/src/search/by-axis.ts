import type { Brancher, Decision, Store } from '@tutti-cp/solver';
import type { Item, Packing } from '../boxes/packing.js';
import type { Preference } from './preference.js';

/**
 * Settles one axis for all boxes before the next, each time starting a box as early as any can. In
 * a tight packing the first axis decides nearly all (Simonis and O'Sullivan, CP 2008).
 */
export class ByAxis implements Brancher {
  private readonly packing: Packing;
  private readonly preference: Preference;

  constructor(packing: Packing, preference: Preference) {
    this.packing = packing;
    this.preference = preference;
  }

  decide(store: Store, decision: Decision): boolean {
    const { items, limits } = this.packing;
    const { order } = this.preference;
    for (let axis = 0; axis < limits.length; axis++) {
      let chosen: Item | undefined;
      let earliest = Infinity;
      for (let i = 0; i < order.length; i++) {
        const item = items[order[i]];
        const { start } = item.spans[axis];
        if (store.min(start) >= earliest || store.isFalse(item.presence)) continue;
        if (store.isFixed(start) && isShaped(store, item)) continue;
        chosen = item;
        earliest = store.min(start);
      }
      if (chosen === undefined) continue;
      return shape(store, decision, chosen) || decision.atMost(chosen.spans[axis].start, earliest);
    }
    return false;
  }
}

export function isShaped(store: Store, { presence, spans }: Item): boolean {
  for (let axis = 0; axis < spans.length; axis++)
    if (!store.isFixed(spans[axis].size)) return false;
  return store.isTrue(presence);
}

/** Puts the item in, then makes it small, in the last axis first; false if all that is settled. */
export function shape(store: Store, decision: Decision, { presence, spans }: Item): boolean {
  if (!store.isTrue(presence)) return decision.isTrue(presence);
  for (let axis = spans.length - 1; axis >= 0; axis--) {
    const { size } = spans[axis];
    if (!store.isFixed(size)) return decision.atMost(size, store.min(size));
  }
  return false;
}
