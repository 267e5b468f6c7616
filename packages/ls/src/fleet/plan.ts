import type { Layout } from '@tutti-cp/concert/planning';
import { type Demands, NONE } from './demands.js';
import { Garage } from './garage.js';
import { Gauge } from './gauge.js';
import { Hold } from './hold.js';
import { Punctuality } from './punctuality.js';
import { Subset } from './subset.js';
import type { Tariff } from './tariff.js';

/** An entry of the journal: a stop, the point that it was removed from behind or else `NONE`, and its window then. */
const enum Entry {
  Stop,
  Before,
  Open,
  Close,
  Size,
}

const enum State {
  Stale,
  Sound,
  Broken,
}

/** The small steps that bringing one gauge up to date takes for each point. */
const REFRESH_STEPS = 4;

/** Routes as linked lists of points, with their cost. All changes since the last commit can be undone. */
export class Plan {
  readonly demands: Demands;
  readonly tariff: Tariff;
  readonly layout: Layout;
  /** By point. `legs` are the lengths to the next, and 0 for an unused vehicle. */
  readonly after: Int32Array;
  readonly before: Int32Array;
  readonly vehicleOf: Int32Array;
  readonly legs: Float64Array;
  /** By vehicle: its stops, and the last of its pins, or else its start. */
  readonly sizes: Int32Array;
  readonly anchors: Int32Array;
  readonly used: Subset;
  readonly garage: Garage;
  /** The stops that are not served: those that must be, and the others. */
  readonly missing: Subset;
  readonly idle: Subset;
  /** The vehicles that have changed since the last commit. */
  readonly touched: Subset;
  /** One for each dimension. Those that are kept up to date are `live`, or are replaced by `holds`. */
  readonly gauges: readonly Gauge[];
  readonly live: Gauge[] = [];
  readonly holds: Hold[] = [];
  /** The gauge whose stops have a choice of windows, if it is live. */
  readonly clock: Gauge | undefined;
  readonly punctuality: Punctuality | undefined;
  /** By node, what it costs to leave an optional stop out. */
  readonly penalties: Float64Array;
  /** Of the routes as they were last settled, and of the stops that are left out; and the sum of `legs`. */
  cost: number = 0;
  length: number = 0;
  /** The length of the journal: what `undo` takes to come back here. */
  mark: number = 0;
  /** A measure of the work so far. */
  steps: number = 0;
  private readonly states: Uint8Array;
  /** By vehicle, the part of the cost that its gauges give. */
  private readonly extras: Float64Array;
  private readonly journal: number[] = [];

  /** No stop is served at first. With `needsClock`, times are kept even if nothing limits them. */
  constructor(demands: Demands, tariff: Tariff, needsClock: boolean) {
    const { layout, isRequired } = (this.demands = demands);
    const { vehicles, nodes, points } = (this.layout = layout);
    const { rates, fees, curves } = (this.tariff = tariff).cost;
    [this.after, this.before] = [new Int32Array(points), new Int32Array(points)];
    this.vehicleOf = new Int32Array(points).fill(NONE);
    this.legs = new Float64Array(points);
    this.sizes = new Int32Array(vehicles);
    this.anchors = Int32Array.from(this.sizes.keys());
    [this.used, this.touched] = [new Subset(vehicles), new Subset(vehicles)];
    [this.missing, this.idle] = [new Subset(nodes), new Subset(nodes)];
    this.states = new Uint8Array(vehicles);
    this.extras = new Float64Array(vehicles);
    this.penalties = fees.map((fee: number, node: number): number =>
      isRequired[node] ? 0 : 0 - fee,
    );
    this.gauges = rates.map(
      (each: Float64Array, i: number): Gauge => new Gauge(demands, i, each, this),
    );
    const clock = this.gauges[demands.clock];
    for (const gauge of this.gauges) {
      const isPriced =
        gauge.rates.some(Boolean) || (gauge === clock && (needsClock || curves.size > 0));
      if (!isPriced && gauge.isSlack(layout.reach(gauge.rules))) continue;
      const hold = Hold.of(gauge, layout);
      if (hold === undefined) this.live.push(gauge);
      else this.holds.push(hold);
    }
    this.clock = this.live.includes(clock) ? clock : undefined;
    this.punctuality =
      curves.size > 0 ? new Punctuality(clock, curves, this.after, nodes) : undefined;
    this.garage = new Garage(demands, tariff, this.gauges);
    for (let vehicle = 0; vehicle < vehicles; vehicle++) {
      this.vehicleOf[vehicle] = this.vehicleOf[nodes + vehicle] = vehicle;
      this.link(vehicle, vehicle, nodes + vehicle);
    }
    for (let stop = vehicles; stop < nodes; stop++) {
      (isRequired[stop] ? this.missing : this.idle).add(stop);
      this.cost += this.penalties[stop];
    }
  }

  /** Its window on the clock must have been chosen. */
  insert(before: number, stop: number): void {
    const vehicle = this.vehicleOf[before];
    const wasSound = this.states[vehicle] === State.Sound;
    this.splice(before, stop);
    if (wasSound) this.refresh(vehicle, stop, stop);
  }

  /** The same for one of many, which leaves the route stale. */
  splice(before: number, stop: number): void {
    this.note(stop, NONE, this.vehicleOf[before]);
    this.attach(before, stop);
  }

