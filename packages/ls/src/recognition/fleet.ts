import type { Constraint, IntVar, Model, Range } from '@tutti-cp/concert';
import { type FleetArgs, type Role, planningKinds, readFleet } from '@tutti-cp/concert/planning';
import type { Structure } from '@tutti-cp/concert/structure';
import type { Measure, Random, Work } from '@tutti-cp/solver';
import { Nearest } from '../evaluation/nearest.js';
import { Demands, NONE } from '../fleet/demands.js';
import { FleetSpecialist } from '../fleet/fleet-specialist.js';
import type { Hold } from '../fleet/hold.js';
import { Plan } from '../fleet/plan.js';
import { RouteWalk } from '../fleet/route-walk.js';
import { Scribe } from '../fleet/scribe.js';
import { Side, unscaled } from '../fleet/side.js';
import { Tariff } from '../fleet/tariff.js';
import { Remainder } from '../remainder/remainder.js';
import { blindSetting } from '../specialists/specialist.js';
import { ThreeOpt, type TourCosts } from '../specialists/tours/three-opt.js';
import { TourSearch } from '../specialists/tours/tour-search.js';

const NEIGHBOURS = { fleet: 64, tour: 10 } as const;
/** From this many stops on, a plain tour is left to the search for tours. */
const LONG_TOUR = 30;

export function fleetIn({ conjuncts }: Structure): (Constraint & { args: FleetArgs }) | undefined {
  return conjuncts.find(planningKinds.fleet.matches);
}

/** `hint` has values by the variables' indices, with `NaN` for none. */
export function* fleetSpecialist(
  structure: Structure,
  measures: readonly Measure[],
  hint: ArrayLike<number>,
  random: Random,
): Work<FleetSpecialist | undefined> {
  const { model, conjuncts } = structure;
  const fleet = fleetIn(structure);
  if (fleet === undefined || fleet.args.vehicles.length === 0 || fleet.args.travels.length === 0)
    return undefined;
  const reading = readFleet(fleet.args);
  const { layout, roles } = reading;
  yield 4 * roles.size;
  if (!reading.isPlain) return undefined;
  const tariff = new Tariff(reading, model.objectives);
  if (!tariff.form.isExact) return undefined;
  const demands = yield* Demands.of(
    reading,
    conjuncts.filter((each: Constraint): boolean => each !== fleet),
  );
  const constraints = demands.others.map((each: Constraint): Constraint => unscaled(each, reading));
  const held = new Map<IntVar, Range>();
  for (const [variable, { of }] of roles as Map<IntVar, Role>) {
    const { min, max } = variable.domain;
    held.set(variable, [
      Math.min(min, of === 'vehicle' ? -1 : 0),
      Math.max(max, of === 'next' ? layout.nodes : 1),
    ]);
  }
  const remainder = yield* Remainder.of(
    model,
    { constraints, cost: tariff.cost.rest, held },
    measures,
    random,
  );
  if (remainder === 'too large') return undefined;
  const isTime = (variable: IntVar): boolean => roles.get(variable)?.of === reading.clock;
  const plan = new Plan(demands, tariff, [...(remainder?.variables ?? [])].some(isTime));
  yield 8 * roles.size;
  const side = remainder && new Side(plan, remainder, reading, random);
  for (const travel of layout.travels) yield* travel.tabulate();
  const tour = side === undefined ? yield* tourSearchFor(model, plan, random) : undefined;
  const near = yield* nearestIn(plan, layout.vehicles, tour === undefined ? NEIGHBOURS.fleet : 0);
  const scribe = new Scribe(plan, (): boolean => true);
  return new FleetSpecialist(
    model,
    new RouteWalk(plan, scribe, near, side, random),
    scribe,
    tour,
    hint,
    random,
  );
}

/** Among the nodes from `first` on, which it counts from 0. */
function nearestIn({ layout, tariff }: Plan, first: number, wanted: number): Work<Nearest> {
  const [travel] = tariff.travels;
  const places = layout.places.subarray(first, layout.nodes);
  const cost = (a: number, b: number): number =>
    (travel.between(places[a], places[b]) + travel.between(places[b], places[a])) / 2;
  const { positions } = travel;
  if (positions === undefined || wanted === 0) return Nearest.of(places.length, wanted, cost);
  return Nearest.inSpace(
    places.length,
    wanted,
    cost,
    (node: number, axis: number): number => positions[3 * places[node] + axis],
  );
}

function* tourSearchFor(model: Model, plan: Plan, random: Random): Work<TourSearch | undefined> {
  const { layout, demands, tariff, holds } = plan;
  const { places, nodes: count } = layout;
  const [travel] = tariff.travels;
  const fitsAll = ({ sizes, room }: Hold): boolean =>
    sizes.reduce((a: number, b: number): number => a + b) <= room[0];
  const isPlain =
    layout.vehicles === 1 &&
    count > LONG_TOUR &&
    plan.live.length === 0 &&
    plan.idle.size === 0 &&
    holds.every(fitsAll) &&
    demands.pins[0].length === 0 &&
    demands.mates.every((mate: number): boolean => mate === NONE) &&
    !demands.carriers.some(Boolean);
  const isSymmetric = travel.isSymmetric && places[0] === places[count] && places[0] < travel.count;
  if (!isPlain || (!isSymmetric && travel.positions !== undefined)) return undefined;
  const of = (from: number, to: number): number =>
    travel.between(places[from], places[to === 0 ? count : to]);
  const total = (successors: Int32Array): number =>
    successors.reduce((sum: number, to: number, from: number): number => sum + of(from, to), 0);
  const costs: TourCosts = { count, isSymmetric, forbidden: Infinity, of, total };
  const near = isSymmetric ? yield* nearestIn(plan, 0, NEIGHBOURS.tour) : undefined;
  return new TourSearch(
    blindSetting(model),
    yield* ThreeOpt.of(costs, NEIGHBOURS.tour, near),
    random,
  );
}
