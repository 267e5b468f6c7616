import type { Random, Store } from '@tutti-cp/solver';
import type { Item, Packing, Span } from '../boxes/packing.js';

/** How far a descent may scale the volume of a box, up or down, when it ranks the boxes. */
const NOISE = 2;

/** The order in which a brancher prefers the items: large ones first, shaken up for each descent. */
export class Preference {
  readonly order: Int32Array;

  private readonly logVolumes: readonly number[];
  private readonly keys: Float64Array;
  /** The least depth seen so far. Being back there starts a descent. */
  private top: number = Infinity;

  constructor(store: Store, { items }: Packing) {
    this.logVolumes = items.map(({ spans }: Item): number =>
      spans.reduce(
        (total: number, { size }: Span): number => total + Math.log(Math.max(1, store.max(size))),
        0,
      ),
    );
    this.order = Int32Array.from(items.keys());
    this.keys = new Float64Array(items.length);
  }

  /** Call before each decision. */
  update(store: Store, random: Random): void {
    if (store.depth > this.top) return;
    const { keys } = this;
    const noise = this.top === Infinity ? 0 : Math.log(NOISE);
    this.top = store.depth;
    for (let item = 0; item < keys.length; item++) {
      keys[item] = this.logVolumes[item] + noise * (2 * random.fraction() - 1);
    }
    this.order.sort((a: number, b: number): number => keys[b] - keys[a] || a - b);
  }
}
