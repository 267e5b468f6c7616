import { type Extraction, OverflowError, reaches } from '@tutti-cp/solver';
import { type Tour, postedTours } from '../circuit/circuit.js';
import { splitEdges, undirectedEdges } from '../held-karp/edges.js';
import { HeldKarp } from '../held-karp/held-karp.js';
import { heuristicFor } from '../search/heuristic.js';
import { TourBrancher } from '../search/tour-brancher.js';
import { type Budget, findBudgets, rowsOf } from './budgets.js';

/** Costs are kept as full matrices, so a larger tour is left alone. */
const MAX_NODES = 2048;
/** On a larger graph the bound would take much memory and time, and still prove nothing. */
const MAX_BOUNDED_ARCS = 300_000;

/** What has been added for a tour so far. */
interface Additions {
  readonly bounds: Map<Budget['source'], HeldKarp | undefined>;
  brancher?: TourBrancher;
}

function additionsByTour(): Map<Tour, Additions> {
  return new Map();
}

/** Gives each tour whose arcs have costs a bound on them, and if they are to be least a brancher. */
export function strengthenTours(extraction: Extraction): void {
  const tours = extraction
    .state(postedTours)
    .filter(({ arcs }: Tour): boolean => arcs.nodeCount >= 3 && arcs.nodeCount <= MAX_NODES);
  if (tours.length === 0) return;
  const rows = rowsOf(extraction.constraints);
  const state = extraction.state(additionsByTour);
  for (const tour of tours) {
    const additions = state.get(tour) ?? { bounds: new Map() };
    state.set(tour, additions);
    try {
      strengthen(extraction, tour, findBudgets(extraction, tour.arcs, rows), additions);
    } catch (error) {
      // All of this is redundant, so numbers too large for it are no reason to refuse the model.
      if (!(error instanceof OverflowError)) throw error;
    }
  }
}

function strengthen(
  extraction: Extraction,
  tour: Tour,
  budgets: readonly Budget[],
  additions: Additions,
): void {
  const { bounds } = additions;
  for (const budget of budgets) {
    if (!bounds.has(budget.source)) bounds.set(budget.source, postBound(extraction, tour, budget));
  }
  const [objective, ...others] = budgets;
  if (objective === undefined || objective.source !== extraction.objectives[0]) {
    return additions.brancher?.aim(undefined);
  }
  if (additions.brancher === undefined) {
    additions.brancher = new TourBrancher(extraction.store, tour.arcs);
    extraction.suggestBrancher(additions.brancher);
  }
  additions.brancher.aim({
    limit: objective.limit,
    heuristic: heuristicFor(extraction.store, tour, objective.costs, others.at(0)),
    bound: bounds.get(objective.source),
  });
}

function postBound(
  extraction: Extraction,
  { arcs, level }: Tour,
  { costs, limit }: Budget,
): HeldKarp | undefined {
  const { store } = extraction;
  const visitsAll = arcs.loops.every((loop: number): boolean => store.isFalse(loop));
  if (!visitsAll || !reaches(level, 'basic') || arcs.literals.length > MAX_BOUNDED_ARCS) {
    return undefined;
  }
  const view = extraction.viewOfSum(limit.times(1));
  const edges = (costs.isSymmetric ? undirectedEdges : splitEdges)(extraction, arcs, costs);
  const bound = new HeldKarp(store, edges, view, costs.ceiling);
  store.post(bound);
  return bound;
}
