import type { Layout } from '@tutti-cp/concert/planning';
import {
  type Brancher,
  type Decision,
  type Literal,
  type ReversibleInt,
  type Store,
  type View,
  opposite,
} from '@tutti-cp/solver';
import { NONE } from '../circuit/arcs.js';
import type { Chains } from '../circuit/chains.js';
import type { CostBound } from '../costs/cost-bound.js';
import type { Quantities, Quantity } from './quantities.js';

/**
 * Follows the bound on the cost, once that has a limit to work with. Otherwise it extends one route
 * after another by the stop that can be served soonest, and ends it when none fits.
 */
export class FleetBrancher implements Brancher {
  bound: CostBound | undefined = undefined;
  private readonly layout: Layout;
  private readonly next: readonly View[];
  private readonly quantities: Quantities;
  private readonly present: readonly Literal[];
  /** Where arcs have no literals, it alone knows which nodes have been entered. */
  private readonly chains: Chains | undefined;
  private readonly clock: Quantity | undefined;
  /** For the second stop of a pair, the first. */
  private readonly firsts: Int32Array;
  /** The node up to which the circuit is fixed, and its vehicle. */
  private readonly tail: ReversibleInt;
  private readonly vehicle: ReversibleInt;

  constructor(
    store: Store,
    layout: Layout,
    next: readonly View[],
    quantities: Quantities,
    present: readonly Literal[],
    chains: Chains | undefined,
  ) {
    this.layout = layout;
    this.next = next;
    this.quantities = quantities;
    this.present = present;
    this.chains = chains;
    this.clock = quantities.dimensions.find(({ rules }: Quantity): boolean => rules.waits);
    this.firsts = new Int32Array(layout.nodes).fill(NONE);
    for (const [first, second] of layout.args.pairs)
      this.firsts[layout.vehicles + second] = layout.vehicles + first;
    this.tail = store.reversibleInt(0);
    this.vehicle = store.reversibleInt(0);
  }

  decide(store: Store, decision: Decision): boolean {
    const { layout, next, clock } = this;
    if (this.bound?.decide(store, decision, false) === true) return true;
    while (this.vehicle.getValue() < layout.vehicles) {
      const tail = this.tail.getValue();
      // A time that stays open would send its falling maximum down the whole route at each step.
      const time = this.chains && clock?.levels[tail];
      if (time !== undefined && store.isTrue(this.present[tail]) && !store.isFixed(time))
        return decision.atMost(time, store.min(time));
      if (!next[tail].isFixed()) return this.extend(store, decision, tail);
      this.tail.setValue(next[tail].min());
      if (!layout.isStop(next[tail].min())) this.vehicle.setValue(this.vehicle.getValue() + 1);
    }
    const left = this.present.find(
      (each: Literal): boolean => !store.isTrue(each) && !store.isFalse(each),
    );
    return left !== undefined && decision.isTrue(opposite(left));
  }

  private extend(store: Store, decision: Decision, tail: number): boolean {
    const { layout, next } = this;
    const vehicle = this.vehicle.getValue();
    let head = layout.nodeAt(layout.nodes + vehicle);
    let soonest = Infinity;
    for (let stop = layout.vehicles; stop < layout.nodes; stop++) {
      const isEntered = (this.chains?.previous[stop].getValue() ?? NONE) !== NONE;
      if (stop === tail || isEntered || !next[tail].contains(stop)) continue;
      const time = this.timeAt(store, vehicle, tail, stop);
      if (time < soonest) [soonest, head] = [time, stop];
    }
    store.shouldPause(layout.nodes >> 1);
    const { variable } = next[tail];
    if (!next[tail].contains(head)) return decision.atMost(variable, store.min(variable));
    return decision.equal(variable, next[tail].inner(head));
  }

  /** `Infinity` if the bounds show that the stop cannot come next, or the vehicle could not go home from it. */
  private timeAt(store: Store, vehicle: number, tail: number, stop: number): number {
    const { layout, quantities } = this;
    const carriers = quantities.vehicle.levels;
    const first = this.firsts[stop];
    const end = layout.nodes + vehicle;
    if (!store.contains(carriers[stop], vehicle)) return Infinity;
    if (first !== NONE && first !== tail && !this.next[first].isFixed()) return Infinity;
    let time = 0;
    for (const quantity of quantities.dimensions) {
      const { rules, levels } = quantity;
      const [least, most] = rules.limits[vehicle];
      const step = layout.step(rules, vehicle, tail, stop);
      const level = Math.max(store.min(levels[tail]) + step, store.min(levels[stop]), least);
      const highest = rules.waits ? most : Math.min(most, store.max(levels[tail]) + step);
      if (level > Math.min(highest, store.max(levels[stop]))) return Infinity;
      if (rules.travels && level + layout.step(rules, vehicle, stop, end) > most) return Infinity;
      if (quantity === this.clock) time = level;
    }
    return time;
  }
}
