import type { IntVar, Model } from '@tutti-cp/concert';
import { totalOf } from '@tutti-cp/concert/structure';
import type { Random } from '@tutti-cp/solver';
import { WholeSpecialist } from '../remainder/whole-specialist.js';
import { STEPS_PER_UNIT } from '../specialists/specialist.js';
import type { TourSearch } from '../specialists/tours/tour-search.js';
import { NONE } from './demands.js';
import type { Hold } from './hold.js';
import type { RouteWalk } from './route-walk.js';
import type { Scribe } from './scribe.js';

/** Temperatures, against the median of what a change adds at a local optimum. */
const HOT = 0.5;
const COLD = 0.02;
const SAMPLES = 100;
/** The steps for each stop in the first round; how much longer each next one is, and the longest. */
const FIRST_ROUND = 30;
const GROWTH = 2;
const MAX_ROUND = 30_000;
/** A vehicle that costs this many times the first temperature is worth a try to do without, for this part of a round. */
const DEAR = 10;
const REDUCING = 0.5;
/** The steps between two changes of the prices. */
const TICK = 16;
/** The work of the search for tours between two looks at its best. */
const TOUR_SLICE = 40_000;
/** With more stops, a proof is out of reach, and the engine gets little of the work. */
const PROVABLE = 40;

/** The search for the routes of a fleet: annealing in ever longer rounds, each of which first tries to save vehicles. */
export class FleetSpecialist extends WholeSpecialist {
  readonly structure: string = 'routes of a fleet';
  private readonly walk: RouteWalk;
  private readonly scribe: Scribe;
  /** For one vehicle that nothing limits, a search that knows how to reverse a path. */
  private readonly tour: TourSearch | undefined;
  /** What the plan's cost lacks of the score. */
  private readonly offset: number;
  private unit: number = 1;
  private roundLength: number;

  constructor(
    model: Model,
    walk: RouteWalk,
    scribe: Scribe,
    tour: TourSearch | undefined,
    hint: ArrayLike<number>,
    random: Random,
  ) {
    super(model, walk.plan.tariff.form, walk.side?.remainder, hint, random);
    const { vehicles, nodes } = walk.plan.layout;
    const { fees, rest } = walk.plan.tariff.cost;
    [this.walk, this.scribe, this.tour] = [walk, scribe, tour];
    this.offset =
      totalOf([...fees.subarray(vehicles)]) + (walk.side === undefined ? rest.constant : 0);
    this.roundLength = FIRST_ROUND * (nodes - vehicles);
    if (nodes - vehicles > PROVABLE) this.outlook = 'nothing';
  }

  protected *search(): Generator<number, never> {
    const { walk, tour } = this;
    if (tour !== undefined) return yield* this.follow(tour);
    this.remainder?.walk.prices.reset(
      walk.plan.tariff.rates[0] * walk.plan.tariff.travels[0].longest + 1,
    );
    const isSound = yield* this.resume();
    while (!isSound) yield 1000;
    yield* this.sample();
    for (
      ;
      ;
      this.roundLength = Math.min(GROWTH * this.roundLength, MAX_ROUND * walk.plan.layout.nodes)
    ) {
      yield* this.reduce();
      const { plan } = walk;
      const length = this.roundLength;
      // With no vehicle to spare, the way from one plan to another may lead only through overload.
      if (plan.used.size === plan.layout.vehicles && this.score < Infinity)
        for (const hold of plan.holds) hold.soften(this.unit);
      for (let done = 0; done < length; done += TICK) {
        if (this.isAdopted) yield* this.resume();
        yield this.tick(this.unit * HOT * (COLD / HOT) ** (done / length));
      }
      if (this.score < Infinity) yield* this.resume();
    }
  }

  /** Goes back to the best solution, or else starts from the hint. */
  private *resume(): Generator<number, boolean> {
    this.isAdopted = false;
    const isSound = yield* this.walk.load(this.values.slice(), this.score < Infinity);
    if (isSound) this.note();
    return isSound;
  }

