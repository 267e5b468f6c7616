import type { ReversibleInt } from '../engine/reversible.js';
import type { Store } from '../engine/store.js';
import type { Brancher, Decision } from './brancher.js';

/** Asks each brancher in turn. One that has passed is not asked again in the same branch. */
export class Sequence implements Brancher {
  private readonly branchers: readonly Brancher[];
  private readonly done: ReversibleInt;

  constructor(store: Store, branchers: readonly Brancher[]) {
    this.branchers = branchers;
    this.done = store.reversibleInt(0);
  }

  decide(store: Store, decision: Decision): boolean {
    const branchers = this.branchers;
    let next = this.done.getValue() | 0;
    while (next < branchers.length && !branchers[next].decide(store, decision)) next++;
    this.done.setValue(next);
    return next < branchers.length;
  }
}
