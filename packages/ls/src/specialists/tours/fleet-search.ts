import type { Fleet } from '@tutti-cp/concert';
import type { ArcCosts } from '@tutti-cp/concert/structure';
import type { Random } from '@tutti-cp/solver';
import type { Nearest } from '../../evaluation/nearest.js';
import type { Setting } from '../specialist.js';
import { Cooling } from './cooling.js';
import { FleetPlan, UNSERVED } from './fleet-plan.js';
import { TourWalk } from './tour-walk.js';

const MEAN_REMOVED = 10;
const MAX_STRING = 10;
/** The chance that an insertion overlooks a place. */
const BLINK = 0.02;
/** The chance that an iteration also changes the order of the routes. */
const REORDERING = 0.05;
/** Temperatures in units of `Nearest.scale`, and the iterations a node in the first round. */
const HOT = 1.5;
const COLD = 0.05;
const FIRST_ROUND = 100;
/** In first rounds: the time that two rounds take. */
const WARM_UP = 2.5;
/** The factor by which each iteration moves the price of overload, up or down. */
const PRICE_STEP = 1.002;
const PRICE_RANGE = 1e6;

/**
 * Vehicle routes: remove strings of customers near one another, and insert them greedily, under
 * annealing (Christiaens and Vanden Berghe, Transportation Science 54, 2020). The fleet is fixed and
 * may be tight, so overload is allowed at a price that keeps about half of the states feasible.
 */
export class FleetSearch extends TourWalk<ArcCosts> {
  readonly structure: string = 'routes of a fleet, with costs on their arcs';
  private readonly vehicles: number;
  private readonly demands: readonly number[];
  private readonly near: Nearest;
  private readonly cooling: Cooling;
  private readonly current: FleetPlan;
  private readonly trial: FleetPlan;
  private cost: number = Infinity;
  private readonly firstPrice: number;
  private price: number;
  private readonly removed: number[] = [];
  private readonly isRuined: Uint8Array;
  /** The orders in which removed customers may return. */
  private readonly orders: readonly ((a: number, b: number) => number)[];

  /** `near` lists customers only. */
  constructor(
    setting: Setting,

    costs: ArcCosts,
    near: Nearest,
    { capacities, demands }: Fleet,
    random: Random,
  ) {
    super(setting, costs, random);
    const vehicles = (this.vehicles = capacities.length);
    this.demands = demands;
    this.near = near;
    const scale = near.scale(costs);
    this.cooling = new Cooling(HOT * scale, COLD * scale, FIRST_ROUND * costs.count);
    this.warmUp = WARM_UP * FIRST_ROUND * costs.count * 2 * MEAN_REMOVED * costs.count;
    this.current = new FleetPlan(capacities, demands);
    this.trial = new FleetPlan(capacities, demands);
    const demand = demands.reduce((a: number, b: number): number => a + b, 1);
    this.price = this.firstPrice = (10 * scale * costs.count) / demand;
    this.isRuined = new Uint8Array(vehicles);
    const byDemand = (a: number, b: number): number => demands[b] - demands[a];
    const farFirst = (a: number, b: number): number => costs.of(0, b) - costs.of(0, a);
    const nearFirst = (a: number, b: number): number => farFirst(b, a);
    this.orders = [byDemand, byDemand, byDemand, byDemand, farFirst, farFirst, nearFirst];
  }

  protected *search(): Generator<number, never> {
    const { current, trial, removed, random, costs } = this;
    for (;;) {
      trial.copy(current);
      removed.length = 0;
      if (this.cost < Infinity) this.ruin();
      else for (let node = this.vehicles; node < costs.count; node++) removed.push(node);
      random.shuffle(removed);
      // In about a third of the cases they return in random order.
      const order = this.orders.at(random.below(this.orders.length + 4));
      if (order !== undefined) removed.sort(order);
      for (let i = 0; i < removed.length; i++) {
        this.insert(removed[i]);
        yield 2 * costs.count;
      }
      this.judge();
      yield 200 + 2 * costs.count;
    }
  }

  private judge(): void {
    const { current, trial, random, costs } = this;
    const cost = costs.total(trial.next);
    const { overload } = trial;
    const worsening = cost - this.cost + this.price * (overload - current.overload);
    if (this.accepts(overload > 0 ? Infinity : cost, worsening <= this.cooling.tolerance(random))) {
      current.copy(trial);
      this.cost = cost;
    }
    this.cooling.tick();
    this.price =
      current.overload > 0
        ? Math.min(this.price * PRICE_STEP, this.firstPrice * PRICE_RANGE)
        : Math.max(this.price / PRICE_STEP, this.firstPrice / PRICE_RANGE);
  }

  protected writeSuccessors(successors: Int32Array): void {
    successors.set(this.trial.next);
  }

  protected resume(successors: Int32Array, afresh: boolean): void {
    this.current.load(successors);
    this.cost = this.costs.total(successors);
    if (afresh) this.cooling.reset();
  }

  private ruin(): void {
    const { trial, random, vehicles, isRuined } = this;
    const { width, nodes } = this.near;
    const customers = this.costs.count - vehicles;
    let used = 0;
    for (let vehicle = 0; vehicle < vehicles; vehicle++) used += Math.sign(trial.stops[vehicle]);
    const longest = Math.min(MAX_STRING, customers / used);
    let strings = 1 + random.below((4 * MEAN_REMOVED) / (1 + longest) - 1);
    const centre = vehicles + random.below(customers);
    // The depot nodes may differ in cost, so it can matter at which one a route ends.
    if (random.fraction() < REORDERING)
      trial.moveRoute(random.below(vehicles), random.below(vehicles));
    isRuined.fill(0);
    for (let rank = -1; rank < width && strings > 0; rank++) {
      const node = rank < 0 ? centre : nodes[centre * width + rank];
      const vehicle = trial.vehicleOf[node];
      if (node < vehicles || vehicle === UNSERVED || isRuined[vehicle] === 1) continue;
      isRuined[vehicle] = 1;
      strings--;
      this.removeString(node, 1 + random.below(Math.min(trial.stops[vehicle], longest)));
    }
  }

  /** Removes up to `length` customers around the node; half the time, some in the middle stay. */
  private removeString(around: number, length: number): void {
    const { trial, random, vehicles } = this;
    const spare = trial.stops[trial.vehicleOf[around]] - length;
    const kept = length > 1 && random.below(2) === 0 ? random.below(spare + 1) : 0;
    const firstKept = 1 + random.below(length - 1);
    let node = around;
    for (
      let back = random.below(length + kept);
      back > 0 && trial.previous[node] >= vehicles;
      back--
    ) {
      node = trial.previous[node];
    }
    for (let place = 0; place < length + kept && node >= vehicles; place++) {
      const next = trial.next[node];
      if (place < firstKept || place >= firstKept + kept) {
        trial.remove(node);
        this.removed.push(node);
      }
      node = next;
    }
  }

  private insert(customer: number): void {
    const { next, room } = this.trial;
    const demand = this.demands[customer];
    let best = 0;
    let least = Infinity;
    for (let vehicle = 0; vehicle < this.vehicles; vehicle++) {
      const fine = this.price * Math.max(0, demand - Math.max(0, room[vehicle]));
      if (fine >= least) continue;
      let before = vehicle;
      do {
        const added = fine + this.costs.detour(before, customer, next[before]);
        if (added < least && this.random.fraction() >= BLINK) {
          least = added;
          best = before;
        }
        before = next[before];
      } while (before >= this.vehicles);
    }
    this.trial.insertAfter(best, customer);
  }
}
