import type { Random, Store, Work } from '@tutti-cp/solver';
import type { Tour } from '../circuit/circuit.js';
import type { Budget } from '../costs/budgets.js';
import type { CostMatrix } from '../costs/cost-matrix.js';
import { FleetRebuilder } from './fleet-rebuilder.js';
import { IteratedOrOpt } from './iterated-or-opt.js';
import { Prices } from './prices.js';
import { SubtourRebuilder } from './subtour-rebuilder.js';

/** Looks for a cheap tour, apart from the engine. */
export interface Heuristic {
  /** The successors in the best tour so far, and its cost, which is infinite while there is none. */
  readonly best: Int32Array;
  readonly bestCost: number;
  /** The steps that it needs for a decent first tour. */
  readonly warmUp: number;
  /** Makes one more attempt, and returns about how many small steps that took. */
  step(random: Random): number;
}

/** The heuristic for the kind of tour. Only that for a subcircuit heeds a second budget. */
export function* heuristicFor(
  store: Store,
  { arcs, fleet }: Tour,
  costs: CostMatrix,
  side: Budget | undefined,
): Work<Heuristic> {
  const prices = yield* Prices.of(costs);
  if (fleet !== undefined) return new FleetRebuilder(prices, fleet);
  if (arcs.visitsAll(store)) return new IteratedOrOpt(prices);
  return side === undefined
    ? new SubtourRebuilder(prices, prices, Infinity)
    : new SubtourRebuilder(prices, yield* Prices.of(side.costs), side.limit.max(store));
}
