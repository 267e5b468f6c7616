import type { Range } from '@tutti-cp/concert';
import type { Random } from '@tutti-cp/solver';
import type { Nearest } from '../evaluation/nearest.js';
import { NONE } from './demands.js';
import { Scratch, headOf } from './gauge.js';
import type { Plan } from './plan.js';
import { Punctuality } from './punctuality.js';

/** In a route with more stops than this, only the places next to a stop's neighbours are tried at first. */
const LONG_ROUTE = 100;
/** The small steps that the cost of one place takes, and its check by one gauge. */
const PLACE_STEPS = 1;
const CHECK_STEPS = 6;

/** Where a stop goes, in which of its slots; and the same for the second stop of its pair, if that comes with it. */
export class Placement {
  cost: number = Infinity;
  before: number = NONE;
  slot: number = 0;
  between: number = NONE;
  secondSlot: number = 0;

  copy({ cost, before, slot, between, secondSlot }: Placement): void {
    this.cost = cost;
    this.before = before;
    this.slot = slot;
    this.between = between;
    this.secondSlot = secondSlot;
  }
}

/** Finds the cheapest place in one route for a stop, or for a pair. Each place is checked in constant time. */
export class Placing {
  /** The result of the last `find` that had one. */
  readonly found: Placement = new Placement();
  /** The chance that it overlooks a place. */
  blink: number = 0;
  /** By node, the windows on the clock that a stop may be given: its own, and parts of them worth waiting for. */
  readonly slots: readonly (readonly Range[])[];
  private readonly plan: Plan;
  private readonly near: Nearest;
  private readonly random: Random;
  /** What any place in the route costs. */
  private fee: number = 0;
  /** The costs between which a place is wanted. */
  private floor: number = -Infinity;
  private bar: number = Infinity;

  constructor(plan: Plan, near: Nearest, random: Random) {
    const { demands, tariff, clock } = (this.plan = plan);
    this.near = near;
    this.random = random;
    const slotsOf = (_: number, node: number): readonly Range[] => {
      const windows =
        clock === undefined ? [[0, 0] as Range] : demands.windows[demands.clock][node];
      const curves = tariff.cost.curves.get(node);
      const parts = (window: Range): Range[] =>
        Punctuality.turnsOf(curves ?? [], window).map((turn: number): Range => [turn, window[1]]);
      return curves === undefined ? windows : [...windows, ...windows.flatMap(parts)];
    };
    this.slots = Array.from(demands.mates, slotsOf);
  }

  /** Whether there is a place that costs more than `floor` and less than `bar`. `second` may be `NONE`. */
  find(vehicle: number, stop: number, second: number, floor: number, bar: number): boolean {
    const { plan } = this;
    const { demands, holds } = plan;
    plan.steps += 2;
    let fee = plan.sizes[vehicle] === 0 ? plan.tariff.cost.fees[vehicle] : 0;
    for (let i = 0; i < holds.length; i++) {
      const { sizes, price } = holds[i];
      const overload = holds[i].overload(
        vehicle,
        sizes[stop] + (second === NONE ? 0 : sizes[second]),
      );
      if (overload > 0 && (fee += price * overload) >= bar) return false;
    }
    if (!demands.allows(stop, vehicle) || (second !== NONE && !demands.allows(second, vehicle)))
      return false;
    if (plan.anchors[vehicle] >= plan.layout.nodes || !plan.settle(vehicle)) return false;
    this.fee = fee;
    this.floor = floor;
    this.bar = bar;
    const { length } = this.slots[stop];
    // Of two slots that cost the same, either may leave more room for others.
    const turn = length > 1 ? this.random.below(length) : 0;
    for (let i = 0; i < length; i++) {
      const slot = (i + turn) % length;
      this.choose(stop, slot);
      if (second !== NONE) this.scanPair(vehicle, stop, second, slot);
      else if (plan.sizes[vehicle] <= LONG_ROUTE || !this.scanNear(vehicle, stop, slot))
        this.scan(vehicle, stop, slot, plan.anchors[vehicle], plan.layout.nodes + vehicle);
    }
    return this.bar < bar;
  }

  apply({ before, slot, between, secondSlot }: Placement, stop: number, second: number): void {
    this.choose(stop, slot);
    this.plan.insert(before, stop);
    if (second === NONE) return;
    this.choose(second, secondSlot);
    this.plan.insert(between, second);
  }

  private choose(stop: number, slot: number): void {
    const { clock } = this.plan;
    if (clock === undefined) return;
    clock.opens[stop] = this.slots[stop][slot][0];
    clock.closes[stop] = this.slots[stop][slot][1];
  }

