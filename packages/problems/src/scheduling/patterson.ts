/**
 * Patterson's layout (Management Science 30, 1984): the numbers of jobs and resources, the capacities, and for each
 * job its duration, demands, number of successors and successors. A job may take several lines.
 */
import { MAX_VALUE } from '@tutti-cp/all';
import { InputError } from '../input/input-error.js';
import { TextReader } from '../input/text-reader.js';
import type { Format, Problem } from '../problem.js';
import { format as flexibleShop } from './flexible-shop.js';
import { format as jobShop } from './job-shop.js';
import { type Job, MAX_JOBS, MAX_RESOURCES, type Project, projectProblem } from './project.js';

export const format: Format = {
  /** Bare numbers have no look of their own, so all must fit. */
  recognise(text: string): boolean {
    try {
      return (
        readProject(text).capacities.length > 0 &&
        !jobShop.recognise(text) &&
        !flexibleShop.recognise(text)
      );
    } catch (error: unknown) {
      if (error instanceof InputError) return false;
      throw error;
    }
  },
  read: (text: string): Problem => projectProblem(readProject(text)),
};

function readProject(text: string): Project {
  const reader = new TextReader(text);
  const jobCount = reader.integer('the number of jobs', 1, MAX_JOBS);
  const resourceCount = reader.integerOnLine('the number of resources', 0, MAX_RESOURCES);
  if (!reader.atEndOfLine) throw reader.error('expected only the numbers of jobs and resources');
  const numbers = (
    length: number,
    what: string,
    min: number = 0,
    max: number = MAX_VALUE,
  ): number[] => Array.from({ length }, (): number => reader.integer(what, min, max));
  const capacities = numbers(resourceCount, 'a capacity');
  const jobs = Array.from({ length: jobCount }, (_: unknown, index: number): Job => {
    const job = `job ${index + 1}`;
    if (!reader.atEndOfLine) throw reader.error('there are too many numbers on this line');
    const duration = reader.integer(`the duration of ${job}`, 0, MAX_VALUE);
    const { line } = reader;
    const demands = numbers(resourceCount, `a demand of ${job}`);
    const count = reader.integer(`the number of successors of ${job}`, 0, jobCount);
    const successors = numbers(count, `a successor of ${job}`, 1, jobCount).map(
      (next: number): number => next - 1,
    );
    return { line, modes: [{ duration, demands }], successors };
  });
  reader.expectEnd();
  return { jobs, capacities, budgets: [] };
}
