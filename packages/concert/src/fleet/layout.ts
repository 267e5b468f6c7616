import { remembering } from '../lists.js';
import type { DimensionArgs, FleetArgs } from './kind.js';
import { Travel, type TravelArgs } from './travel.js';

/**
 * The numbering of a fleet's points: the starts of the vehicles, the stops, and the vehicles' ends.
 * Starts and stops are also the nodes of one circuit, on which the routes lie in the order of their
 * vehicles, so that a route ends at the node of the next start. A stop that is left out is its own successor.
 */
export class Layout {
  readonly args: FleetArgs;
  readonly vehicles: number;
  readonly nodes: number;
  readonly points: number;
  readonly travels: readonly Travel[];
  /** For each point, as `Travel` numbers them. */
  readonly places: Int32Array;

  constructor(args: FleetArgs) {
    const { next, vehicles, travels, coordinates, places } = args;
    this.args = args;
    this.nodes = next.length;
    this.vehicles = next.length - vehicles.length;
    this.points = this.nodes + this.vehicles;
    this.travels = travels.map((each: TravelArgs): Travel => new Travel(each, coordinates));
    const nowhere = this.travels.at(0)?.count ?? 0;
    this.places = Int32Array.from(places, (place: number): number => (place < 0 ? nowhere : place));
  }

  isStop(point: number): boolean {
    return point >= this.vehicles && point < this.nodes;
  }

  /** The point that an arc into the node arrives at. */
  pointAt(node: number): number {
    const { vehicles } = this;
    return node >= vehicles ? node : this.nodes + ((node + vehicles - 1) % vehicles);
  }

  /** The opposite of `pointAt`. */
  nodeAt(point: number): number {
    return point < this.nodes ? point : (point - this.nodes + 1) % this.vehicles;
  }

  travelOf({ travels }: DimensionArgs, vehicle: number): Travel | undefined {
    return travels && this.travels[travels[vehicle]];
  }

  /** What the level changes by from one point to the next, without waiting. */
  step(dimension: DimensionArgs, vehicle: number, from: number, to: number): number {
    const { amounts, rate, waits } = dimension;
    const travel = this.travelOf(dimension, vehicle);
    const length = travel?.between(this.places[from], this.places[to]) ?? 0;
    const stop = waits ? from : to;
    return rate * length + (this.isStop(stop) ? amounts[stop - this.vehicles] : 0);
  }

  /** No route takes the level further down, and no further up, than this. */
  reach({ amounts, travels = [], rate }: DimensionArgs): [down: number, up: number] {
    const longest = travels.reduce(
      (most: number, each: number): number => Math.max(most, this.travels[each].longest),
      0,
    );
    const reach: [number, number] = [0, 0];
    for (const amount of [...amounts, rate * longest * (amounts.length + 1)])
      reach[Number(amount > 0)] += amount;
    return reach;
  }
}

export const layoutOf: (args: FleetArgs) => Layout = remembering(
  (args: FleetArgs): Layout => new Layout(args),
);
