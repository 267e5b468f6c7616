/** The files of PSPLIB, with one mode for each job or several (Kolisch and Sprecher, EJOR 96, 1997). */
import { MAX_VALUE } from '@tutti-cp/all';
import { COMMENT, TextReader, quote } from '../input/text-reader.js';
import type { Format, Problem } from '../problem.js';
import {
  type Job,
  MAX_JOBS,
  MAX_RESOURCES,
  type Project,
  hasModes,
  projectProblem,
} from './project.js';
import type { Mode } from './workshop.js';

/** The lines of stars or dashes between the parts of a file. */
const RULE = /^\s*[*-]{3,}\s*$/;
const IGNORED = new RegExp(`${RULE.source}|${COMMENT.source}`, 's');
const PRECEDENCES = /^[ \t]*precedence[ \t]+relations/im;
const MAX_MODES = 100;

interface Sizes {
  jobs: number;
  renewable: number;
  nonrenewable: number;
}

interface Relations extends Omit<Job, 'modes'> {
  readonly modeCount: number;
}

export const format: Format = {
  recognise: (text: string): boolean => PRECEDENCES.test(text),
  read(text: string): Problem {
    const project = readProject(new TextReader(text, IGNORED));
    return projectProblem(project, !hasModes(project.jobs));
  },
};

function readProject(reader: TextReader): Project {
  const { jobs: jobCount, renewable, nonrenewable } = readHeader(reader);
  const resourceCount = renewable + nonrenewable;

  skipHeading(reader, 'jobnr');
  const relations = Array.from({ length: jobCount }, (_: unknown, i: number): Relations =>
    readRelations(reader, i + 1, jobCount),
  );

  skipHeading(reader, 'REQUESTS/DURATIONS');
  skipHeading(reader, 'jobnr');
  const jobs = relations.map(({ modeCount, ...others }: Relations, index: number): Job => {
    const job = index + 1;
    expectNumber(reader, 'job', job);
    const modes = Array.from({ length: modeCount }, (_: unknown, mode: number): Mode => {
      expectNumber(reader, 'mode', mode + 1, ` of job ${job}`);
      const [duration, ...amounts] = readRest(reader, 1 + resourceCount, `a request of job ${job}`);
      return { duration, demands: amounts.slice(0, renewable), costs: amounts.slice(renewable) };
    });
    return { ...others, modes };
  });

  skipHeading(reader, 'RESOURCEAVAILABILITIES');
  const limits: number[] = [];
  if (resourceCount > 0) {
    skipHeading(reader, renewable > 0 ? 'R' : 'N');
    limits.push(reader.integer('a capacity', 0, MAX_VALUE));
    limits.push(...readRest(reader, resourceCount - 1, 'a capacity'));
  }
  reader.expectEnd();
  return { jobs, capacities: limits.slice(0, renewable), budgets: limits.slice(renewable) };
}

/** Reads the `name : value` lines, up to and including the heading of the precedences. */
function readHeader(reader: TextReader): Sizes {
  const sizes = { jobs: NaN, renewable: NaN, nonrenewable: 0 };
  for (;;) {
    const line = reader.restOfLine(quote('PRECEDENCE RELATIONS:'));
    if (PRECEDENCES.test(line)) break;
    const [name, rest = ''] = line.toLowerCase().split(':');
    const value = (what: string, min: number, max?: number): number =>
      reader.toInteger(rest.trim().split(/\s/)[0], `the number of ${what}`, min, max);
    const kind = /^-\s*(renewable|nonrenewable)/.exec(name)?.[1] as keyof Sizes | undefined;
    if (name.startsWith('jobs')) sizes.jobs = value('jobs', 1, MAX_JOBS);
    else if (kind !== undefined) sizes[kind] = value(`${kind} resources`, 0, MAX_RESOURCES);
    else if (/^-\s*doubly/.test(name) && value('resources', 0) > 0) {
      throw reader.error(
        'doubly constrained resources are not supported: give each as a renewable and a nonrenewable one',
      );
    }
  }
  if (Number.isNaN(sizes.jobs)) throw reader.error('no line before this gives the number of jobs');
  if (Number.isNaN(sizes.renewable))
    throw reader.error('no line before this gives the number of renewable resources');
  return sizes;
}

function readRelations(reader: TextReader, job: number, jobCount: number): Relations {
  expectNumber(reader, 'job', job);
  const modeCount = reader.integerOnLine(`the number of modes of job ${job}`, 1, MAX_MODES);
  if (reader.atEndOfLine) throw reader.error(`job ${job} lacks its number of successors`);
  const count = reader.integer(`the number of successors of job ${job}`, 0);
  const successors = readRest(reader, count, `a successor of job ${job}`, 1, jobCount);
  return {
    line: reader.line,
    modeCount,
    successors: successors.map((successor: number): number => successor - 1),
  };
}

function expectNumber(
  reader: TextReader,
  kind: string,
  expected: number,
  owner: string = '',
): void {
  const found = reader.integer(`${kind} ${expected}${owner}`);
  if (found !== expected)
    throw reader.error(`expected ${kind} ${expected}${owner}, but found ${kind} ${found}`);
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
