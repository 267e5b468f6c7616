/** Pickups and deliveries with time windows, in the layout of Li and Lim (ICTAI 2001). */
import { MAX_VALUE, type Solution } from '@tutti-cp/all';
import { InputError } from '../input/input-error.js';
import { TextReader } from '../input/text-reader.js';
import { scaledMetric, straightLine } from '../maps/metrics.js';
import type { Format, Problem } from '../problem.js';
import { type Customer, customersFile, readCustomers } from './customers.js';
import { Digits } from './fields.js';
import type { FileStop, Trip } from './fleet-file.js';
import { fleetProblem, measuredBy } from './fleet-problem.js';

/** Legs are rounded up to this many decimals, so that a plan holds with the true ones; or to fewer, if times are large. */
const DECIMALS = 4;

export const format: Format = {
  recognise(text: string): boolean {
    const reader = new TextReader(text);
    return [/^\d+\s+\d+\s+[\d.]+$/, /^0(\s+[-+\d.]+){6}\s+0\s+0$/].every(
      (shape: RegExp): boolean => !reader.atEnd && shape.test(reader.restOfLine('a line')),
    );
  },
  read,
};

function read(text: string): Problem {
  const reader = new TextReader(text);
  const count = reader.integer('the number of vehicles', 1);
  const capacity = reader.integerOnLine('the capacity', 0, MAX_VALUE);
  // Some of the published files have 0 here, and mean 1.
  reader.integerOnLine('the speed', 0, 1);
  const customers = readCustomers(reader, -MAX_VALUE, ['pickup', 'delivery']);
  const latest = customers.reduce(
    (most: number, { window }: Customer): number => Math.max(most, window[1]),
    1,
  );
  const digits = new Digits(
    Math.max(0, Math.min(DECIMALS, Math.floor(Math.log10(MAX_VALUE / latest)))),
  );
  const metric = scaledMetric('euclidean', digits.scale, 'up');
  const loadOf = (demand: number): Partial<FileStop> =>
    demand < 0 ? { delivery: -demand } : { pickup: demand, delivery: 0 };
  const file = customersFile('', customers, { count, capacity }, digits, metric, loadOf);
  const problem = fleetProblem({ ...file, pairs: pairsOf(customers) });
  problem.model.minimize(problem.routing.vehiclesUsed).thenMinimize(problem.routing.distance);

  const lengthOf = ({ places }: Trip): number =>
    places.reduce(
      (sum: number, place: number, i: number): number =>
        sum + straightLine(customers[places[i - 1] ?? place], customers[place]),
      0,
    );
  const measure = (solution: Solution): number =>
    Number(
      problem
        .trips(solution)
        .reduce((sum: number, trip: Trip): number => sum + lengthOf(trip), 0)
        .toFixed(2),
    );
  return { ...problem, ...measuredBy(measure) };
}

function pairsOf(customers: readonly Customer[]): [number, number][] {
  return customers
    .slice(1)
    .flatMap(
      ({ links: [pickup, delivery], demand, line }: Customer, i: number): [number, number][] => {
        const refuse = (fault: string): InputError =>
          new InputError(`stop ${i + 1} ${fault}`, line);
        if ((pickup === 0) === (delivery === 0))
          throw refuse('must name either its pickup or its delivery');
        const [role, other] = pickup === 0 ? ['delivery', delivery] : ['pickup', pickup];
        const mate = customers.at(other);
        if (mate === undefined)
          throw refuse(`has stop ${other} as its ${role}, but the file has no such stop`);
        if (mate.links[pickup === 0 ? 0 : 1] !== i + 1)
          throw refuse(`has stop ${other} as its ${role}, but that does not name it in return`);
        if (demand !== 0 - mate.demand || (pickup === 0 && demand < 0))
          throw refuse(`and stop ${other} must load and unload the same amount`);
        return pickup === 0 ? [[i, delivery - 1]] : [];
      },
    );
}
