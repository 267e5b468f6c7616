import type { TourIndex } from './tour-index.js';

const NO_VEHICLE = -1;

/** Checks the capacities of routes that are pieced together from paths of feasible routes. */
export class FleetLoads {
  private readonly tour: TourIndex;
  private readonly capacities: readonly number[];
  private readonly demands: readonly number[];
  /** By position: the demands before it, and the depots at or after it and at or before it. */
  private readonly before: Float64Array;
  private readonly nextDepot: Int32Array;
  private readonly lastDepot: Int32Array;

  constructor(tour: TourIndex, capacities: readonly number[], demands: readonly number[]) {
    this.tour = tour;
    this.capacities = capacities;
    this.demands = demands;
    this.before = new Float64Array(demands.length + 1);
    this.nextDepot = new Int32Array(demands.length);
    this.lastDepot = new Int32Array(demands.length);
  }

  /** Follows the tour, which starts at a depot. Returns whether all loads fit. */
  rebuild(): boolean {
    const { order, length } = this.tour;
    const { before, capacities } = this;
    let fits = true;
    for (let at = 0, depot = 0; at < length; at++) {
      if (order[at] < capacities.length) depot = at;
      this.lastDepot[at] = depot;
      before[at + 1] = before[at] + this.demands[order[at]];
      fits &&= before[at + 1] - before[depot] <= capacities[order[depot]];
    }
    for (let at = length - 1, depot = length; at >= 0; at--) {
      if (order[at] < capacities.length) depot = at;
      this.nextDepot[at] = depot;
    }
    return fits;
  }

  /** Whether the loads fit on the circuit made of the paths from `firsts[i]` to `lasts[i]`. */
  fit(firsts: Int32Array, lasts: Int32Array, count: number): boolean {
    const { before } = this;
    const { order, position, length } = this.tour;
    let vehicle = NO_VEHICLE;
    let load = 0;
    // The second round completes the route that the first began in the middle of.
    for (let i = 0; i < 2 * count; i++) {
      const first = position[firsts[i % count]];
      const last = position[lasts[i % count]];
      const depot = this.nextDepot[first];
      if (depot > (last < first ? last + length : last)) {
        load += before[last + 1] - before[first];
        continue;
      }
      load += before[depot] - before[first];
      if (vehicle !== NO_VEHICLE && load > this.capacities[vehicle]) return false;
      vehicle = order[this.lastDepot[last]];
      load = before[last + 1] - before[this.lastDepot[last]];
    }
    return true;
  }
}
