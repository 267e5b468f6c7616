import { type ArgsOf, MAX_VALUE, type Operand, kinds } from '@tutti-cp/concert';
import { totalOf } from '@tutti-cp/concert/structure';
import {
  type Extension,
  type Extraction,
  type FilterLevel,
  OverflowError,
  type Store,
  Sum,
  type Variable,
  type View,
  type Work,
  extractConstraint,
  negated,
} from '@tutti-cp/solver';
import type { Arcs } from '../circuit/arcs.js';
import { ChainBrancher } from '../circuit/chain-brancher.js';
import { Chains } from '../circuit/chains.js';
import { arcsOf, postTour, successorViews } from '../circuit/circuit.js';
import { CarriedLoads } from './carried-loads.js';
import { Loads } from './loads.js';

type Routes = ArgsOf<typeof kinds.routes>;

/** Along each route, the load grows by at least the demands. */
function postGrowth(
  store: Store,
  arcs: Arcs,
  loads: readonly Variable[],
  demands: readonly number[],
  vehicles: number,
): void {
  store.post(new Loads(arcs, loads, demands, vehicles, 'forward'));
  store.post(new Loads(arcs, loads, demands, vehicles, 'backward'));
}

/** Beyond `maxArcs`, arcs get no literals. */
function* postRoutes(
  extraction: Extraction,
  fleet: Routes,
  next: readonly View[],
  visible: readonly View[] | undefined,
  level: FilterLevel,
  maxArcs: number,
): Work {
  const { store } = extraction;
  const { demands } = fleet;
  const vehicles = fleet.capacities.length;
  const capacities = usableCapacities(fleet);
  const largest = largestOf(capacities);
  const arcs = yield* arcsOf(extraction, next, false, maxArcs);
  if (store.failed) return;
  if (arcs !== undefined) yield* postTour(extraction, { next: fleet.next, arcs, level, fleet });

  /** Makes a load for each node: vehicle `v` starts with `initial[v]`. */
  function* postLoads(initial: readonly number[]): Work<Variable[]> {
    const loads = demands.map((demand: number, node: number): Variable =>
      node < vehicles ? store.constant(initial[node]) : store.newVariable(demand, largest),
    );
    yield loads.length;
    if (arcs === undefined) store.post(new CarriedLoads(next, loads, demands, vehicles));
    else postGrowth(store, arcs, loads, demands, vehicles);
    yield loads.length;
    return loads;
  }
  // A smaller vehicle is a largest one that starts partly full.
  const handicaps = capacities.map((capacity: number): number => largest - capacity);
  const burdens = yield* postLoads(handicaps);
  if (arcs === undefined) {
    const chains = new Chains(store, next, false);
    const fits = (tail: number, head: number): boolean =>
      store.min(burdens[tail]) + demands[head] <= largest;
    yield next.length;
    store.post(chains);
    extraction.suggestBrancher(new ChainBrancher(store, chains, vehicles, fits));
  }
  if (visible === undefined) return;

  const carried =
    totalOf(handicaps) > 0 ? yield* postLoads(handicaps.map((): number => 0)) : burdens;
  // Loads that the model can see must also grow by no more than the demands.
  const losses = demands.map((each: number): number => 0 - each);
  if (arcs !== undefined) postGrowth(store, arcs, carried.map(negated), losses, vehicles);
  for (const [node, { scale, variable, offset }] of visible.entries()) {
    extraction.postEqual(new Sum(offset).add(scale, variable).add(-1, carried[node]), 0);
    yield 64;
  }
}

/** No vehicle can carry more than there is. */
function usableCapacities({ capacities, demands }: Routes): number[] {
  const demand = totalOf(demands);
  return capacities.map((each: number): number => Math.min(each, demand));
}

function largestOf(amounts: readonly number[]): number {
  return amounts.reduce((a: number, b: number): number => Math.max(a, b));
}

export function routesExtractor(maxArcs: number): Extension {
  return extractConstraint(kinds.routes, {
    post(extraction: Extraction, fleet: Routes, level: FilterLevel): void {
      const { demands } = fleet;
      const capacities = usableCapacities(fleet);
      const largest = largestOf(capacities);
      if (totalOf(demands) > totalOf(capacities) || largestOf(demands) > largest) {
        return extraction.store.addClause([]);
      }
      if (largest > MAX_VALUE) {
        throw new OverflowError(`a load could reach ${largest}, beyond ±${MAX_VALUE}`);
      }
      const next = successorViews(extraction, fleet.next);
      const loads = fleet.loads?.map((load: Operand): View => extraction.view(load));
      extraction.inSteps(postRoutes(extraction, fleet, next, loads, level, maxArcs));
    },
  });
}
