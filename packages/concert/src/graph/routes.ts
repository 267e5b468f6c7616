import type { Constraint, Operand } from '../expression.js';
import { type ValueOf, defineConstraint } from '../kind.js';
import { requireOptions } from '../options.js';
import { parameter } from '../parameter.js';
import { GRAPH_PACKAGE, returnsAfter } from './circuit.js';

/** The vehicles of `routes`, and what they carry. */
export interface Fleet {
  /** What each vehicle can carry. There are as many vehicles as capacities. */
  readonly capacities: readonly number[];
  /** What each node adds to the load. It is 0 for the nodes that stand for the depot. */
  readonly demands: readonly number[];
  /** For each node, the load on leaving it. */
  readonly loads?: readonly Operand[];
}

function negativeIn(name: string, amounts: readonly number[]): string | undefined {
  const position = amounts.findIndex((amount: number): boolean => amount < 0);
  return position < 0 ? undefined : `${name}[${position}] is negative`;
}

export const routesKind = defineConstraint({
  name: 'routes',
  package: GRAPH_PACKAGE,
  parameters: {
    next: parameter.operands,
    capacities: parameter.integers,
    demands: parameter.integers,
    loads: parameter.optional(parameter.operands),
  },
  validate({ next, capacities, demands, loads }): string | undefined {
    const nodes = `${next.length} nodes`;
    if (capacities.length === 0) return 'needs at least one vehicle';
    if (capacities.length > next.length) return `got ${capacities.length} vehicles for ${nodes}`;
    if (demands.length !== next.length) return `got ${demands.length} demands for ${nodes}`;
    if (loads && loads.length !== next.length) return `got ${loads.length} loads for ${nodes}`;
    const loaded = capacities.findIndex((_: number, node: number): boolean => demands[node] !== 0);
    if (loaded >= 0) return `demands[${loaded}] must be 0, as that node stands for the depot`;
    return negativeIn('capacities', capacities) ?? negativeIn('demands', demands);
  },
  holds({ next, capacities, demands, loads }, value: ValueOf): boolean {
    const successors = next.map(value);
    if (!returnsAfter(successors, 0, next.length)) return false;
    return capacities.every((capacity: number, vehicle: number): boolean => {
      let load = 0;
      let node = vehicle;
      do {
        load += demands[node];
        if (loads !== undefined && value(loads[node]) !== load) return false;
        node = successors[node];
      } while (node >= capacities.length);
      return load <= capacity;
    });
  },
});

/**
 * Routes from one depot, laid end to end as one circuit. With `k` vehicles, the nodes below `k` all
 * stand for the depot: vehicle `v` leaves from node `v`, and is back at the next such node. The
 * demands on its way must fit its capacity. A vehicle that goes straight there is unused.
 */
export function routes(next: readonly Operand[], fleet: Fleet): Constraint {
  const { capacities, demands, loads } = requireOptions('routes', fleet, [
    'capacities',
    'demands',
    'loads',
  ]);
  return routesKind.create({ next, capacities, demands, loads });
}
