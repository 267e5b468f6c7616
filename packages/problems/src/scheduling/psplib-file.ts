/** The single-mode files of PSPLIB (Kolisch and Sprecher, EJOR 96, 1997). */
import { MAX_VALUE } from '@tutti-cp/all';
import { COMMENT, TextReader, quote } from '../input/text-reader.js';

export interface Job {
  readonly duration: number;
  /** One for each resource. */
  readonly demands: readonly number[];
  /** Positions in `jobs`, which are one less than the numbers in the file. */
  readonly successors: readonly number[];
}

export interface Project {
  readonly jobs: readonly Job[];
  readonly capacities: readonly number[];
  /** The sum of all durations. */
  readonly horizon: number;
}

/** The lines of stars or dashes between the parts of a file. */
const RULE = /^\s*[*-]{3,}\s*$/;
const IGNORED = new RegExp(`${RULE.source}|${COMMENT.source}`, 's');
const PRECEDENCES = /^[ \t]*precedence[ \t]+relations/im;
const MAX_JOBS = 10_000;
const MAX_RESOURCES = 1000;

export function looksLikePsplib(text: string): boolean {
  return PRECEDENCES.test(text);
}

export function readPsplib(text: string): Project {
  const reader = new TextReader(text, IGNORED);
  const { jobCount, resourceCount } = readHeader(reader);

  skipHeading(reader, 'jobnr');
  const successors: number[][] = [];
  while (successors.length < jobCount) {
    successors.push(readSuccessors(reader, successors.length + 1, jobCount));
  }

  skipHeading(reader, 'REQUESTS/DURATIONS');
  skipHeading(reader, 'jobnr');
  let horizon = 0;
  const jobs = successors.map((following: number[], index: number): Job => {
    const job = index + 1;
    readJobAndMode(reader, job);
    const [duration, ...demands] = readRest(reader, 1 + resourceCount, `a request of job ${job}`);
    if ((horizon += duration) > MAX_VALUE) {
      throw reader.error(`the durations add up to more than ${MAX_VALUE}`);
    }
    return { duration, demands, successors: following };
  });

  skipHeading(reader, 'RESOURCEAVAILABILITIES');
  const capacities: number[] = [];
  if (resourceCount > 0) {
    skipHeading(reader, 'R');
    capacities.push(reader.integer('a capacity', 0, MAX_VALUE));
    capacities.push(...readRest(reader, resourceCount - 1, 'a capacity'));
  }
  reader.expectEnd();
  return { jobs, capacities, horizon };
}

/** Reads the `name : value` lines, up to and including the heading of the precedences. */
function readHeader(reader: TextReader): { jobCount: number; resourceCount: number } {
  let jobCount: number | undefined;
  let resourceCount: number | undefined;
  for (;;) {
    const line = reader.restOfLine(quote('PRECEDENCE RELATIONS:'));
    if (PRECEDENCES.test(line)) break;
    const [name, rest = ''] = line.toLowerCase().split(':');
    const value = (what: string, min: number, max?: number): number =>
      reader.toInteger(rest.trim().split(/\s/)[0], `the number of ${what}`, min, max);
    if (name.startsWith('jobs')) jobCount = value('jobs', 1, MAX_JOBS);
    else if (/^-\s*renewable/.test(name))
      resourceCount = value('renewable resources', 0, MAX_RESOURCES);
    else if (/^-\s*(nonrenewable|doubly)/.test(name) && value('resources', 0) > 0) {
      throw reader.error('only renewable resources are supported');
    }
  }
  if (jobCount === undefined) throw reader.error('no line before this gives the number of jobs');
  if (resourceCount === undefined) {
    throw reader.error('no line before this gives the number of renewable resources');
  }
  return { jobCount, resourceCount };
}

function readSuccessors(reader: TextReader, job: number, jobCount: number): number[] {
  readJobAndMode(reader, job);
  if (reader.atEndOfLine) throw reader.error(`job ${job} lacks its number of successors`);
  const count = reader.integer(`the number of successors of job ${job}`, 0);
  const successors = readRest(reader, count, `a successor of job ${job}`, 1, jobCount);
  return successors.map((successor: number): number => successor - 1);
}

function readJobAndMode(reader: TextReader, job: number): void {
  const found = reader.integer(`job ${job}`);
  if (found !== job) throw reader.error(`expected job ${job}, but found job ${found}`);
  if (reader.integer(`the mode of job ${job}`) !== 1) {
    throw reader.error(`job ${job} must have exactly one mode: multi-mode files are not supported`);
  }
}

/** The rest of the line, which must be `count` numbers. */
function readRest(
  reader: TextReader,
  count: number,
  what: string,
  min: number = 0,
  max: number = MAX_VALUE,
): number[] {
  const numbers: number[] = [];
  while (numbers.length < count) {
    numbers.push(reader.integerOnLine(what, min, max));
  }
  if (!reader.atEndOfLine) throw reader.error('there are too many numbers on this line');
  return numbers;
}

function skipHeading(reader: TextReader, start: string): void {
  const what = `a heading that starts with ${quote(start)}`;
  const line = reader.restOfLine(what);
  const squeezed = line.replace(/\s/g, '').toLowerCase();
  if (!squeezed.startsWith(start.toLowerCase()))
    throw reader.error(`expected ${what}, but found ${quote(line)}`);
}
