import type { Range } from '@tutti-cp/concert';
import { sortByKeys } from '@tutti-cp/concert/structure';
import type { Random } from '@tutti-cp/solver';
import type { Nearest } from '../evaluation/nearest.js';
import { NONE } from './demands.js';
import { Placement, Placing } from './placing.js';
import type { Plan } from './plan.js';
import type { Side } from './side.js';
import { Subset } from './subset.js';

/** With more routes than this, a stop is tried in that many that pass nearest, and in the others only if it fits none. */
const MAX_ROUTES = 12;
const MAX_TYPES = 16;
/** The places in one route that a watched stop is tried in. */
const MAX_PROBES = 4;

/** Puts stops back, one after another, each where it adds least. */
export class Recreation {
  readonly placing: Placing;
  /** No vehicle is added to this many. */
  maxVehicles: number = Infinity;
  /** How much more than it is worth an optional stop may cost. Several may pay together where none does alone. */
  generosity: number = 0;
  /** Whether the side is asked about stops that it does not watch. */
  isThorough: boolean = true;
  private readonly plan: Plan;
  private readonly near: Nearest;
  private readonly side: Side | undefined;
  private readonly random: Random;
  /** Keys by node, each as often as it should be drawn. Without one, the order is random. */
  private readonly orders: readonly (Float64Array | undefined)[];
  private readonly best: Placement = new Placement();
  private readonly tried: Subset;

  constructor(plan: Plan, near: Nearest, side: Side | undefined, random: Random) {
    [this.plan, this.near, this.side, this.random] = [plan, near, side, random];
    this.placing = new Placing(plan, near, random);
    this.tried = new Subset(plan.layout.vehicles);
    this.orders = ordersFor(plan, this.placing);
  }

  /** Puts the pool in one of several orders. */
  arrange({ members, size }: Subset): void {
    const { random, orders } = this;
    for (let i = size - 1; i > 0; i--) {
      const other = random.below(i + 1);
      const stop = members[i];
      members[i] = members[other];
      members[other] = stop;
    }
    const keys = orders[random.below(orders.length)];
    if (keys !== undefined) sortByKeys(members, size, keys);
  }

  /** Places a stop that is not served, and its pair with it. Returns false if it must be served, and is not. */
  place(stop: number): boolean {
    const { plan, best, side, tried } = this;
    const { mates, isSecond, isRequired } = plan.demands;
    const isAlone = mates[stop] === NONE || plan.vehicleOf[mates[stop]] !== NONE;
    const first = isAlone || isSecond[stop] === 0 ? stop : mates[stop];
    const second = isAlone ? NONE : mates[first];
    side?.awaited.delete(first);
    if (second !== NONE) side?.awaited.delete(second);
    const worth = plan.penalties[first] + (isAlone ? 0 : plan.penalties[second]);
    best.cost = isRequired[first] ? Infinity : worth + this.generosity;
    best.before = NONE;
    tried.size = 0;
    this.tryNear(first, second);
    if (best.before === NONE && isRequired[first]) this.tryAll(first, second, Infinity);
    if (best.before === NONE) return isRequired[first] === 0;
    this.placing.apply(best, first, second);
    if (side === undefined) return true;
    const vehicle = plan.vehicleOf[first];
    if (!side.watches(vehicle)) return true;
    side.followRoute(vehicle);
    return side.propagate();
  }

  private tryNear(first: number, second: number): void {
    const { plan, tried } = this;
    const { vehicleOf, layout } = plan;
    const { width, nodes } = this.near;
    for (const partner of this.side?.partners.get(first) ?? NOBODY)
      this.tryIn(vehicleOf[partner], first, second);
    let at = (first - layout.vehicles) * width;
    const wanted = Math.min(plan.used.size, MAX_ROUTES);
    // Even where all are tried, a near route comes first, since its cost rules most others out.
    for (
      const end = at + width;
      at < end && tried.size < (plan.used.size > wanted ? wanted : 1);
      at++
    )
      this.tryIn(vehicleOf[layout.vehicles + nodes[at]], first, second);
    plan.steps += (at % width) >> 1;
    if (plan.used.size <= wanted) this.tryAll(first, second, MAX_TYPES);
    else this.tryUnused(first, second, MAX_TYPES);
  }

