import type {
  Priority,
  Propagator,
  Reason,
  ReversibleInt,
  Store,
  Variable,
  Work,
} from '@tutti-cp/solver';
import type { Packing } from '../boxes/packing.js';
import { Cores } from './cores.js';
import { Sweep } from './sweep.js';

/** A hint is twice a support, plus this if the sweep for it found no place at all. */
const NOWHERE = 1;

/**
 * Keeps each bound of each origin at a place where its box overlaps nothing that another surely
 * covers. It needs no literal a pair, so it suits many boxes.
 *
 * A *support* is an item, an axis and a side (even for the minimum), with the free place last found
 * for that bound. Only a support that has lost its place is swept for again. Backtracking frees
 * space, so places stay free; but it also widens bounds, so every item is due again after it.
 */
export class ForbiddenRegions implements Propagator {
  readonly priority: Priority = 'normal';
  private readonly packing: Packing;
  private readonly sweep: Sweep;
  private readonly cores: Cores;
  private readonly axisCount: number;
  private readonly places: Int32Array;
  private readonly isLost: Uint8Array;
  /** For each item: whether it has changed since the places were checked against it. */
  private readonly hasChanged: Uint8Array;
  /** For each item: whether its supports need a look. */
  private readonly isDue: Uint8Array;
  /** These two differ once a run has been undone. */
  private runs: number = 0;
  private readonly runsInBranch: ReversibleInt;
  /** How many of the items it listens to. */
  private readonly subscribed: ReversibleInt;

  constructor(store: Store, packing: Packing) {
    const itemCount = packing.items.length;
    this.packing = packing;
    this.sweep = new Sweep(packing);
    this.cores = new Cores(store, packing);
    this.axisCount = packing.limits.length;
    this.isLost = new Uint8Array(this.firstSupport(itemCount)).fill(1);
    this.places = new Int32Array(this.isLost.length * this.axisCount);
    this.hasChanged = new Uint8Array(itemCount);
    this.isDue = new Uint8Array(itemCount).fill(1);
    this.runsInBranch = store.reversibleInt(0);
    this.subscribed = store.reversibleInt(0);
  }

  /** The first run subscribes, as it can pause. Until then every item is due anyway. */
  post(): void {}

  /** An odd tag says that the item has grown, after which none of its places can be trusted. */
  advise(_store: Store, tag: number): boolean {
    const item = tag >> 1;
    this.hasChanged[item] = this.isDue[item] = 1;
    if ((tag & 1) === 1) this.isLost.fill(1, this.firstSupport(item), this.firstSupport(item + 1));
    return true;
  }

  propagate(store: Store): boolean {
    if (this.runsInBranch.getValue() !== this.runs) this.isDue.fill(1);
    this.runsInBranch.setValue(++this.runs);
    return store.inSteps(this.run(store));
  }

  explain(reason: Reason, hint: number, _variable: Variable, bound: number): void {
    const { sweep, axisCount } = this;
    const { items } = this.packing;
    const support = hint >> 1;
    const { presence, spans } = items[this.itemOf(support)];
    const major = this.axisOf(support);
    const isBound = (hint & NOWHERE) === 0;

    this.beginSweep(reason, support);
    if (isBound) sweep.high[major] = Math.min(sweep.high[major], bound - 1);
    this.cores.recall(reason);
    sweep.avoid(this.cores);
    sweep.find(major);

    if (reason.wasTrue(presence)) reason.isTrue(presence);
    for (let axis = 0; axis < axisCount; axis++) {
      const { start, size } = spans[axis];
      const length = reason.min(size);
      reason.atLeast(size, length);
      if (!isBound || axis !== major) reason.bounds(start);
      else if ((support & 1) === 0) reason.atLeast(start, reason.min(start));
      else reason.atMost(start, reason.max(start));

      for (let region = 0; region < sweep.regionCount; region++) {
        if (sweep.wasMet[region] === 0) continue;
        const other = items[sweep.owners[region]];
        const span = other.spans[axis];
        if (axis === 0) reason.isTrue(other.presence);
        reason.atMost(span.start, sweep.regionMin(region, axis) + length - 1);
        reason.atLeast(span.end, sweep.regionMax(region, axis) + 1 - span.endOffset);
      }
    }
  }

