import { type Constraint, kinds } from '@tutti-cp/concert';
import {
  ArcCosts,
  type Structure,
  type Tour,
  type TourSum,
  structureOf,
  tourHeuristics,
} from '@tutti-cp/concert/structure';
import { type Extraction, Random, type Work } from '@tutti-cp/solver';
import { Nearest } from '../evaluation/nearest.js';
import { type Setting, blindSetting, settingOf } from '../specialists/specialist.js';
import { FleetSearch } from '../specialists/tours/fleet-search.js';
import { Selection } from '../specialists/tours/selection.js';
import { SubtourSearch, meanWorth } from '../specialists/tours/subtour-search.js';
import { ThreeOpt } from '../specialists/tours/three-opt.js';
import { TourSearch } from '../specialists/tours/tour-search.js';
import type { TourWalk } from '../specialists/tours/tour-walk.js';

/** Fewer nodes leave no room for the moves, and exact search has no use for a heuristic on more. */
const MIN_NODES = 5;
const MAX_NODES_FOR_PROOFS = 2048;
const MAX_WARM_UP = 700_000;
const SLICE = 500;
/** The lengths of the lists of nearest nodes. Only some of a subtour's are on it. */
const NEIGHBOURS = { tour: 10, subtour: 24, fleet: 64 } as const;

/** For successors whose cost is a sum over their arcs. */
export function* tourSpecialist({ tours }: Structure, random: Random): Work<TourWalk | undefined> {
  const [tour] = tours;
  const places = tours.length > 0 && hasRoom(tour) ? tour.places : undefined;
  const cost = places && (yield* tour.cost());
  if (places === undefined || cost?.rest.terms.size !== 0) return undefined;
  const { definitions } = yield* tour.separation();
  const budget = yield* budgetBeside(cost, tour);
  const kept = [tour.constraint, budget?.isEquation === false && budget.source];
  const isAbsorbed = (each: Constraint): boolean =>
    kept.includes(each) || definitions.statements.limiting.has(each);
  const setting = yield* settingOf(definitions, places, isAbsorbed, true);
  return yield* searchOf(tour, cost, setting, random);
}

/** Gives exact search a heuristic for each tour that the objective prices; without one, a budget. */
export function offerTourHeuristics(extraction: Extraction): void {
  const { model, objective, tours } = structureOf(extraction.model, extraction);
  function* offer(tour: Tour): Work {
    const sum = objective === undefined ? (yield* tour.budgets()).at(0) : yield* tour.cost();
    if (sum?.isBroad !== true) return;
    const search = yield* searchOf(tour, sum, blindSetting(model), new Random(0));
    // A brancher cannot pause, so what a decent first tour takes is done here. A full tour takes little.
    const { count } = sum.costs;
    const least = search instanceof TourSearch ? 0 : Math.min(count ** 3, MAX_WARM_UP);
    const isWarm = (work: number): boolean =>
      work >= least && (search.bestCost < Infinity || 4 * work >= count ** 2);
    for (let work = 0; !isWarm(work);) {
      const done = search.run(SLICE);
      work += done;
      yield done;
    }
    extraction.state(tourHeuristics<Random>).set(tour, search);
  }
  for (const tour of tours.filter(hasRoom)) {
    if (tour.constraint.args.next.length <= MAX_NODES_FOR_PROOFS) extraction.inSteps(offer(tour));
  }
}

function hasRoom({ constraint, fleet }: Tour): boolean {
  const { length } = constraint.args.next;
  return length >= MIN_NODES && fleet?.capacities.length !== length;
}

function mayLeaveOut({ constraint }: Tour, costs: ArcCosts): boolean {
  const isOptional = (_: unknown, node: number): boolean => costs.of(node, node) < costs.forbidden;
  return constraint.kind === kinds.subCircuit && constraint.args.next.some(isOptional);
}

/** The limit that a choice of nodes keeps to: one on distances, if there is any. */
function* budgetBeside(sum: TourSum, tour: Tour): Work<TourSum | undefined> {
  const binds = (each: TourSum): boolean =>
    each !== sum && each.limit < each.costs.constant + each.costs.ceiling;
  const budgets = mayLeaveOut(tour, sum.costs) ? (yield* tour.budgets()).filter(binds) : [];
  return budgets.find(({ costs }: TourSum): boolean => !costs.ignoresOrder) ?? budgets.at(0);
}

function* searchOf(tour: Tour, sum: TourSum, setting: Setting, random: Random): Work<TourWalk> {
  const { costs } = sum;
  const { count, forbidden } = costs;
  const { fleet } = tour;
  if (fleet !== undefined) {
    const toCustomer = (from: number, to: number): number =>
      to < fleet.capacities.length ? forbidden : costs.of(from, to);
    const near = yield* Nearest.of(count, NEIGHBOURS.fleet, toCustomer);
    return new FleetSearch(setting, costs, near, fleet, random);
  }
  if (!mayLeaveOut(tour, costs)) {
    return new TourSearch(setting, yield* ThreeOpt.of(costs, NEIGHBOURS.tour), random);
  }
  const budget = yield* budgetBeside(sum, tour);
  const uses =
    budget?.costs ?? ((yield* ArcCosts.of(count, new Float64Array(count ** 2), 0)) as ArcCosts);
  const guide = costs.ignoresOrder && !uses.ignoresOrder ? uses : costs;
  const descent = yield* ThreeOpt.of(guide, NEIGHBOURS.subtour);
  const selection = new Selection(costs, uses, budget?.limit ?? 0, descent);
  const [worth, use] = [yield* meanWorth(costs), yield* meanWorth(uses)];
  return new SubtourSearch(setting, selection, worth, use, random);
}
