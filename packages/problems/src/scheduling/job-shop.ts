/** Job shops as OR-Library has them (Beasley, 1990), and as Taillard has (EJOR 64, 1993). */
import { TextReader, quote } from '../input/text-reader.js';
import type { Format, Problem, Settings } from '../problem.js';
import { looksLikeFlexibleShop } from './flexible-shop.js';
import { chosenInstance, isCollection } from './job-shop-collection.js';
import { type Choice, MAX_OPERATIONS, Shop } from './shop.js';

export const format: Format = {
  settings: ['instance'],
  recognise: (text: string): boolean =>
    isCollection(text) || hasTables(text) || (hasPairs(text) && !looksLikeFlexibleShop(text)),
  read(whole: string, { instance }: Settings = {}): Problem {
    const text = chosenInstance(whole, instance);
    return hasTables(text) ? readTables(new TextReader(text)) : readPairs(new TextReader(text));
  },
};

/** Whether a line of two numbers is followed by one with a pair for each machine. */
function hasPairs(text: string): boolean {
  const reader = new TextReader(text);
  const sizes = /^\d+\s+(\d+)$/.exec(reader.peekLine() ?? '');
  if (sizes === null) return false;
  reader.restOfLine('the sizes');
  const job = reader.peekLine() ?? '';
  return /^[\d\s]+$/.test(job) && job.split(/\s+/).length === 2 * Number(sizes[1]);
}

/** Whether the sizes are followed by the heading of the times, or by two lines a job with a number for each machine. */
function hasTables(text: string): boolean {
  const reader = new TextReader(text);
  const [, jobs, machines] = /^(\d+)\s+(\d+)[\d\s]*$/.exec(reader.peekLine() ?? '') ?? [];
  if (jobs === undefined) return false;
  reader.restOfLine('the sizes');
  if (/^times:?$/i.test(reader.peekLine() ?? '')) return true;
  let rows = 0;
  for (; !reader.atEnd; rows++)
    if (reader.restOfLine('a job').split(/\s+/).length !== Number(machines)) return false;
  return rows === 2 * Number(jobs);
}

/** One in which each job visits each machine. */
function fullShop(reader: TextReader): Shop {
  const shop = new Shop(reader);
  if (shop.jobCount * shop.machineCount <= MAX_OPERATIONS) return shop;
  throw reader.error(`the limit is ${MAX_OPERATIONS} operations`);
}

/** A line a job, of pairs `machine duration`. */
function readPairs(reader: TextReader): Problem {
  const shop = fullShop(reader);
  const { jobs, jobCount, machineCount } = shop;
  if (!reader.atEndOfLine) throw reader.error('expected only the numbers of jobs and machines');
  while (jobs.length < jobCount) {
    const job = `job ${jobs.length}`;
    const operations: Choice[][] = [];
    do {
      const machine = reader.integer(`a machine of ${job}`, 0, machineCount - 1);
      if (reader.atEndOfLine) throw reader.error(`the last operation of ${job} has no duration`);
      operations.push([{ machine, duration: reader.integer(`a duration of ${job}`, 0) }]);
    } while (!reader.atEndOfLine);
    if (operations.length !== machineCount)
      throw reader.error(`${job} has ${operations.length} operations for ${machineCount} machines`);
    shop.add(operations);
  }
  reader.expectEnd();
  return shop.problem(0);
}

/** A table of durations and one of machines, with a line a job. Seeds and bounds may follow the sizes. */
function readTables(reader: TextReader): Problem {
  const shop = fullShop(reader);
  const { jobCount, machineCount } = shop;
  while (!reader.atEndOfLine) reader.integer('a seed or a bound');
  const skip = (heading: RegExp): unknown =>
    heading.test(reader.peekLine() ?? '') && reader.restOfLine('a heading');
  const readRow = (what: string, min: number, max?: number): number[] => {
    const row = [reader.integer(what, min, max)];
    while (row.length < machineCount) row.push(reader.integerOnLine(what, min, max));
    if (reader.atEndOfLine) return row;
    throw reader.error(
      `there are ${machineCount} machines, but this line goes on with ${quote(reader.word('more'))}`,
    );
  };
  skip(/^times:?$/i);
  const durations = Array.from({ length: jobCount }, (_: unknown, job: number): number[] =>
    readRow(`a duration of job ${job}`, 0),
  );
  skip(/^machines:?$/i);
  for (const [job, row] of durations.entries())
    shop.add(
      readRow(`a machine of job ${job}`, 1, machineCount).map(
        (machine: number, step: number): Choice[] => [{ machine, duration: row[step] }],
      ),
    );
  reader.expectEnd();
  return shop.problem(1);
}
