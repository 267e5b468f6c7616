/** Vehicle routing, from CVRPLIB and VRPLIB: the shortest routes that serve every customer. */
import { Model, type Solution, routes } from '@tutti-cp/all';
import { InputError } from '../input/input-error.js';
import { tableOf } from '../csv.js';
import type { Format, Problem, Settings, Table } from '../problem.js';
import { drawMap } from '../maps/map.js';
import { closed, lengthOf, mismatch, numbered, totalOn, tourIn, travelled } from './tours.js';
import { type Dialect, type TsplibFile, readTsplibFile, required, speaks } from './tsplib-file.js';
import { type Deliveries, hasTimes, vrplibProblem } from './vrplib.js';

const DIALECT: Dialect = {
  types: ['CVRP', 'ACVRP', 'DCVRP', 'VRPTW', 'CVRPTW', 'MDVRP', 'MDVRPTW'],
  keywords: [
    ...['CAPACITY', 'VEHICLES', 'DEMAND_SECTION', 'DEPOT_SECTION', 'VEHICLES_DEPOT_SECTION'],
    ...[
      'DISTANCE',
      'VEHICLES_MAX_DURATION',
      'SERVICE_TIME',
      'SERVICE_TIME_SECTION',
      'TIME_WINDOW_SECTION',
    ],
  ],
};
/** Up to this many customers, a file with nothing but capacities is a `routes`, whose proofs are faster. */
const MAX_PROVABLE = 80;

function read(text: string, settings?: Settings): Problem {
  const file = readTsplibFile(text, DIALECT, settings);
  const { name, depots = [0], vehicles, homes, ways } = file;
  const demands = required(file.amounts, 'DEMAND_SECTION');
  const loaded = depots.find((depot: number): boolean => demands[depot] !== 0);
  if (loaded !== undefined) throw new InputError(`the depot, node ${loaded + 1}, has a demand`);
  const customers = [...demands.keys()].filter((node: number): boolean => !depots.includes(node));
  // CVRPLIB states the fleet in the name, as in A-n32-k5. In its set X, that is the least number and no limit.
  const named = /^X\w*-n/i.test(name) ? undefined : /-k(\d+)\b/i.exec(name)?.[1];
  const stated = vehicles ?? (named === undefined ? undefined : Number(named));
  const deliveries = {
    demands,
    capacity: required(file.limit, 'CAPACITY'),
    depots,
    customers,
    stated,
  };
  const isPlain = depots.length === 1 && homes === undefined && !hasTimes(file) && !file.digits;
  const isNegative = (row: readonly number[]): boolean =>
    row.some((leg: number): boolean => leg < 0);
  const isSmall =
    customers.length <= MAX_PROVABLE || ways.travel.distances?.some(isNegative) === true;
  const isGuess = vehicles === undefined && stated !== undefined;
  const cap =
    stated === undefined ? 'the fleet has no cap' : `the fleet has at most ${stated} vehicles`;
  return {
    ...(isPlain && isSmall ? routesProblem : vrplibProblem)(file, deliveries),
    notes: [...file.notes, isGuess ? `${cap}, by the name: a line VEHICLES overrides that` : cap],
    warnings: file.warnings,
  };
}

function routesProblem(
  file: TsplibFile,
  { demands, capacity, depots: [depot], customers, stated }: Deliveries,
): Problem {
  const { ways } = file;
  const vehicles = Math.max(1, Math.min(stated ?? Infinity, customers.length));
  // The node of the file for each node of the model, where the depot comes once a vehicle.
  const sites = [...new Array<number>(vehicles).fill(depot), ...customers];
  const bySite = <Item>(items: readonly Item[]): Item[] =>
    sites.map((site: number): Item => items[site]);

  const model = new Model();
  const next = model.intVars(sites.length, 0, sites.length - 1, 'next');
  const capacities = new Array<number>(vehicles).fill(capacity);
  model.add(routes(next, { capacities, demands: bySite(demands) }));
  model.minimize(travelled(bySite(ways.matrix()).map(bySite), next));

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
      length: lengthOf(ways, route),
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
    toTable: (solution: Solution): Table =>
      tableOf(
        summaries(solution).flatMap(({ tour }: Summary, route: number): object[] =>
          tour.slice(1).map((stop: number, i: number): object => ({
            vehicle: route + 1,
            position: i + 1,
            stop,
          })),
        ),
      ),
    picture(solution: Solution): string {
      const tours = routesOf(solution);
      const caption = `${tours.length} routes, length ${solution.objective}`;
      return drawMap({ ...file, depots: [depot] }, caption, tours.map(closed));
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

export const format: Format = {
  settings: ['exactDistances'],
  recognise: (text: string): boolean => speaks(text, DIALECT),
  read,
};