  private tryAll(first: number, second: number, types: number): void {
    const { used } = this.plan;
    for (let i = 0; i < used.size; i++) this.tryIn(used.members[i], first, second);
    this.tryUnused(first, second, types);
  }

  private tryUnused(first: number, second: number, types: number): void {
    const { garage, used } = this.plan;
    const { typeCount } = garage;
    if (used.size >= this.maxVehicles) return;
    const turn = typeCount > 1 ? this.random.below(typeCount) : 0;
    for (let i = 0, left = types; i < typeCount && left > 0; i++) {
      const vehicle = garage.pick((i + turn) % typeCount, this.side && this.random);
      if (vehicle !== NONE) left--;
      this.tryIn(vehicle, first, second);
    }
  }

  private tryIn(vehicle: number, first: number, second: number): void {
    const { placing, best, side } = this;
    if (vehicle === NONE || !this.tried.add(vehicle)) return;
    const isWatched =
      side !== undefined && (side.isWatched[first] === 1 || side.isWatched[second] === 1);
    if (side !== undefined && (isWatched || (this.isThorough && side.watches(vehicle))))
      this.probe(side, vehicle, first, second, isWatched ? MAX_PROBES : 1);
    else if (placing.find(vehicle, first, second, -Infinity, best.cost)) best.copy(placing.found);
  }

  /** Tries the cheapest places for real, to see what the side adds. That could be less than nothing. */
  private probe(side: Side, vehicle: number, first: number, second: number, probes: number): void {
    const { plan, placing, best } = this;
    const { found } = placing;
    const { energy, fine, network } = side;
    const hope = probes > 1 && network.cost !== 0 ? Infinity : fine;
    for (let [left, floor] = [probes, -Infinity]; left > 0; left--, floor = found.cost) {
      if (!placing.find(vehicle, first, second, floor, best.cost + hope)) return;
      const [{ mark }, cellMark] = [plan, network.cells.mark];
      placing.apply(found, first, second);
      side.followRoute(vehicle);
      const cost = side.propagate() ? found.cost + side.energy - energy : Infinity;
      plan.undo(mark);
      network.undo(cellMark);
      if (cost < best.cost) {
        best.copy(found);
        best.cost = cost;
      }
    }
  }
}

const NOBODY: readonly number[] = [];

/** Large loads, far stops and narrow windows are hardest to place late. */
function ordersFor(
  { layout, tariff, gauges, clock, penalties }: Plan,
  { slots }: Placing,
): (Float64Array | undefined)[] {
  const { places } = layout;
  const keysBy = (key: (node: number) => number): Float64Array =>
    penalties.map((_: number, node: number): number => key(node));
  const remoteness = (node: number): number => tariff.travels[0].between(places[0], places[node]);
  const size = (node: number): number =>
    gauges.reduce(
      (total: number, { entering, ceilings }: (typeof gauges)[0]): number =>
        total + Math.abs(entering[node]) / (1 + Math.abs(ceilings[0])),
      0,
    );
  const window = (node: number): Range => slots[node].at(0) ?? [0, 0];
  const [large, far] = [size, remoteness].map((key: (node: number) => number): Float64Array =>
    keysBy((node: number): number => -key(node)),
  );
  const orders = [
    undefined,
    undefined,
    undefined,
    undefined,
    large,
    large,
    large,
    large,
    far,
    far,
    keysBy(remoteness),
  ];
  if (penalties.subarray(layout.vehicles).some(Boolean))
    orders.push(...new Array(4).fill(keysBy((node: number): number => -penalties[node])));
  if (clock === undefined) return orders;
  const narrow = keysBy((node: number): number => window(node)[1] - window(node)[0]);
  return [
    ...orders,
    narrow,
    narrow,
    keysBy((node: number): number => window(node)[0]),
    keysBy((node: number): number => -window(node)[1]),
  ];
}
