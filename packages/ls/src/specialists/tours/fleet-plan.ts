export const UNSERVED = -1;

/** Vehicle routes as one linked circuit, in which each route starts at its vehicle's depot node. */
export class FleetPlan {
  readonly next: Int32Array;
  readonly previous: Int32Array;
  readonly vehicleOf: Int32Array;
  /** By vehicle: the capacity that is left, which is negative if it is overloaded, and its stops. */
  readonly room: Float64Array;
  readonly stops: Int32Array;
  private readonly capacities: readonly number[];
  private readonly demands: readonly number[];

  /** No customer is served at first. */
  constructor(capacities: readonly number[], demands: readonly number[]) {
    const vehicles = capacities.length;
    this.capacities = capacities;
    this.demands = demands;
    this.next = new Int32Array(demands.length);
    this.previous = new Int32Array(demands.length);
    this.vehicleOf = new Int32Array(demands.length);
    this.room = new Float64Array(vehicles);
    this.stops = new Int32Array(vehicles);
    this.load(this.next.map((_: number, node: number): number => (node + 1) % vehicles));
  }

  get overload(): number {
    let total = 0;
    for (let vehicle = 0; vehicle < this.room.length; vehicle++) {
      total -= Math.min(0, this.room[vehicle]);
    }
    return total;
  }

  /** Follows the successors from node 0. */
  load(successors: Int32Array): void {
    const vehicles = this.capacities.length;
    this.room.set(this.capacities);
    this.stops.fill(0);
    this.vehicleOf.fill(UNSERVED);
    for (let node = 0, vehicle = 0; this.vehicleOf[node] === UNSERVED; node = successors[node]) {
      if (node < vehicles) vehicle = node;
      else this.stops[vehicle]++;
      this.vehicleOf[node] = vehicle;
      this.room[vehicle] -= this.demands[node];
      this.link(node, successors[node]);
    }
  }

  copy(other: FleetPlan): void {
    this.next.set(other.next);
    this.previous.set(other.previous);
    this.vehicleOf.set(other.vehicleOf);
    this.room.set(other.room);
    this.stops.set(other.stops);
  }

  insertAfter(before: number, customer: number): void {
    const vehicle = (this.vehicleOf[customer] = this.vehicleOf[before]);
    this.room[vehicle] -= this.demands[customer];
    this.stops[vehicle]++;
    this.link(customer, this.next[before]);
    this.link(before, customer);
  }

  remove(customer: number): void {
    const vehicle = this.vehicleOf[customer];
    this.room[vehicle] += this.demands[customer];
    this.stops[vehicle]--;
    this.vehicleOf[customer] = UNSERVED;
    this.link(this.previous[customer], this.next[customer]);
  }

  /** Moves the vehicle's route along the circuit, to just before that of another. */
  moveRoute(vehicle: number, follower: number): void {
    let last = vehicle;
    while (this.next[last] >= this.capacities.length) last = this.next[last];
    if (vehicle === follower || this.next[last] === follower) return;
    this.link(this.previous[vehicle], this.next[last]);
    this.link(this.previous[follower], vehicle);
    this.link(last, follower);
  }

  private link(from: number, to: number): void {
    this.next[from] = to;
    this.previous[to] = from;
  }
}
