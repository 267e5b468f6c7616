import type { Random, Work } from '@tutti-cp/solver';
import type { Nearest } from '../evaluation/nearest.js';
import { NONE } from './demands.js';
import type { Plan } from './plan.js';
import { Recreation } from './recreation.js';
import { Ruin } from './ruin.js';
import type { Scribe } from './scribe.js';
import type { Side } from './side.js';
import { Subset } from './subset.js';

/** The chance that an insertion overlooks a place. */
const BLINK = 0.01;
/** The small steps of an iteration besides those that the plan counts. */
const ITERATION_STEPS = 150;
/** The chance that all insertions ask the side, although it is content. */
const THOROUGHNESS = 0.25;
/** A small step of a plan, in those of other specialists. */
const STEP_WEIGHT = 2;
const MAX_DELAYS = 6;

/** Steps from plan to plan by ruin and recreation. */
export class RouteWalk {
  readonly plan: Plan;
  readonly side: Side | undefined;
  readonly recreation: Recreation;
  /** The routes that have changed since the caller last emptied this. */
  readonly changed: Subset;
  /** What the last step would have added to the energy; `NaN` unless it kept the vehicles and the stops served. */
  rise: number = NaN;
  private readonly ruin: Ruin;
  private readonly scribe: Scribe;
  private readonly random: Random;
  private readonly hasExtras: boolean;
  /** By node, the steps after which a stop has been missing. */
  private readonly absences: Float64Array;
  private readonly order: Subset;

  constructor(plan: Plan, scribe: Scribe, near: Nearest, side: Side | undefined, random: Random) {
    const { vehicles, nodes } = plan.layout;
    [this.plan, this.scribe, this.side, this.random] = [plan, scribe, side, random];
    this.ruin = new Ruin(plan, near, side, random);
    this.recreation = new Recreation(plan, near, side, random);
    this.changed = new Subset(vehicles);
    this.hasExtras = plan.hasExtras;
    this.absences = new Float64Array(nodes);
    this.order = new Subset(nodes);
  }

  get energy(): number {
    return this.plan.cost + this.plan.fine + (this.side?.energy ?? 0);
  }

  /** Whether the plan is a solution. */
  get isFeasible(): boolean {
    const { plan, side } = this;
    return (
      plan.missing.size === 0 &&
      plan.fine === 0 &&
      (side === undefined || side.network.violations.count === 0)
    );
  }

  /**
   * Starts afresh from the routes that the values have, as far as those are sound, and places the other
   * stops unless `isWhole`. Returns false if the pins themselves are not sound.
   */
  *load(values: ArrayLike<number>, isWhole: boolean): Work<boolean> {
    const { plan, ruin, side, recreation } = this;
    const { vehicles, nodes } = plan.layout;
    const { pins, mates, isSecond } = plan.demands;
    for (const hold of plan.holds) hold.price = Infinity;
    for (let stop = vehicles; stop < nodes; stop++)
      if (plan.vehicleOf[stop] !== NONE) plan.remove(stop);
    for (let vehicle = 0; vehicle < vehicles; vehicle++) {
      for (const point of pins[vehicle]) if (point < nodes) this.append(vehicle, point, values);
      plan.anchors[vehicle] = pins[vehicle].at(-1) ?? vehicle;
      if (!plan.settle(vehicle)) return false;
    }
    for (let vehicle = 0; vehicle < vehicles; vehicle++) {
      const stops = plan.anchors[vehicle] < nodes ? this.scribe.stopsOf(vehicle, values) : [];
      const isWanted = (stop: number): boolean =>
        plan.vehicleOf[stop] === NONE &&
        plan.demands.allows(stop, vehicle) &&
        (isSecond[stop] === 0 || plan.vehicleOf[mates[stop]] === vehicle);
      for (const stop of stops) if (isWanted(stop)) this.append(vehicle, stop, values);
      for (const stop of stops)
        if (mates[stop] !== NONE && plan.vehicleOf[mates[stop]] !== vehicle) ruin.take(stop);
      while (!plan.settle(vehicle)) ruin.take(plan.before[nodes + vehicle]);
      plan.touched.add(vehicle);
      yield this.takeSteps();
    }
    if (side !== undefined && isWhole) yield* side.remainder.walk.position.start(values);
    for (let stop = vehicles; stop < nodes; stop++)
      if (plan.vehicleOf[stop] === NONE) ruin.take(stop);
    this.follow();
    this.keep();
    if (isWhole) return true;
    const order = this.arranged();
    [recreation.placing.blink, recreation.isThorough, recreation.generosity] = [0, true, 0];
    for (let i = 0; i < order.size; i++) {
      if (plan.vehicleOf[order.members[i]] === NONE) recreation.place(order.members[i]);
      this.keep();
      yield this.takeSteps();
    }
    return true;
  }

  /** Leaves the stops of the route to be placed elsewhere. */
  dissolve(vehicle: number): void {
    this.ruin.pool.size = 0;
    this.ruin.clear(vehicle);
    this.ruin.clearBroken();
    this.follow();
    this.keep();
  }