  /** Descends for a while, and learns what a change typically adds. */
  private *sample(): Generator<number, void> {
    const { walk } = this;
    const rises: number[] = [];
    for (let left = 20 * SAMPLES; left > 0 && rises.length < SAMPLES; left--) {
      if (walk.step(0, 0, true)) this.note();
      if (walk.rise > 0) rises.push(walk.rise);
      yield walk.takeSteps();
    }
    rises.sort((a: number, b: number): number => a - b);
    this.unit = rises.at(rises.length >> 1) ?? 1;
    this.remainder?.walk.prices.reset(this.unit);
  }

  /** Dissolves a short route, and looks for room for its stops in the others. If there is none, all is as it was. */
  private *reduce(): Generator<number, void> {
    const { walk } = this;
    const { plan, recreation } = walk;
    let left = REDUCING * this.roundLength;
    for (
      let vehicle = this.dispensable();
      vehicle !== NONE && left > 0;
      vehicle = this.dispensable()
    ) {
      recreation.maxVehicles = plan.used.size - 1;
      walk.dissolve(vehicle);
      for (; left > 0 && plan.missing.size > 0 && !this.isAdopted; left -= TICK)
        yield this.tick(this.unit * HOT);
      recreation.maxVehicles = Infinity;
      if (plan.missing.size > 0) return void (yield* this.resume());
    }
  }

  private dispensable(): number {
    const { plan, isFeasible } = this.walk;
    const { used, sizes, anchors, holds, tariff } = plan;
    const vehicles = [...used.members.subarray(0, used.size)];
    const roomOf = ({ room }: Hold): number =>
      totalOf(vehicles.map((each: number): number => room[each]));
    const spare = holds.map(roomOf);
    const isWorthATry = (vehicle: number): boolean =>
      anchors[vehicle] === vehicle &&
      tariff.cost.fees[vehicle] > DEAR * HOT * this.unit &&
      holds.every(({ capacities }: Hold, i: number): boolean => spare[i] >= capacities[vehicle]);
    const candidates = isFeasible && used.size > 1 ? vehicles.filter(isWorthATry) : [];
    candidates.sort((a: number, b: number): number => sizes[a] - sizes[b]);
    return candidates.at(this.random.below(Math.min(2, candidates.length))) ?? NONE;
  }

  /** Returns its small steps. */
  private tick(temperature: number): number {
    const { walk, random } = this;
    const { plan } = walk;
    for (let i = 0; i < TICK; i++) {
      const generosity =
        plan.idle.size > 0 && random.below(2) === 0
          ? this.unit / random.fraction() ** 2 - this.unit
          : 0;
      if (walk.step(-temperature * Math.log(1 - random.fraction()), generosity)) this.note();
      this.moveOthers(temperature);
    }
    this.remainder?.adapt(this.roundLength / TICK);
    return walk.takeSteps();
  }

  private *follow(tour: TourSearch): Generator<number, never> {
    const { walk, values } = this;
    const { next } = walk.plan.layout.args;
    for (let { records } = tour; ;) {
      yield STEPS_PER_UNIT * tour.run(TOUR_SLICE);
      if (tour.records === records) continue;
      ({ records } = tour);
      const proposal = values.slice();
      for (const [node, each] of next.entries()) proposal[(each as IntVar).index] = tour.best[node];
      yield* walk.load(proposal, true);
      this.note();
    }
  }

  /** Writes the plan down, if it is the best so far. */
  protected note(): void {
    const { walk, scribe } = this;
    const { plan, changed } = walk;
    const score =
      this.offset + plan.cost - plan.tariff.tieBreak * plan.length + (this.remainder?.cost ?? 0);
    if (!walk.isFeasible || !this.record(score)) return;
    for (let i = 0; i < plan.idle.size; i++) scribe.writeUnserved(plan.idle.members[i], this);
    while (changed.size > 0) scribe.writeRoute(changed.members[--changed.size], this);
    plan.steps += 2 * plan.idle.size;
  }
}
