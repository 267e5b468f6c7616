/** Routing with time windows, in the layout of Solomon (Operations Research 35, 1987). */
import { MAX_VALUE } from '@tutti-cp/all';
import { TextReader, quote } from '../input/text-reader.js';
import { scaledMetric } from '../maps/metrics.js';
import type { Format, Problem } from '../problem.js';
import { customersFile, readCustomers } from './customers.js';
import { Digits } from './fields.js';
import type { FileStop } from './fleet-file.js';
import { fleetProblem } from './fleet-problem.js';

/** Each distance is cut to one decimal, as in the published optima. */
const DIGITS = new Digits(1);

export const format: Format = {
  recognise: (text: string): boolean =>
    /^[ \t]*VEHICLES?[ \t]*$[^]{0,300}?^[ \t]*NUMBER[ \t]+CAPACITY/im.test(text),
  read,
};

function read(text: string): Problem {
  const reader = new TextReader(text);
  const heading = (pattern: RegExp, what: string): void => {
    const line = reader.restOfLine(what);
    if (!pattern.test(line)) throw reader.error(`expected ${what}, but found ${quote(line)}`);
  };
  const name = /^VEHICLES?$/i.test(reader.peekLine() ?? '') ? '' : reader.restOfLine('a name');
  heading(/^VEHICLES?$/i, 'VEHICLE');
  heading(/^NUMBER\s+CAPACITY$/i, 'NUMBER and CAPACITY');
  const count = reader.integer('the number of vehicles', 1);
  const capacity = reader.integerOnLine('the capacity', 0, MAX_VALUE);
  heading(/^CUSTOMERS?$/i, 'CUSTOMER');
  heading(/^CUST/i, 'the headings of the columns');
  const customers = readCustomers(reader, 0, []);
  const metric = scaledMetric('euclidean', DIGITS.scale, 'down');
  const loadOf = (delivery: number): Partial<FileStop> => ({ delivery });
  return fleetProblem(customersFile(name, customers, { count, capacity }, DIGITS, metric, loadOf));
}