  private *run(store: Store): Work<boolean> {
    const { hasChanged, isDue, sweep, cores } = this;
    for (let item = this.subscribed.getValue(); item < isDue.length; item++) {
      this.subscribe(store, item);
      this.subscribed.setValue(item + 1);
      yield 4;
    }
    cores.read(store);
    yield hasChanged.length >> 2;
    for (let core = 0; core < cores.count; core++) {
      if (hasChanged[cores.owners[core]] === 0) continue;
      this.evictPlaces(store, core);
      yield hasChanged.length >> 2;
    }
    hasChanged.fill(0);

    for (let item = 0; item < isDue.length; item++) {
      if (isDue[item] === 0) continue;
      const end = this.endOfNeeded(store, item);
      for (let support = this.firstSupport(item); support < end; support++) {
        if (this.holds(store, support)) continue;
        sweep.work = 0;
        if (!this.restore(store, support)) return false;
        yield 1 + (sweep.work >> 2);
      }
      isDue[item] = 0;
    }
    return true;
  }

  private subscribe(store: Store, item: number): void {
    const { presence, spans } = this.packing.items[item];
    store.onTrue(presence, item << 1);
    for (const { start, size, end } of spans) {
      store.onBounds(start, item << 1);
      if (end !== start) store.onMin(end, item << 1);
      if (!store.isFixed(size)) store.onMin(size, (item << 1) | 1);
    }
  }

  /** Marks the supports of other items whose places the core covers. */
  private evictPlaces(store: Store, core: number): void {
    const { places, axisCount, cores } = this;
    const { items } = this.packing;
    for (let item = 0; item < items.length; item++) {
      if (item === cores.owners[core]) continue;
      const { spans } = items[item];
      const end = this.firstSupport(item + 1);
      for (let support = this.firstSupport(item); support < end; support++) {
        let axis = 0;
        for (; axis < axisCount; axis++) {
          const at = places[support * axisCount + axis];
          if (at >= cores.end(core, axis)) break;
          if (at + store.min(spans[axis].size) <= cores.start(core, axis)) break;
        }
        if (axis === axisCount) this.isLost[support] = this.isDue[item] = 1;
      }
    }
  }

  /** An item that may be absent keeps its bounds, and needs just one place. */
  private endOfNeeded(store: Store, item: number): number {
    const { presence } = this.packing.items[item];
    if (store.isTrue(presence)) return this.firstSupport(item + 1);
    return this.firstSupport(item) + (store.isFalse(presence) ? 0 : 1);
  }

  private holds(store: Store, support: number): boolean {
    if (this.isLost[support] === 1) return false;
    const { presence, spans } = this.packing.items[this.itemOf(support)];
    const place = support * this.axisCount;
    for (let axis = 0; axis < this.axisCount; axis++) {
      const at = this.places[place + axis];
      if (at < store.min(spans[axis].start) || at > store.max(spans[axis].start)) return false;
    }
    const major = this.axisOf(support);
    const { start } = spans[major];
    const bound = (support & 1) === 0 ? store.min(start) : store.max(start);
    return this.places[place + major] === bound || !store.isTrue(presence);
  }

  private restore(store: Store, support: number): boolean {
    const { sweep, axisCount } = this;
    const { presence, spans } = this.packing.items[this.itemOf(support)];
    const major = this.axisOf(support);
    const hint = support << 1;

    this.beginSweep(store, support);
    sweep.avoid(this.cores);
    if (!sweep.find(major)) {
      return store.isTrue(presence)
        ? store.fail(hint | NOWHERE)
        : store.setFalse(presence, hint | NOWHERE);
    }
    this.isLost[support] = 0;
    for (let axis = 0; axis < axisCount; axis++) {
      this.places[support * axisCount + axis] = sweep.found(axis);
    }
    if (!store.isTrue(presence)) return true;
    const { start } = spans[major];
    return (support & 1) === 0
      ? store.setMin(start, sweep.found(major), hint)
      : store.setMax(start, sweep.found(major), hint);
  }

  /** The other axes are swept downwards: boxes pile up at the origin, so far places last longer. */
  private beginSweep(bounds: Store | Reason, support: number): void {
    const upwards = (support & 1) === 0 ? this.axisOf(support) : -1;
    this.sweep.begin(bounds, this.itemOf(support), upwards);
  }

  private firstSupport(item: number): number {
    return 2 * item * this.axisCount;
  }

  private itemOf(support: number): number {
    return ((support >> 1) / this.axisCount) | 0;
  }

  private axisOf(support: number): number {
    return (support >> 1) % this.axisCount;
  }
}
