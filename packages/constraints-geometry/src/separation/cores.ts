import type { Reason, Store } from '@tutti-cp/solver';
import type { Bounds, Item, Packing, Span } from '../boxes/packing.js';

/**
 * A snapshot of what the present items cover wherever they go: along each axis, from the latest start
 * to the earliest end. Even where those cross, a long enough box cannot avoid the item, so an item is
 * left out only if none is that long. Sweeps read this table rather than the store, as it is flat.
 */
export class Cores {
  count: number = 0;
  /** The item of each core. */
  readonly owners: Int32Array;
  private readonly starts: Int32Array;
  private readonly ends: Float64Array;
  private readonly items: readonly Item[];
  private readonly axisCount: number;
  /** For each axis, the greatest size that any item can have. */
  private readonly longest: Float64Array;

  constructor(store: Store, { items, limits }: Packing) {
    this.items = items;
    this.axisCount = limits.length;
    this.owners = new Int32Array(items.length);
    this.starts = new Int32Array(items.length * limits.length);
    this.ends = new Float64Array(items.length * limits.length);
    this.longest = new Float64Array(limits.length);
    for (const { spans } of items) {
      spans.forEach(({ size }: Span, axis: number): void => {
        this.longest[axis] = Math.max(this.longest[axis], store.max(size));
      });
    }
  }

  start(core: number, axis: number): number {
    return this.starts[core * this.axisCount + axis];
  }

  end(core: number, axis: number): number {
    return this.ends[core * this.axisCount + axis];
  }

  /** Takes the domains as they are. */
  read(store: Store): void {
    this.count = 0;
    for (let item = 0; item < this.items.length; item++) {
      if (store.isTrue(this.items[item].presence)) this.add(store, item);
    }
  }

  /** Takes the domains as they were before the change that is being explained. */
  recall(reason: Reason): void {
    this.count = 0;
    for (let item = 0; item < this.items.length; item++) {
      if (reason.wasTrue(this.items[item].presence)) this.add(reason, item);
    }
  }

  private add(bounds: Bounds, item: number): void {
    const { spans } = this.items[item];
    const first = this.count * this.axisCount;
    for (let axis = 0; axis < spans.length; axis++) {
      const start = bounds.max(spans[axis].start);
      const end = bounds.min(spans[axis].end) + spans[axis].endOffset;
      if (start - this.longest[axis] + 1 >= end) return;
      this.starts[first + axis] = start;
      this.ends[first + axis] = end;
    }
    this.owners[this.count++] = item;
  }
}
