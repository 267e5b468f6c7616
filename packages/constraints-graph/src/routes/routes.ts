import { type ArgsOf, type Operand, kinds } from '@tutti-cp/concert';
import {
  type Extension,
  type Extraction,
  type FilterLevel,
  type Store,
  Sum,
  type Variable,
  extractConstraint,
  negated,
} from '@tutti-cp/solver';
import type { Arcs } from '../circuit/arcs.js';
import { arcsOf, postTour } from '../circuit/circuit.js';
import { Loads } from './loads.js';

type Routes = ArgsOf<typeof kinds.routes>;

function total(amounts: readonly number[]): number {
  return amounts.reduce((sum: number, amount: number): number => sum + amount, 0);
}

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

/** Makes a load for each node: vehicle `v` starts with `initial[v]`, and none passes `limit`. */
function postLoads(
  store: Store,
  arcs: Arcs,
  demands: readonly number[],
  initial: readonly number[],
  limit: number,
): Variable[] {
  const loads = demands.map((demand: number, node: number): Variable =>
    node < initial.length ? store.constant(initial[node]) : store.newVariable(demand, limit),
  );
  postGrowth(store, arcs, loads, demands, initial.length);
  return loads;
}

export const routesExtractor: Extension = extractConstraint(kinds.routes, {
  post(extraction: Extraction, fleet: Routes, level: FilterLevel): void {
    const { store } = extraction;
    const { next, demands, loads } = fleet;
    const demand = total(demands);
    const capacities = fleet.capacities.map((each: number): number => Math.min(each, demand));
    const largest = capacities.reduce((a: number, b: number): number => Math.max(a, b));
    if (demand > total(capacities) || demands.some((each: number): boolean => each > largest)) {
      return store.addClause([]);
    }
    const arcs = arcsOf(extraction, next, false);
    if (arcs === undefined) return;
    postTour(extraction, { arcs, level, fleet });

    // A smaller vehicle is a largest one that starts partly full.
    const handicaps = capacities.map((capacity: number): number => largest - capacity);
    let carried = postLoads(store, arcs, demands, handicaps, largest);
    if (loads === undefined) return;
    if (total(handicaps) > 0) {
      const empty = capacities.map((): number => 0);
      carried = postLoads(store, arcs, demands, empty, largest);
    }
    // Loads that the model can see must also grow by no more than the demands.
    const losses = demands.map((each: number): number => 0 - each);
    postGrowth(store, arcs, carried.map(negated), losses, capacities.length);
    loads.forEach((load: Operand, node: number): void =>
      extraction.postEqual(extraction.sum(load, 1, new Sum().add(-1, carried[node])), 0),
    );
  },
});
