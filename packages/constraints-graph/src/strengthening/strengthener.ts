import { MAX_VALUE } from '@tutti-cp/concert';
import {
  type Structure,
  type TourSum,
  structureOf,
  tourHeuristics,
} from '@tutti-cp/concert/structure';
import {
  type Extraction,
  OverflowError,
  type Random,
  type Work,
  reachesLevel,
} from '@tutti-cp/solver';
import { type Tour, postedTours } from '../circuit/circuit.js';
import { type Budget, limitOf, viewOfLimit } from '../costs/budgets.js';
import { CostBound, type Relaxation } from '../costs/cost-bound.js';
import { costMatrix } from '../costs/cost-matrix.js';
import { CuttingPlanes } from '../cutting-planes/cutting-planes.js';
import { splitEdges, undirectedEdges } from '../held-karp/edges.js';
import { HeldKarp } from '../held-karp/held-karp.js';
import { TourBrancher } from './tour-brancher.js';

/** Costs are kept as full matrices, so a larger tour is left alone. */
const MAX_NODES = 2048;
/** On larger graphs the relaxations would take much memory and time, and still prove nothing. */
const MAX_ARCS_FOR_TREES = 300_000;
const MAX_NODES_FOR_CUTS = 256;

/** What has been added for a tour so far. */
interface Additions {
  readonly bounds: Map<TourSum['source'], CostBound | undefined>;
  brancher?: TourBrancher;
}

function additionsByTour(): Map<Tour, Additions> {
  return new Map();
}

/** Gives each tour whose arcs have costs a bound on them, and a brancher that seeks cheap tours. */
export function strengthenTours(extraction: Extraction): void {
  if (extraction.state(postedTours).length > 0) extraction.inSteps(strengthenAll(extraction));
}

function* strengthenAll(extraction: Extraction): Work {
  const structure = structureOf(extraction.model, extraction);
  const state = extraction.state(additionsByTour);
  for (const tour of extraction.state(postedTours)) {
    if (tour.arcs.nodeCount < 3 || tour.arcs.nodeCount > MAX_NODES) continue;
    const additions = state.get(tour) ?? { bounds: new Map() };
    state.set(tour, additions);
    try {
      yield* strengthen(extraction, structure, tour, additions);
    } catch (error) {
      // All of this is redundant, so numbers too large for it are no reason to refuse the model.
      if (!(error instanceof OverflowError)) throw error;
    }
  }
}

function* strengthen(
  extraction: Extraction,
  structure: Structure,
  tour: Tour,
  additions: Additions,
): Work {
  const { store } = extraction;
  const { bounds } = additions;
  const known = structure.tourOver(tour.next);
  const cost = yield* known.cost();
  const sums = [...(cost?.isBroad === true ? [cost] : []), ...(yield* known.budgets())];
  additions.brancher?.aim(undefined);
  for (const sum of sums) {
    if (bounds.has(sum.source)) continue;
    bounds.set(sum.source, undefined);
    const bound = yield* boundOn(extraction, tour, sum, sums);
    if (bound !== undefined) yield* bound.install(store);
    bounds.set(sum.source, bound);
  }
  // With an objective that is about something else, a cheap tour may be the wrong one to look for.
  const [main] = sums;
  if (main === undefined || (structure.objective !== undefined && main !== cost)) return;
  const limit = limitOf(extraction, main).addConstant(main.costs.constant);
  if (additions.brancher === undefined) {
    additions.brancher = new TourBrancher(
      store,
      tour.arcs,
      extraction.state(tourHeuristics<Random>),
    );
    extraction.suggestBrancher(additions.brancher);
  }
  additions.brancher.aim({ tour: known, costs: main.costs, limit, bound: bounds.get(main.source) });
}

/** The relaxation that suits the tour, with `sum` as its cost. It is still to be installed. */
export function* boundOn(
  extraction: Extraction,
  tour: Tour,
  sum: TourSum,
  sums: readonly TourSum[],
): Work<CostBound | undefined> {
  const { store } = extraction;
  const { arcs, level, fleet } = tour;
  const needsCuts = !arcs.visitsAll(store) || (fleet !== undefined && fleet.capacities.length > 1);
  // One linear program takes all the sums.
  const fits = needsCuts
    ? sum === sums[0] && arcs.nodeCount <= MAX_NODES_FOR_CUTS
    : arcs.literals.length <= MAX_ARCS_FOR_TREES;
  if (!fits || !reachesLevel(level, 'basic')) return undefined;
  const budgets: Budget[] = [];
  for (const each of needsCuts ? sums : [sum]) {
    const costs = yield* costMatrix(store, arcs, each.costs);
    if (costs.magnitude <= MAX_VALUE) budgets.push({ sum: each, costs });
  }
  if (budgets.length === 0) return undefined;
  const [{ costs }] = budgets;
  let relaxation: Relaxation;
  if (needsCuts) {
    relaxation = yield* CuttingPlanes.of(extraction, tour, budgets);
  } else {
    const limit = viewOfLimit(extraction, budgets[0], 0);
    const edges = yield* (costs.isSymmetric ? undirectedEdges : splitEdges)(
      extraction,
      arcs,
      costs,
    );
    relaxation = new HeldKarp(store, edges, limit);
  }
  return new CostBound(store, relaxation, costs.ceiling);
}
