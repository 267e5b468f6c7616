/** What the layouts of Solomon and of Li and Lim share: a row for each node, the depot first. */
import { MAX_VALUE } from '@tutti-cp/all';
import { InputError } from '../input/input-error.js';
import type { TextReader } from '../input/text-reader.js';
import type { Metric, Point } from '../maps/metrics.js';
import { MAX_PLACES, waysByMetric } from '../maps/ways.js';
import { type Digits, type Window, readAmount, readWindow } from './fields.js';
import type { FileStop, FileVehicle, FleetFile } from './fleet-file.js';

export interface Customer extends Point {
  readonly line: number;
  readonly demand: number;
  readonly window: Window;
  readonly service: number;
  /** The numbers that follow on its line. */
  readonly links: readonly number[];
}

export function readCustomers(
  reader: TextReader,
  leastDemand: number,
  links: readonly string[],
): Customer[] {
  const customers: Customer[] = [];
  do {
    const number = customers.length;
    const owner = number === 0 ? 'the depot' : `stop ${number}`;
    if (reader.integer(`the number ${number}`) !== number)
      throw reader.error(`expected the row of ${owner}, with the number ${number}`);
    if (number === MAX_PLACES) throw reader.error(`the limit is ${MAX_PLACES} nodes`);
    const coordinate = (): number => {
      if (reader.atEndOfLine) throw reader.error(`${owner} needs two coordinates`);
      return reader.number(`a coordinate of ${owner}`);
    };
    customers.push({
      line: reader.line,
      x: coordinate(),
      y: coordinate(),
      demand: reader.integerOnLine(
        `the demand of ${owner}`,
        number === 0 ? 0 : leastDemand,
        number === 0 ? 0 : MAX_VALUE,
      ),
      window: readWindow(reader, owner),
      service: readAmount(reader, `the service time of ${owner}`),
      links: links.map((what: string): number =>
        reader.integerOnLine(`the ${what} of ${owner}`, 0),
      ),
    });
    if (!reader.atEndOfLine) throw reader.error(`there is too much on the line of ${owner}`);
  } while (!reader.atEnd);
  if (customers.length === 1) throw reader.error('there is no stop after the depot');
  return customers;
}

/** No vehicle can do more than one stop alone, so a larger fleet is cut to that many. */
export function customersFile(
  name: string,
  customers: readonly Customer[],
  { count, capacity }: { readonly count: number; readonly capacity: number },
  digits: Digits,
  metric: Metric,
  loadOf: (demand: number) => Pick<FileStop, 'pickup' | 'delivery'>,
): FleetFile {
  const [depot, ...others] = customers;
  const late = customers.find(
    ({ window, service }: Customer): boolean => digits.up(Math.max(window[1], service)) > MAX_VALUE,
  );
  if (late !== undefined)
    throw new InputError(`times must be at most ${digits.inUnits(MAX_VALUE)}`, late.line);
  const vehicle = (_: unknown, i: number): FileVehicle => ({
    name: String(i + 1),
    start: 0,
    end: 0,
    shift: digits.window(depot.window),
    capacity,
  });
  return {
    name,
    ways: waysByMetric(customers, metric),
    places: customers,
    amounts: customers.map(({ demand }: Customer): number => Math.abs(demand)),
    firstNumber: 0,
    distanceOf: digits.inUnits,
    timeOf: digits.inUnits,
    vehicles: Array.from({ length: Math.min(count, others.length) }, vehicle),
    stops: others.map(({ demand, window, service }: Customer, i: number): FileStop => ({
      name: String(i + 1),
      at: i + 1,
      window: digits.window(window),
      service: digits.up(service),
      ...loadOf(demand),
    })),
  };
}
