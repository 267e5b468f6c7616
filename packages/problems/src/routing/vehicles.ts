/** Capacitated vehicle routing, from CVRPLIB: the shortest routes that serve every customer. */
import { Model, type Solution, routes } from '@tutti-cp/all';
import { InputError } from '../input/input-error.js';
import type { Format, Problem } from '../problem.js';
import { drawMap } from './map.js';
import { lengthOf, mismatch, numbered, totalOn, tourIn, travelled } from './tours.js';
import {
  type Dialect,
  MAX_NODES,
  type TsplibFile,
  readTsplibFile,
  required,
  speaks,
} from './tsplib-file.js';

const DIALECT: Dialect = {
  types: ['CVRP', 'ACVRP'],
  keywords: ['CAPACITY', 'VEHICLES', 'DEMAND_SECTION', 'DEPOT_SECTION'],
};

/** The most vehicles that may be used. CVRPLIB states it in the name, as in A-n32-k5. */
function fleetSize({ name, vehicles, distances }: TsplibFile): number {
  const stated = vehicles ?? Number(/-k(\d+)\b/i.exec(name)?.[1] ?? Infinity);
  const customers = distances.length - 1;
  const size = Math.max(1, Math.min(stated, customers));
  if (size + customers <= MAX_NODES) return size;
  throw new InputError(
    `${size} vehicles and ${customers} customers are more than ${MAX_NODES} nodes: lower VEHICLES`,
  );
}

function read(text: string): Problem {
  const file = readTsplibFile(text, DIALECT);
  const { distances, depot = 0 } = file;
  const demands = required(file.amounts, 'DEMAND_SECTION');
  const capacity = required(file.limit, 'CAPACITY');
  if (demands[depot] !== 0) throw new InputError(`the depot, node ${depot + 1}, has a demand`);
  const vehicles = fleetSize(file);
  const customers = [...demands.keys()].filter((node: number): boolean => node !== depot);
  // The node of the file for each node of the model, where the depot comes once a vehicle.
  const sites = [...new Array<number>(vehicles).fill(depot), ...customers];
  const bySite = <Item>(items: readonly Item[]): Item[] =>
    sites.map((site: number): Item => items[site]);

  const model = new Model();
  const next = model.intVars(sites.length, 0, sites.length - 1, 'next');
  const capacities = new Array<number>(vehicles).fill(capacity);
  model.add(routes(next, { capacities, demands: bySite(demands) }));
  model.minimize(travelled(bySite(distances).map(bySite), next));

  const routesOf = (solution: Solution): number[][] => {
    const all: number[][] = [];
    for (const node of tourIn(solution, next, 0)) {
      if (node < vehicles) all.push([]);
      all[all.length - 1].push(sites[node]);
    }
    return all.filter((route: number[]): boolean => route.length > 1);
  };
  const summaries = (solution: Solution): Summary[] =>
    routesOf(solution).map((route: number[]): Summary => ({
      tour: numbered(route),
      load: totalOn(demands, route),
      length: lengthOf(distances, route),
    }));
  return {
    model,
    check(solution: Solution): string | undefined {
      let served = 0;
      let total = 0;
      for (const { tour, load, length } of summaries(solution)) {
        if (load > capacity) return `a vehicle carries ${load}, above ${capacity}`;
        served += tour.length - 1;
        total += length;
      }
      if (served < customers.length) return `it serves ${served} of ${customers.length} customers`;
      return mismatch(solution, 'length', total);
    },
    describe: (solution: Solution): string => summaries(solution).map(describeRoute).join('\n'),
    toJson: (solution: Solution): unknown => ({ routes: summaries(solution) }),
    picture(solution: Solution): string {
      const tours = routesOf(solution);
      const caption = `${tours.length} routes, length ${solution.objective}`;
      return drawMap({ ...file, depot }, caption, tours);
    },
  };
}

interface Summary {
  readonly tour: readonly number[];
  readonly load: number;
  readonly length: number;
}

function describeRoute({ tour, load, length }: Summary, index: number): string {
  return `route ${index + 1} (load ${load}, length ${length}): ${tour.join(' ')}`;
}

export const format: Format = { recognise: (text: string): boolean => speaks(text, DIALECT), read };