  /** Tries the places between the two points. */
  private scan(vehicle: number, stop: number, slot: number, from: number, until: number): void {
    const { plan, fee } = this;
    const { after, legs, clock, tariff } = plan;
    const { places } = plan.layout;
    const travel = tariff.travels[vehicle];
    const rate = tariff.rates[vehicle];
    const place = places[stop];
    const close = clock === undefined ? 0 : clock.closes[stop];
    const done = clock === undefined ? 0 : clock.opens[stop] + clock.leaving[stop];
    let out = travel.between(place, places[from]);
    let steps = 0;
    for (let before = from; before !== until; before = after[before], steps += PLACE_STEPS) {
      const into = travel.isSymmetric ? out : travel.between(places[before], place);
      out = travel.between(place, places[after[before]]);
      const cost = fee + rate * (into + out - legs[before]);
      if (cost >= this.bar) continue;
      if (clock !== undefined) {
        if (clock.earliestAfter(before) > close) break;
        if (clock.latestAt(after[before]) < done) continue;
      }
      if (!this.walkTo(vehicle, before, stop)) continue;
      const total = cost + this.surcharge(Scratch.Walk, vehicle, stop, stop, after[before]);
      this.consider(total, vehicle, before, stop, slot, NONE, NONE, 0);
    }
    plan.steps += steps;
  }

  /** Returns whether that is enough. With windows, the places that fit may all be far from the neighbours. */
  private scanNear(vehicle: number, stop: number, slot: number): boolean {
    const { plan, bar } = this;
    const { before, after, vehicleOf, anchors, layout } = plan;
    const { nodes, width } = this.near;
    if (anchors[vehicle] !== vehicle) return false;
    const first = (stop - layout.vehicles) * width;
    for (let at = first; at < first + width; at++) {
      const other = layout.vehicles + nodes[at];
      if (vehicleOf[other] === vehicle) this.scan(vehicle, stop, slot, before[other], after[other]);
    }
    const end = layout.nodes + vehicle;
    this.scan(vehicle, stop, slot, vehicle, after[vehicle]);
    this.scan(vehicle, stop, slot, before[end], end);
    plan.steps += width;
    return plan.clock === undefined ? this.bar < Infinity : this.bar < bar;
  }

  private scanPair(vehicle: number, first: number, second: number, slot: number): void {
    const { plan, fee } = this;
    const { after, legs, clock, tariff } = plan;
    const { places, nodes } = plan.layout;
    const travel = tariff.travels[vehicle];
    const rate = tariff.rates[vehicle];
    for (let before = plan.anchors[vehicle]; before < nodes; before = after[before]) {
      plan.steps += 2 * PLACE_STEPS;
      if (clock !== undefined) {
        if (clock.earliestAfter(before) > clock.closes[first]) break;
        if (clock.latestAt(after[before]) < clock.opens[first] + clock.leaving[first]) continue;
      }
      const leg = travel.between(places[first], places[after[before]]);
      const cost =
        fee + rate * (travel.between(places[before], places[first]) + leg - legs[before]);
      if (cost >= this.bar || !this.walkTo(vehicle, before, first)) continue;
      for (let between = first, next = after[before]; ; between = next, next = after[next]) {
        const detour =
          travel.between(places[between], places[second]) +
          travel.between(places[second], places[next]) -
          (between === first ? leg : legs[between]);
        const both = cost + rate * detour;
        for (let other = 0; both < this.bar && other < this.slots[second].length; other++) {
          this.choose(second, other);
          if (!this.visit(Scratch.Trial, Scratch.Walk, vehicle, between, second)) continue;
          const total = both + this.surcharge(Scratch.Trial, vehicle, second, first, next);
          this.consider(total, vehicle, before, first, slot, between, second, other);
        }
        if (next >= nodes || !this.visit(Scratch.Walk, Scratch.Walk, vehicle, between, next)) break;
        if (clock !== undefined && clock.earliestAfter(next) > this.lastCloseOf(second)) break;
      }
    }
  }

  private lastCloseOf(stop: number): number {
    const windows = this.plan.demands.windows[this.plan.demands.clock][stop];
    return windows.length === 0 ? -Infinity : windows[windows.length - 1][1];
  }

  private walkTo(vehicle: number, before: number, stop: number): boolean {
    return this.visit(Scratch.Walk, headOf(before), vehicle, before, stop);
  }

  private visit(
    into: number,
    segment: number,
    vehicle: number,
    from: number,
    stop: number,
  ): boolean {
    const { live } = this.plan;
    this.plan.steps += CHECK_STEPS * live.length;
    for (let i = 0; i < live.length; i++)
      if (!live[i].visit(into, segment, vehicle, from, stop)) return false;
    return true;
  }

  private surcharge(
    segment: number,
    vehicle: number,
    stop: number,
    other: number,
    next: number,
  ): number {
    const { live } = this.plan;
    let total = 0;
    for (let i = 0; i < live.length && total < Infinity; i++)
      total += live[i].surcharge(segment, vehicle, stop, other, next);
    return total;
  }

  private consider(
    cost: number,
    vehicle: number,
    before: number,
    stop: number,
    slot: number,
    between: number,
    second: number,
    secondSlot: number,
  ): void {
    const { found, plan } = this;
    if (cost >= this.bar || this.random.fraction() < this.blink) return;
    const total = cost + (plan.punctuality?.surcharge(vehicle, before, stop, between, second) ?? 0);
    if (plan.punctuality !== undefined) plan.steps += 3 * plan.sizes[vehicle];
    if (total <= this.floor || total >= this.bar) return;
    found.cost = this.bar = total;
    found.before = before;
    found.slot = slot;
    found.between = between;
    found.secondSlot = secondSlot;
  }
}
