/** The OR-Library layout: `jobs machines`, then a line a job of `machine duration` pairs. */
import { MAX_VALUE } from '@tutti-cp/all';
import { TextReader } from '../input/text-reader.js';

export interface Operation {
  /** Counting from 0. */
  readonly machine: number;
  readonly duration: number;
}

export interface JobShop {
  readonly machineCount: number;
  /** The operations of each job, in the order in which they must run. */
  readonly jobs: readonly (readonly Operation[])[];
  /** The sum of all durations. */
  readonly horizon: number;
}

const MAX_JOBS = 10_000;
const MAX_OPERATIONS = 200_000;

/** Whether a line of two numbers is followed by one with a pair for each machine. */
export function looksLikeJobShop(text: string): boolean {
  const reader = new TextReader(text);
  const sizes = /^\d+\s+(\d+)$/.exec(reader.peekLine() ?? '');
  if (sizes === null) return false;
  reader.restOfLine('the sizes');
  const job = reader.peekLine() ?? '';
  return /^[\d\s]+$/.test(job) && job.split(/\s+/).length === 2 * Number(sizes[1]);
}

export function readJobShop(text: string): JobShop {
  const reader = new TextReader(text);
  const jobCount = reader.integer('the number of jobs', 1, MAX_JOBS);
  if (reader.atEndOfLine) throw reader.error('expected the number of machines on this line');
  const machineCount = reader.integer('the number of machines', 1);
  if (!reader.atEndOfLine) throw reader.error('expected only the numbers of jobs and machines');
  if (jobCount * machineCount > MAX_OPERATIONS) {
    throw reader.error(`the limit is ${MAX_OPERATIONS} operations`);
  }

  const jobs: Operation[][] = [];
  let horizon = 0;
  while (jobs.length < jobCount) {
    const job = `job ${jobs.length}`;
    const operations: Operation[] = [];
    do {
      const machine = reader.integer(`a machine of ${job}`, 0, machineCount - 1);
      if (reader.atEndOfLine) throw reader.error(`the last operation of ${job} has no duration`);
      const duration = reader.integer(`a duration of ${job}`, 0);
      operations.push({ machine, duration });
      horizon += duration;
    } while (!reader.atEndOfLine);
    if (operations.length !== machineCount) {
      throw reader.error(`${job} has ${operations.length} operations for ${machineCount} machines`);
    }
    if (horizon > MAX_VALUE) throw reader.error(`the durations add up to more than ${MAX_VALUE}`);
    jobs.push(operations);
  }
  reader.expectEnd();
  return { machineCount, jobs, horizon };
}
