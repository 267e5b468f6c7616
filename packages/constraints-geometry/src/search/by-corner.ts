import { type Brancher, type Decision, type Store, opposite } from '@tutti-cp/solver';
import type { Item, Packing } from '../boxes/packing.js';
import { Cores } from '../separation/cores.js';
import { Sweep } from '../separation/sweep.js';
import { isShaped, shape } from './by-axis.js';
import type { Preference } from './preference.js';

const NONE = -1;
/** Each choice sweeps for at most this many boxes, however many are left. */
const MAX_CANDIDATES = 48;
/** Nor does it begin another sweep once it has taken this many steps. */
const MAX_WORK = 2 ** 21;

/**
 * Places one box after another, each into the lowest free corner: least in the last axis, then in
 * the one before. Of the boxes that can go there it takes the one that fits most snugly, after the
 * best-fit rule of Burke, Kendall and Whitwell (Operations Research 52, 2004).
 */
export class ByCorner implements Brancher {
  private readonly packing: Packing;
  private readonly preference: Preference;
  private readonly sweep: Sweep;
  private readonly cores: Cores;
  /** An item takes several decisions. It stays the choice while the search only descends. */
  private current: number = NONE;
  private nextDepth: number = 0;
  private readonly corner: Float64Array;

  constructor(store: Store, packing: Packing, preference: Preference) {
    this.packing = packing;
    this.preference = preference;
    this.sweep = new Sweep(packing);
    this.cores = new Cores(store, packing);
    this.corner = new Float64Array(packing.limits.length);
  }

  decide(store: Store, decision: Decision): boolean {
    const { items } = this.packing;
    this.cores.read(store);

    if (
      this.current === NONE ||
      store.depth !== this.nextDepth ||
      !isOpen(store, items[this.current])
    ) {
      this.current = this.choose(store);
    }
    if (this.current === NONE) return false;
    this.nextDepth = store.depth + 1;

    const item = items[this.current];
    const hasRoom = this.locate(store, this.current);
    if (!hasRoom && !store.isTrue(item.presence)) return decision.isTrue(opposite(item.presence));
    if (shape(store, decision, item)) return true;
    let axis = item.spans.length - 1;
    while (store.isFixed(item.spans[axis].start)) axis--;
    const { start } = item.spans[axis];
    return decision.towards(start, hasRoom ? this.sweep.found(axis) : store.min(start));
  }

  /** The item for the lowest corner, or else one that has no room left. */
  private choose(store: Store): number {
    const { sweep, corner } = this;
    const { order } = this.preference;
    let chosen = NONE;
    let bestFit = 0;
    sweep.work = 0;
    for (let i = 0, tried = 0; i < order.length && tried < MAX_CANDIDATES; i++) {
      const item = this.packing.items[order[i]];
      if (!isOpen(store, item)) continue;
      if (sweep.work > MAX_WORK) break;
      tried++;
      const top = corner.length - 1;
      if (chosen !== NONE && store.min(item.spans[top].start) > corner[top]) continue;
      if (!this.locate(store, order[i])) return order[i];
      const comparison = chosen === NONE ? -1 : this.compareWithCorner();
      if (comparison > 0) continue;
      for (let axis = 0; axis <= top; axis++) corner[axis] = sweep.found(axis);
      const fit = this.fitOf(store, item);
      if (comparison === 0 && fit <= bestFit) continue;
      chosen = order[i];
      bestFit = fit;
    }
    store.shouldPause(sweep.work >> 2);
    return chosen;
  }

  private locate(store: Store, item: number): boolean {
    const { sweep } = this;
    sweep.begin(store, item, 0, true);
    sweep.avoid(this.cores);
    return sweep.find(this.corner.length - 1);
  }

  private compareWithCorner(): number {
    let axis = this.corner.length - 1;
    while (axis > 0 && this.sweep.found(axis) === this.corner[axis]) axis--;
    return this.sweep.found(axis) - this.corner[axis];
  }

  /** Counts the far faces that touch a wall or a box, and the neighbours that end level with it. */
  private fitOf(store: Store, { spans }: Item): number {
    const { corner, cores } = this;
    const top = corner.length - 1;
    const roof = corner[top] + store.min(spans[top].size);
    let fit = corner[top] === store.max(spans[top].start) ? 1 : 0;
    for (let axis = 0; axis < top; axis++) {
      const end = corner[axis] + store.min(spans[axis].size);
      let isWedged = corner[axis] === store.max(spans[axis].start);
      for (let core = 0; core < cores.count; core++) {
        if (cores.end(core, top) <= corner[top] || cores.start(core, top) >= roof) continue;
        const isNext = cores.start(core, axis) === end;
        const touches = isNext || cores.end(core, axis) === corner[axis];
        if (touches && cores.end(core, top) === roof) fit++;
        isWedged ||= isNext;
      }
      if (isWedged) fit += 2;
    }
    return fit;
  }
}

function isOpen(store: Store, item: Item): boolean {
  if (store.isFalse(item.presence)) return false;
  const { spans } = item;
  for (let axis = 0; axis < spans.length; axis++) {
    if (!store.isFixed(spans[axis].start)) return true;
  }
  return !isShaped(store, item);
}
