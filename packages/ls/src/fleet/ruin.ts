import type { Random } from '@tutti-cp/solver';
import type { Nearest } from '../evaluation/nearest.js';
import { NONE } from './demands.js';
import type { Plan } from './plan.js';
import type { Side } from './side.js';
import { Subset } from './subset.js';

/** The chance that strings may be as long as their routes, without which long routes never merge; and their limit then. */
const SWEEPING = 0.1;
const MAX_SWEPT = 50;
/** Such a string is drawn from this many times its route, so that it often is all of it. */
const WHOLE = 1.3;
const MEAN_REMOVED = 10;
const MAX_STRING = 10;
/** The chance that two vehicles which differ change routes first. */
const EXCHANGE = 0.03;
/** The most stops that are offered again although they have been left out. */
const MAX_OFFERED = 10;

/**
 * Takes strings of stops out of routes that pass near one another (Christiaens and Vanden Berghe,
 * Transportation Science 54, 2020).
 */
export class Ruin {
  /** The stops that are to be placed. */
  readonly pool: Subset;
  private readonly plan: Plan;
  private readonly near: Nearest;
  private readonly side: Side | undefined;
  private readonly random: Random;
  private readonly ruined: Subset;
  private readonly isPinned: Uint8Array;
  private readonly string: number[] = [];

  constructor(plan: Plan, near: Nearest, side: Side | undefined, random: Random) {
    const { vehicles, points, nodes } = (this.plan = plan).layout;
    [this.near, this.side, this.random] = [near, side, random];
    this.pool = new Subset(nodes);
    this.ruined = new Subset(vehicles);
    this.isPinned = new Uint8Array(points);
    for (const point of plan.demands.pins.flat()) this.isPinned[point] = 1;
  }

  run(): void {
    const { plan, random, ruined, pool } = this;
    const { vehicleOf, sizes, missing, idle } = plan;
    const { vehicles, nodes } = plan.layout;
    const { width, nodes: neighbours } = this.near;
    const served = nodes - vehicles - missing.size - idle.size;
    const isSweeping = random.fraction() < SWEEPING;
    const longest = isSweeping
      ? MAX_SWEPT
      : Math.min(MAX_STRING, Math.max(1, served / Math.max(1, plan.used.size)));
    const centre = this.chooseCentre();
    let strings = 1 + random.below(isSweeping ? 2 : (4 * MEAN_REMOVED) / (1 + longest) - 1);
    let offers = idle.size > 0 ? 1 + random.below(MAX_OFFERED) : 0;
    pool.size = ruined.size = 0;
    for (let i = 0; i < Math.min(missing.size, MAX_OFFERED); i++)
      this.take(missing.members[missing.size > MAX_OFFERED ? random.below(missing.size) : i]);
    if (vehicleOf[centre] !== NONE && random.fraction() < EXCHANGE)
      this.exchange(vehicleOf[centre], random.below(vehicles));
    for (let rank = -1; rank < width && strings + offers > 0; rank++) {
      const stop = rank < 0 ? centre : vehicles + neighbours[(centre - vehicles) * width + rank];
      const vehicle = vehicleOf[stop];
      if (vehicle === NONE && offers > 0 && !pool.has(stop)) {
        offers--;
        this.take(stop);
      } else if (vehicle !== NONE && strings > 0 && ruined.add(vehicle)) {
        strings--;
        const length =
          1 + random.below(Math.min(longest, (isSweeping ? WHOLE : 1) * sizes[vehicle]));
        this.takeString(stop, Math.min(length, sizes[vehicle]));
      }
    }
    this.takePartners();
    this.clearBroken();
  }

  /** Takes all that is not pinned. */
  clear(vehicle: number): void {
    const { after, anchors, layout } = this.plan;
    while (anchors[vehicle] < layout.nodes && after[anchors[vehicle]] < layout.nodes)
      this.take(after[anchors[vehicle]]);
  }

  /** Without the triangle inequality, or with least levels, a route may not survive the loss of a stop. */
  clearBroken(): void {
    const { plan } = this;
    for (let i = 0; i < plan.touched.size; i++)
      if (!plan.settle(plan.touched.members[i])) this.clear(plan.touched.members[i]);
  }

  /** With the other stop of its pair. */
  take(stop: number): void {
    const { plan, pool } = this;
    if (this.isPinned[stop] === 1 || (!pool.add(stop) && plan.vehicleOf[stop] === NONE)) return;
    if (plan.vehicleOf[stop] !== NONE) plan.remove(stop);
    if (plan.demands.mates[stop] !== NONE) this.take(plan.demands.mates[stop]);
  }

  private chooseCentre(): number {
    const { plan, random, side } = this;
    const { missing, after, layout } = plan;
    if (missing.size > 0 && random.below(2) === 0)
      return missing.members[random.below(missing.size)];
    let culprit = side !== undefined && random.below(4) === 0 ? side.culprit() : NONE;
    if (culprit !== NONE && culprit < layout.vehicles)
      for (let left = 1 + random.below(plan.sizes[culprit]); left > 0; left--)
        culprit = after[culprit];
    return layout.isStop(culprit)
      ? culprit
      : layout.vehicles + random.below(layout.nodes - layout.vehicles);
  }

  /** Up to `length` stops around the given one; half the time, some in the middle stay. */
  private takeString(around: number, length: number): void {
    const { plan, random, string } = this;
    const { before, after, layout } = plan;
    const spare = plan.sizes[plan.vehicleOf[around]] - length;
    const kept = length > 1 && random.below(2) === 0 ? random.below(spare + 1) : 0;
    const firstKept = 1 + random.below(length - 1);
    let [first, last, count] = [around, around, 0];
    for (let [size, back] = [1, random.below(length + kept)]; size < length + kept; size++) {
      const goesBack = layout.isStop(before[first]) && (back-- > 0 || !layout.isStop(after[last]));
      if (goesBack) first = before[first];
      else last = after[last];
    }
    for (let place = 0, stop = first; place < length + kept; place++, stop = after[stop])
      if (place < firstKept || place >= firstKept + kept) string[count++] = stop;
    plan.steps += length + kept;
    for (let i = 0; i < count; i++) this.take(string[i]);
  }

  /** Stops that a side constraint ties together can seldom move alone. */
  private takePartners(): void {
    const { side, pool, random } = this;
    if (side === undefined || side.partners.size === 0 || random.below(2) === 0) return;
    for (let i = 0; i < pool.size && pool.size < 3 * MEAN_REMOVED; i++)
      for (const partner of side.partners.get(pool.members[i]) ?? []) this.take(partner);
  }

  private exchange(a: number, b: number): void {
    const { plan, side } = this;
    const { anchors, garage, after, demands } = plan;
    const isAlike = garage.types[a] === garage.types[b] && !side?.watches(a) && !side?.watches(b);
    if (a === b || isAlike || anchors[a] !== a || anchors[b] !== b) return;
    const routes = [b, a].map((vehicle: number): number[] => {
      const stops: number[] = [];
      while (after[vehicle] < plan.layout.nodes) plan.remove(stops[stops.push(after[vehicle]) - 1]);
      return stops;
    });
    for (const [i, vehicle] of [a, b].entries()) {
      for (const stop of routes[i].reverse()) plan.splice(vehicle, stop);
      for (const stop of routes[i]) if (!demands.allows(stop, vehicle)) this.take(stop);
    }
  }
}