  /**
   * Tries one change, and returns whether it has kept it: if it adds no more than `tolerance`. While stops
   * are missing, it prefers to miss those that have been missing least. Unless `isThorough`, it may give up early.
   */
  step(tolerance: number, generosity: number, isThorough: boolean = false): boolean {
    const { plan, side, recreation, random, absences, energy } = this;
    const { missing, penalties, used, idle } = plan;
    const wasMissing = missing.size;
    const wasUsed = used.size;
    const wasIdle = idle.size;
    const wasAbsent = this.absence();
    recreation.placing.blink = BLINK;
    recreation.generosity = generosity;
    recreation.isThorough =
      side !== undefined && (side.energy !== 0 || random.fraction() < THOROUGHNESS);
    this.ruin.run();
    let isAlive = this.follow();
    const { members, size } = this.arranged();
    // The most that placing the rest of the pool could gain.
    let hope = side === undefined && wasMissing === 0 && !isThorough ? 0 : Infinity;
    for (let i = 0; i < size; i++) hope += Math.max(0, penalties[members[i]]);
    for (let i = 0; i < size && isAlive; i++) {
      if (plan.vehicleOf[members[i]] === NONE)
        isAlive = recreation.place(members[i]) || wasMissing > 0;
      hope -= Math.max(0, penalties[members[i]]);
      isAlive &&= plan.cost + plan.fine - hope <= energy + tolerance;
    }
    isAlive &&= plan.settleAll() && this.mend();
    const rise = this.energy - energy;
    this.rise =
      isAlive &&
      wasUsed === used.size &&
      wasIdle === idle.size &&
      missing.size === wasMissing &&
      !side?.fine
        ? rise
        : NaN;
    const absence = isAlive ? this.absence() : Infinity;
    const isKept =
      isAlive &&
      (missing.size < wasMissing ||
        absence < wasAbsent ||
        (absence === wasAbsent && missing.size === wasMissing && rise <= tolerance));
    if (isKept) this.keep();
    else this.revert();
    for (let i = 0; i < missing.size; i++) absences[missing.members[i]]++;
    for (let i = 0; i < plan.holds.length; i++) plan.holds[i].adapt();
    plan.steps += ITERATION_STEPS + missing.size;
    return isKept;
  }

  /** The small steps since the last call. */
  takeSteps(): number {
    const { steps } = this.plan;
    this.plan.steps = 0;
    return STEP_WEIGHT * steps;
  }

  private append(vehicle: number, stop: number, values: ArrayLike<number>): void {
    const { plan, scribe, side } = this;
    const { clock, demands } = plan;
    const before = plan.before[plan.layout.nodes + vehicle];
    if (clock !== undefined) {
      const mayLinger = plan.tariff.cost.curves.has(stop) || side?.isWatched[stop] === 1;
      const windows = demands.windows[demands.clock][stop];
      const soonest = (): number => (
        plan.settle(vehicle),
        clock.earliestAfter(before) + clock.step(vehicle, before, stop) - clock.leaving[before]
      );
      const slot =
        scribe.slotOf(stop, before, values, mayLinger) ??
        (windows.length === 1
          ? windows[0]
          : windows.find(([, close]: readonly number[]): boolean => close >= soonest()));
      [clock.opens[stop], clock.closes[stop]] = slot ?? [1, 0];
    }
    plan.splice(before, stop);
  }

  private arranged(): Subset {
    const { order, side } = this;
    const { members, size } = this.ruin.pool;
    order.size = size;
    for (let i = 0; i < size; i++) {
      order.members[i] = members[i];
      if (side?.isWatched[members[i]] === 1) side.awaited.add(members[i]);
    }
    this.recreation.arrange(order);
    return order;
  }

  /** Tells the side of all changes since the last commit. */
  private follow(): boolean {
    const { plan, side } = this;
    const { members, size } = this.ruin.pool;
    if (side === undefined) return true;
    if (!plan.settleAll()) return false;
    for (let i = 0; i < size; i++)
      if (plan.vehicleOf[members[i]] === NONE) side.followUnserved(members[i]);
    for (let i = 0; i < plan.touched.size; i++) side.followRoute(plan.touched.members[i]);
    return side.propagate();
  }

  private mend(): boolean {
    const { side } = this;
    if (side === undefined) return true;
    side.awaited.size = 0;
    for (let left = MAX_DELAYS; left > 0 && side.fine > 0; left--) side.delay();
    return true;
  }

  private keep(): void {
    const { plan, changed } = this;
    plan.settleAll();
    for (let i = 0; i < plan.touched.size; i++) changed.add(plan.touched.members[i]);
    plan.commit();
    this.side?.network.commit();
  }

  private revert(): void {
    const { plan, side } = this;
    plan.undo(0);
    if (this.hasExtras) plan.settleAll();
    plan.commit();
    if (side === undefined) return;
    side.awaited.size = 0;
    side.network.undo();
  }

  private absence(): number {
    const { members, size } = this.plan.missing;
    let total = 0;
    for (let i = 0; i < size; i++) total += this.absences[members[i]];
    return total;
  }
}