  remove(stop: number): void {
    this.note(stop, this.before[stop], this.vehicleOf[stop]);
    this.detach(stop);
  }

  /** Brings the gauges and the cost of a route up to date, and returns whether it breaks no rule. */
  settle(vehicle: number): boolean {
    if (this.states[vehicle] === State.Stale)
      this.refresh(vehicle, vehicle, this.layout.nodes + vehicle);
    return this.states[vehicle] === State.Sound;
  }

  /** The same for all that have been touched. */
  settleAll(): boolean {
    const { members, size } = this.touched;
    let isSound = true;
    for (let i = 0; i < size; i++) isSound = this.settle(members[i]) && isSound;
    return isSound;
  }

  /** The routes that it changes are stale then, and so is `cost` until they are settled. */
  undo(mark: number): void {
    const { journal, clock } = this;
    while (this.mark > mark) {
      const entry = (this.mark -= Entry.Size);
      const stop = journal[entry + Entry.Stop];
      if (journal[entry + Entry.Before] === NONE) this.detach(stop);
      else this.attach(journal[entry + Entry.Before], stop);
      if (clock === undefined) continue;
      clock.opens[stop] = journal[entry + Entry.Open];
      clock.closes[stop] = journal[entry + Entry.Close];
    }
  }

  commit(): void {
    this.mark = this.touched.size = 0;
  }

  /** Whether `cost` can change when a route is settled. */
  get hasExtras(): boolean {
    return (
      this.punctuality !== undefined ||
      this.live.some(({ rates }: Gauge): boolean => rates.some(Boolean))
    );
  }

  /** The price of all overload. */
  get fine(): number {
    const { holds } = this;
    let total = 0;
    for (let i = 0; i < holds.length; i++)
      if (holds[i].excess > 0) total += holds[i].price * holds[i].excess;
    return total;
  }

  private note(stop: number, before: number, vehicle: number): void {
    const { journal, clock, mark } = this;
    journal[mark + Entry.Stop] = stop;
    journal[mark + Entry.Before] = before;
    journal[mark + Entry.Open] = clock === undefined ? 0 : clock.opens[stop] | 0;
    journal[mark + Entry.Close] = clock === undefined ? 0 : clock.closes[stop] | 0;
    this.mark += Entry.Size;
    this.touched.add(vehicle);
  }

  private attach(before: number, stop: number): void {
    const vehicle = (this.vehicleOf[stop] = this.vehicleOf[before]);
    if (this.sizes[vehicle] === 0) {
      this.used.add(vehicle);
      this.garage.release(vehicle);
      this.cost += this.tariff.cost.fees[vehicle];
    }
    (this.demands.isRequired[stop] ? this.missing : this.idle).delete(stop);
    this.count(vehicle, stop, 1);
    this.link(vehicle, stop, this.after[before]);
    this.link(vehicle, before, stop);
  }

  private detach(stop: number): void {
    const vehicle = this.vehicleOf[stop];
    this.vehicleOf[stop] = NONE;
    (this.demands.isRequired[stop] ? this.missing : this.idle).add(stop);
    this.count(vehicle, stop, -1);
    this.setLeg(vehicle, stop, 0);
    this.link(vehicle, this.before[stop], this.after[stop]);
    if (this.sizes[vehicle] > 0) return;
    this.used.delete(vehicle);
    this.garage.park(vehicle);
    this.cost -= this.tariff.cost.fees[vehicle];
  }

  private count(vehicle: number, stop: number, sign: number): void {
    const { holds } = this;
    this.sizes[vehicle] += sign;
    this.cost -= sign * this.penalties[stop];
    this.states[vehicle] = State.Stale;
    this.steps += 8;
    for (let i = 0; i < holds.length; i++) holds[i].load(vehicle, sign * holds[i].sizes[stop]);
  }

  private link(vehicle: number, from: number, to: number): void {
    const { places } = this.layout;
    this.after[from] = to;
    this.before[to] = from;
    const isUsed = this.sizes[vehicle] > 0;
    this.setLeg(
      vehicle,
      from,
      isUsed ? this.tariff.travels[vehicle].between(places[from], places[to]) : 0,
    );
  }

  private setLeg(vehicle: number, from: number, length: number): void {
    const change = length - this.legs[from];
    this.legs[from] = length;
    this.length += change;
    this.cost += this.tariff.rates[vehicle] * change;
  }

  private refresh(vehicle: number, first: number, last: number): void {
    const { live, holds } = this;
    let isSound = true;
    let extra = 0;
    for (let i = 0; i < holds.length; i++)
      isSound &&= holds[i].room[vehicle] >= 0 || holds[i].price < Infinity;
    for (let i = 0; i < live.length; i++) {
      isSound = live[i].refresh(vehicle, first, last) && isSound;
      extra += live[i].rates[vehicle] * live[i].spans[vehicle];
    }
    if (this.punctuality !== undefined) extra += this.punctuality.costOf(vehicle);
    this.steps +=
      2 + (first === last ? 1 : 2) * REFRESH_STEPS * live.length * (this.sizes[vehicle] + 1);
    // The gauges of a broken route may hold anything, infinities too.
    this.cost += (isSound ? extra : 0) - this.extras[vehicle];
    this.extras[vehicle] = isSound ? extra : 0;
    this.states[vehicle] = isSound ? State.Sound : State.Broken;
  }
}
