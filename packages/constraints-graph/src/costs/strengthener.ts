import { type Extraction, OverflowError, type Work, reachesLevel } from '@tutti-cp/solver';
import { type Tour, postedTours } from '../circuit/circuit.js';
import { CuttingPlanes } from '../cutting-planes/cutting-planes.js';
import { splitEdges, undirectedEdges } from '../held-karp/edges.js';
import { HeldKarp } from '../held-karp/held-karp.js';
import { heuristicFor } from '../search/heuristic.js';
import { TourBrancher } from '../search/tour-brancher.js';
import { type Budget, findBudgets, viewOfLimit } from './budgets.js';
import { CostBound, type Relaxation } from './cost-bound.js';
import { Rows } from './rows.js';

/** Costs are kept as full matrices, so a larger tour is left alone. */
const MAX_NODES = 2048;
/** On larger graphs the relaxations would take much memory and time, and still prove nothing. */
const MAX_ARCS_FOR_TREES = 300_000;
const MAX_NODES_FOR_CUTS = 256;

/** What has been added for a tour so far. */
interface Additions {
  readonly bounds: Map<Budget['source'], CostBound | undefined>;
  brancher?: TourBrancher;
}

function additionsByTour(): Map<Tour, Additions> {
  return new Map();
}

/** Gives each tour whose arcs have costs a bound on them, and a brancher that seeks cheap tours. */
export function strengthenTours(extraction: Extraction): void {
  const tours = extraction
    .state(postedTours)
    .filter(({ arcs }: Tour): boolean => arcs.nodeCount >= 3 && arcs.nodeCount <= MAX_NODES);
  if (tours.length > 0) extraction.inSteps(strengthenAll(extraction, tours));
}

function* strengthenAll(extraction: Extraction, tours: readonly Tour[]): Work {
  const rows = yield* Rows.of(extraction.constraints);
  const state = extraction.state(additionsByTour);
  for (const tour of tours) {
    const additions = state.get(tour) ?? { bounds: new Map() };
    state.set(tour, additions);
    try {
      yield* strengthen(
        extraction,
        tour,
        yield* findBudgets(extraction, tour.arcs, rows),
        additions,
      );
    } catch (error) {
      // All of this is redundant, so numbers too large for it are no reason to refuse the model.
      if (!(error instanceof OverflowError)) throw error;
    }
  }
}

function* strengthen(
  extraction: Extraction,
  tour: Tour,
  budgets: readonly Budget[],
  additions: Additions,
): Work {
  const { bounds } = additions;
  for (const budget of budgets) {
    if (bounds.has(budget.source)) continue;
    bounds.set(budget.source, undefined);
    const relaxation = yield* relax(extraction, tour, budget, budgets);
    if (relaxation === undefined) continue;
    const bound = new CostBound(extraction.store, relaxation, budget.costs.ceiling);
    yield* bound.install(extraction.store);
    bounds.set(budget.source, bound);
  }
  // With an objective that is about something else, a cheap tour may be the wrong one to look for.
  const [main, ...others] = budgets;
  const objective = extraction.objectives.at(0);
  if (main === undefined || (objective !== undefined && main.source !== objective)) {
    return additions.brancher?.aim(undefined);
  }
  if (additions.brancher === undefined) {
    additions.brancher = new TourBrancher(extraction.store, tour.arcs);
    extraction.suggestBrancher(additions.brancher);
  }
  additions.brancher.aim({
    limit: main.limit,
    heuristic: yield* heuristicFor(extraction.store, tour, main.costs, others.at(0)),
    bound: bounds.get(main.source),
  });
}

function* relax(
  extraction: Extraction,
  tour: Tour,
  budget: Budget,
  budgets: readonly Budget[],
): Work<Relaxation | undefined> {
  const { store } = extraction;
  const { arcs, level, fleet } = tour;
  if (!reachesLevel(level, 'basic')) return undefined;
  if (!arcs.visitsAll(store) || (fleet !== undefined && fleet.capacities.length > 1)) {
    // One linear program takes all the budgets.
    const fits = budget === budgets[0] && arcs.nodeCount <= MAX_NODES_FOR_CUTS;
    return fits ? yield* CuttingPlanes.of(extraction, tour, budgets) : undefined;
  }
  if (arcs.literals.length > MAX_ARCS_FOR_TREES) return undefined;
  const { costs } = budget;
  const limit = viewOfLimit(extraction, budget, 0);
  const edges = yield* (costs.isSymmetric ? undirectedEdges : splitEdges)(extraction, arcs, costs);
  return new HeldKarp(store, edges, limit);
}
