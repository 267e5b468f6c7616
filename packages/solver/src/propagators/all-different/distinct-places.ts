import type { Reason } from '../../engine/reason.js';
import type { ReversibleInt } from '../../engine/reversible.js';
import type { Store } from '../../engine/store.js';
import { type Direction, Placement } from '../placement/placement.js';

interface Holder {
  readonly term: number;
  /** All values from the term's own up to the one, and down to the other, are known to be taken. */
  readonly above: ReversibleInt;
  readonly below: ReversibleInt;
}

/** Room for one term at each value. Stretches of taken values are crossed by compressed paths. */
export class DistinctPlaces extends Placement {
  private readonly holders: Map<number, Holder> = new Map();

  protected nextFree(store: Store, _term: number, value: number, direction: Direction): number {
    const path: ReversibleInt[] = [];
    let free = value;
    for (let holder = this.holders.get(free); holder; holder = this.holders.get(free)) {
      const reach = direction > 0 ? holder.above : holder.below;
      path.push(reach);
      free = reach.getValue() + direction;
    }
    for (let i = 0; i < path.length - 1; i++) path[i].setValue(free - direction);
    store.shouldPause(path.length);
    return free;
  }

  protected take(store: Store, term: number, value: number): boolean {
    const { holders } = this;
    const [above, below] = [store.reversibleInt(value), store.reversibleInt(value)];
    holders.set(value, { term, above, below });
    store.onBacktrack((): void => void holders.delete(value));
    return true;
  }

  protected explainFull(reason: Reason, term: number, first: number, last: number): void {
    for (let value = first; value <= last; value++) {
      if (!Number.isInteger(this.views[term].inner(value))) continue;
      const view = this.views[(this.holders.get(value) as Holder).term];
      reason.equal(view.variable, view.inner(value));
    }
  }
}
