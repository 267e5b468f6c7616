import type { Cause, Priority, Propagator, Reason, Store } from '@tutti-cp/solver';
import type { Item, Span } from '../boxes/packing.js';
import { multiply, without } from './products.js';
import { Slices } from './slices.js';

const NO_SLICE = -1;
/** A run looks at every box in every slice, and so does each reason. */
const MAX_CELLS = 2 ** 22;

/** Whether the rule is affordable for so many boxes along an axis of that extent. */
export function hasFewSlices(boxCount: number, extent: number): boolean {
  return boxCount * Math.min(4 * boxCount, extent) <= MAX_CELLS;
}

/**
 * The space that must stay empty along one axis cannot exceed what the container has to spare
 * (after Korf, ICAPS 2003, and Beldiceanu, Carlsson and Poder, CPAIOR 2008). A box without which a
 * slice would stay too empty must cover it. Each box counts at its least size.
 */
export class WastedSpace implements Propagator {
  readonly priority: Priority = 'slow';
  private readonly items: readonly Item[];
  private readonly frame: readonly Span[];
  private readonly axis: number;
  private readonly lengths: readonly number[];
  private readonly areas: readonly number[];
  private readonly slices: Slices;
  /** The item behind each box of `slices`. */
  private readonly present: Int32Array;
  /** The slices that a reason speaks of. */
  private readonly blamed: Int32Array;
  /** How many more reasons this run may give. Its own changes bring on another for the rest. */
  private reasonsLeft: number = 0;

  constructor(store: Store, items: readonly Item[], frame: readonly Span[], axis: number) {
    const least = ({ size }: Span): number => store.min(size);
    this.items = items.filter(({ spans }: Item): boolean => multiply(spans.map(least)) > 0);
    this.frame = frame;
    this.axis = axis;
    this.lengths = this.items.map(({ spans }: Item): number => least(spans[axis]));
    this.areas = this.items.map(({ spans }: Item): number =>
      multiply(without(spans, axis).map(least)),
    );
    this.slices = new Slices(items.length);
    this.present = new Int32Array(items.length);
    this.blamed = new Int32Array(this.slices.cuts.length);
  }

  post(store: Store): void {
    for (const { presence, spans } of this.items) {
      store.onTrue(presence);
      store.onBounds(spans[this.axis].start);
    }
    for (const { start, size, end } of this.frame) {
      store.onMin(start);
      store.onMax(size);
      store.onMax(end);
    }
  }

  propagate(store: Store): boolean {
    const { slices, frame, axis } = this;
    const start = store.min(frame[axis].start);
    const end = store.max(frame[axis].end) + frame[axis].endOffset;
    let area = 1;
    for (let other = 0; other < frame.length; other++) {
      if (other !== axis) area *= store.max(frame[other].size);
    }
    const volume = this.load(store);
    const spare = area * (end - start) - volume;
    // In a container that is mostly empty the rule would all but never apply.
    if (volume === 0 || end < start || spare > volume) return true;

    const margin = spare - slices.measure(start, end, area);
    store.shouldPause((slices.count * slices.boxCount) >> 3);
    if (margin < 0) return store.fail(this.explainWaste(store, -margin - 1, NO_SLICE));
    this.reasonsLeft = MAX_CELLS / (slices.count * slices.boxCount);
    for (let slice = 0; slice < slices.count && this.reasonsLeft > 0; slice++) {
      if (!this.cover(store, slice, margin)) return false;
    }
    return true;
  }

  /** Hands the present items to `slices`, and returns their volume. */
  private load(store: Store): number {
    const { slices, items } = this;
    let count = 0;
    let volume = 0;
    for (let item = 0; item < items.length; item++) {
      if (!store.isTrue(items[item].presence)) continue;
      const { start } = items[item].spans[this.axis];
      slices.earliest[count] = store.min(start);
      slices.latest[count] = store.max(start);
      slices.lengths[count] = this.lengths[item];
      slices.areas[count] = this.areas[item];
      this.present[count++] = item;
      volume += this.lengths[item] * this.areas[item];
    }
    slices.boxCount = count;
    return volume;
  }

  /** Makes the boxes cover the slice whose absence from it would waste more than the margin. */
  private cover(store: Store, slice: number, margin: number): boolean {
    const { slices } = this;
    const gap = slices.gaps[slice];
    const dispensable = slices.offers[slice] - (gap - slices.waste[slice]) + margin;
    if (dispensable >= gap) return true;
    const from = slices.cuts[slice];
    const to = slices.cuts[slice + 1];
    for (let box = 0; box < slices.boxCount && this.reasonsLeft > 0; box++) {
      const area = slices.areas[box];
      if (area <= dispensable || area > gap) continue;
      if (!slices.mayCover(box, from) || slices.mustCover(box, from)) continue;
      const { start } = this.items[this.present[box]].spans[this.axis];
      const earliest = to - slices.lengths[box];
      if (store.min(start) >= earliest && store.max(start) <= from) continue;
      this.reasonsLeft--;
      const cause = this.explainWaste(store, area - dispensable - 1, slice);
      if (!store.setMin(start, earliest, cause) || !store.setMax(start, from, cause)) return false;
    }
    return true;
  }

  /** Why the waste is what it is, give or take `leeway`, and what can fill the slice `needed`. */
  private explainWaste(store: Store, leeway: number, needed: number): Cause {
    const { slices, blamed, frame, axis } = this;
    let blamedCount = 0;
    for (let slice = 0; slice < slices.count; slice++) {
      const wasted = slices.waste[slice] * slices.thickness(slice);
      if (slice === needed || wasted > leeway) blamed[blamedCount++] = slice;
      else leeway -= wasted;
    }

    const reason = store.reason();
    const { start, end, endOffset } = frame[axis];
    reason.atLeast(start, slices.cuts[0]).atMost(end, slices.cuts[slices.count] - endOffset);
    for (let other = 0; other < frame.length; other++) {
      if (other !== axis) reason.atMost(frame[other].size, store.max(frame[other].size));
    }
    for (let box = 0; box < slices.boxCount; box++) this.explainBox(reason, box, blamedCount);
    return reason.done();
  }

  /** Adds the widest window in which the box does no more for the blamed slices than it can now. */
  private explainBox(reason: Reason, box: number, blamedCount: number): void {
    const { slices } = this;
    const { presence, spans } = this.items[this.present[box]];
    const length = slices.lengths[box];
    let earliest = -Infinity;
    let latest = Infinity;
    for (let i = 0; i < blamedCount; i++) {
      const slice = this.blamed[i];
      const from = slices.cuts[slice];
      const to = slices.cuts[slice + 1];
      const isPlain = slices.isPlain[slice] === 1;
      if (slices.mustCover(box, from)) {
        if (isPlain) continue;
        earliest = Math.max(earliest, to - length);
        latest = Math.min(latest, from);
      } else if (
        !slices.mayCover(box, from) &&
        (isPlain || slices.areas[box] <= slices.gaps[slice])
      ) {
        if (from < slices.earliest[box]) earliest = Math.max(earliest, to);
        else latest = Math.min(latest, from - length);
      }
    }
    const { start } = spans[this.axis];
    reason.isTrue(presence).atLeast(start, earliest).atMost(start, latest);
  }
}
