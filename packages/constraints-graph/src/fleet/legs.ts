import type { Layout } from '@tutti-cp/concert/planning';
import {
  type Propagator,
  type Reason,
  type ReversibleInt,
  type Store,
  type Variable,
  type View,
  type Work,
  negated,
} from '@tutti-cp/solver';
import { NONE } from '../circuit/arcs.js';
import type { Quantity } from './quantities.js';

/** A run that has looked at this many legs goes on in steps. Most end sooner, and allocate nothing. */
const LONG_RUN = 5000;

/**
 * Along each leg that is fixed, the level at its head is that at its tail plus the step; or at least that,
 * where vehicles may wait. At a stop whose vehicle is fixed, it lies within that vehicle's limits.
 * It reads no arc that is still open, and so needs linear space.
 */
export class Legs implements Propagator {
  private readonly layout: Layout;
  private readonly next: readonly View[];
  /** The first is the vehicle. */
  private readonly quantities: readonly Quantity[];
  /** For each point, the node that is known to lead to it, or `NONE`. */
  private readonly previous: ReversibleInt[];
  /** The nodes whose legs need another look. After a failure it may hold some that do not. */
  private readonly pending: Int32Array;
  private readonly isPending: Uint8Array;
  private pendingCount: number = 0;

  constructor(
    store: Store,
    layout: Layout,
    next: readonly View[],
    quantities: readonly Quantity[],
  ) {
    this.layout = layout;
    this.next = next;
    this.quantities = quantities;
    this.previous = Array.from(layout.places, (): ReversibleInt => store.reversibleInt(NONE));
    this.pending = new Int32Array(layout.nodes);
    this.isPending = new Uint8Array(layout.nodes);
  }

  post(store: Store): void {
    for (let point = 0; point < this.layout.points; point++) {
      for (const { levels } of this.quantities) store.onBounds(levels[point], point);
      if (point < this.next.length) store.onFixed(this.next[point].variable, point);
      this.advise(store, point);
    }
  }

  advise(store: Store, point: number): boolean {
    const before = this.previous[point].getValue();
    if (before !== NONE) this.enlist(before);
    const isKnown =
      point < this.next.length &&
      (this.next[point].isFixed() || store.isFixed(this.quantities[0].levels[point]));
    if (isKnown) this.enlist(point);
    return isKnown || before !== NONE;
  }

  propagate(store: Store): boolean {
    for (let legs = 0; this.pendingCount > 0 && !store.failed; legs++) {
      if (legs > LONG_RUN) return store.inSteps(this.finish(store));
      this.visitNext(store);
    }
    return !store.failed;
  }

  private *finish(store: Store): Work<boolean> {
    while (this.pendingCount > 0 && !store.failed) {
      this.visitNext(store);
      yield this.quantities.length;
    }
    return !store.failed;
  }

  private enlist(node: number): void {
    if (this.isPending[node] === 0) this.pending[this.pendingCount++] = node;
    this.isPending[node] = 1;
  }

  private visitNext(store: Store): void {
    const { layout, quantities } = this;
    const tail = this.pending[--this.pendingCount];
    this.isPending[tail] = 0;
    const carrier = quantities[0].levels[tail];
    const vehicle = store.isFixed(carrier) ? store.min(carrier) : NONE;
    if (vehicle !== NONE && layout.isStop(tail)) this.limit(store, tail, vehicle);
    if (!this.next[tail].isFixed() || this.next[tail].min() === tail) return;
    const head = layout.pointAt(this.next[tail].min());
    const isUnused = !layout.isStop(tail) && !layout.isStop(head);
    this.previous[head].setValue(tail);
    for (let i = 0; i < (isUnused ? 1 : quantities.length); i++) {
      const { rules, levels, isUniform } = quantities[i];
      if (!isUniform && vehicle === NONE) continue;
      const step = layout.step(rules, Math.max(0, vehicle), tail, head);
      const [from, to] = [levels[tail], levels[head]];
      this.push(store, tail, isUniform, from, step, to);
      this.push(store, tail, isUniform, negated(to), step, negated(from));
      if (rules.waits) continue;
      this.push(store, tail, isUniform, to, 0 - step, from);
      this.push(store, tail, isUniform, negated(from), 0 - step, negated(to));
    }
  }

  /** `source + step <= target`, because of the leg from `tail`. */
  private push(
    store: Store,
    tail: number,
    isUniform: boolean,
    source: Variable,
    step: number,
    target: Variable,
  ): void {
    const least = store.min(source);
    if (least + step <= store.min(target) || store.failed) return;
    const { variable } = this.next[tail];
    const reason = store.reason().equal(variable, store.min(variable)).atLeast(source, least);
    store.setMin(target, least + step, (isUniform ? reason : this.onVehicle(reason, tail)).done());
  }

  private limit(store: Store, stop: number, vehicle: number): void {
    for (const { rules, levels } of this.quantities) {
      const [least, most] = rules.limits[vehicle];
      if (store.failed || (store.min(levels[stop]) >= least && store.max(levels[stop]) <= most))
        continue;
      const cause = this.onVehicle(store.reason(), stop).done();
      store.setMin(levels[stop], least, cause);
      store.setMax(levels[stop], most, cause);
    }
  }

  private onVehicle(reason: Reason, node: number): Reason {
    const carrier = this.quantities[0].levels[node];
    return reason.equal(carrier, reason.min(carrier));
  }
}
