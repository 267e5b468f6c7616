import { sortByKeys } from '@tutti-cp/concert/structure';
import { IntStack } from '../../engine/int-stack.js';

/**
 * Finds the Hall intervals of a list of ranges: those that hold as many ranges as values (Puget, AAAI
 * 1998; López-Ortiz et al., IJCAI 2003).
 *
 * By ascending maximum, each range takes the first free value from its minimum on. Which values end
 * up taken does not depend on that order, so they are laid out beforehand as slots, one for each
 * range, and the width of the domains does not matter.
 */
export class HallIntervals {
  readonly mins: Float64Array;
  readonly maxes: Float64Array;
  /** After `find`: for each range, the widest Hall interval of other ranges around its minimum. */
  readonly starts: Float64Array;
  /** Below the range's minimum where there is no such interval. */
  readonly ends: Float64Array;

  private readonly byMin: Int32Array;
  private readonly byMax: Int32Array;
  private readonly slotValues: Float64Array;
  /** For each range, the slot of its minimum. */
  private readonly firstSlots: Int32Array;
  /** For each slot, the first of the slots up to it whose values are consecutive. */
  private readonly stretchStarts: Int32Array;
  /** A union-find forest whose roots are the free slots. */
  private readonly nextFree: Int32Array;
  /** For each free slot, the first of the taken slots right before it. */
  private readonly takenFrom: Int32Array;
  /** The widest Hall intervals so far as ascending pairs of slots. */
  private readonly full: IntStack = new IntStack();

  constructor(count: number) {
    this.mins = new Float64Array(count);
    this.maxes = new Float64Array(count);
    this.starts = new Float64Array(count);
    this.ends = new Float64Array(count);
    this.byMin = Int32Array.from(this.mins.keys());
    this.byMax = this.byMin.slice();
    this.slotValues = new Float64Array(count);
    this.firstSlots = new Int32Array(count);
    this.stretchStarts = new Int32Array(count);
    this.nextFree = new Int32Array(count + 1);
    this.takenFrom = new Int32Array(count + 1);
  }

  /** Returns a range that the others leave no value for, or -1. In the first case the rest is void. */
  find(): number {
    const { byMax, maxes, slotValues, nextFree, takenFrom, full } = this;
    // The orders are those of the last run, so they are nearly right.
    sortByKeys(this.byMin, byMax.length, this.mins);
    sortByKeys(byMax, byMax.length, maxes);
    this.layOutSlots();
    full.size = 0;

    for (let i = 0; i < byMax.length; i++) {
      const range = byMax[i];
      this.lookUp(range);
      if (this.ends[range] >= maxes[range]) return range;

      const slot = this.freeSlotFrom(this.firstSlots[range]);
      const free = (nextFree[slot] = this.freeSlotFrom(slot + 1));
      takenFrom[free] = takenFrom[slot];
      if (slotValues[free - 1] < maxes[range]) continue;
      const start = Math.max(takenFrom[free], this.stretchStarts[free - 1]);
      while (full.size > 0 && full.items[full.size - 1] >= start) full.size -= 2;
      full.pushPair(start, free - 1);
    }
    return -1;
  }

  private layOutSlots(): void {
    const { byMin, mins, slotValues, stretchStarts } = this;
    for (let slot = 0; slot < byMin.length; slot++) {
      const min = mins[byMin[slot]];
      const joins = slot > 0 && min <= slotValues[slot - 1] + 1;
      slotValues[slot] = joins ? slotValues[slot - 1] + 1 : min;
      stretchStarts[slot] = joins ? stretchStarts[slot - 1] : slot;
      this.firstSlots[byMin[slot]] = slot - (slotValues[slot] - min);
    }
    for (let slot = 0; slot <= byMin.length; slot++) {
      this.nextFree[slot] = this.takenFrom[slot] = slot;
    }
  }

  private freeSlotFrom(first: number): number {
    const nextFree = this.nextFree;
    let slot = first;
    while (nextFree[slot] !== slot) slot = nextFree[slot] = nextFree[nextFree[slot]];
    return slot;
  }

  private lookUp(range: number): void {
    const { items, size } = this.full;
    const slot = this.firstSlots[range];
    let low = 0;
    for (let high = size >> 1; low < high;) {
      const middle = (low + high) >> 1;
      if (items[2 * middle + 1] < slot) low = middle + 1;
      else high = middle;
    }
    if (2 * low < size && items[2 * low] <= slot) {
      this.starts[range] = this.slotValues[items[2 * low]];
      this.ends[range] = this.slotValues[items[2 * low + 1]];
    } else {
      this.ends[range] = -Infinity;
    }
  }
}
