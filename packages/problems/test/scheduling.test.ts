import { Solver } from '@tutti-cp/all';
import { describe, expect, test } from 'vitest';
import { format as jobShop } from '../src/scheduling/job-shop.js';
import { format as psplib } from '../src/scheduling/project.js';
import { JOB_SHOP, PROJECT } from './scheduling-samples.js';

function faultOf(format, text) {
  try {
    format.read(text);
  } catch (error) {
    return `${error.line}: ${error.message}`;
  }
}

/** What `check` says of the given values: the makespan, then the starts. */
function verdict(problem, values) {
  return problem.check({ value: ({ index }) => values[index] });
}

test('each format recognises only its own files', () => {
  const texts = [JOB_SHOP, PROJECT, '2\n5\n1 3 2\n2 2 3\n'];
  expect(texts.map(jobShop.recognise)).toEqual([true, false, false]);
  expect(texts.map(psplib.recognise)).toEqual([false, true, false]);
});

describe('jobshop', () => {
  const problem = jobShop.read(JOB_SHOP);

  test('solves, checks and draws', () => {
    const { solution } = new Solver(problem.model).solve();
    expect(problem.toJson(solution)).toMatchObject({ makespan: 11, starts: { length: 3 } });
    expect(problem.check(solution)).toBeUndefined();
    expect(problem.describe(solution)).toMatch(/^job 2 starts: \d+ \d+ \d+$/m);
    expect(problem.picture(solution).match(/<title>job \d/g)).toHaveLength(8);
  });

  test.each([
    [[30, 0, 3, 5, 7, 9, 10, 14, 18, 21], undefined],
    [[30, 0, 2, 5, 7, 9, 10, 14, 18, 21], 'operation 1 of job 0 starts too early'],
    [[20, 0, 3, 5, 7, 9, 10, 14, 18, 21], 'job 2 ends after the makespan'],
    [[30, 0, 3, 5, 2, 9, 10, 14, 18, 21], 'jobs 0 and 1 overlap on machine 0'],
  ])('checks %j', (values, fault) => expect(verdict(problem, values)).toBe(fault));

  test.each([
    ['1\n1\n0 1', '1: expected the number of machines on this line'],
    ['1 1 0 1', '1: expected only the numbers of jobs and machines'],
    ['0 1', '1: the number of jobs must be at least 1, but is 0'],
    ['1 2\n1 5 2 5', '2: a machine of job 0 must be at most 1, but is 2'],
    ['1 2\n0 5 1', '2: the last operation of job 0 has no duration'],
    ['1 2\n0 5', '2: job 0 has 1 operations for 2 machines'],
    ['1 1\n0 -5', '2: a duration of job 0 must be at least 0, but is -5'],
    ['9999 1\n0 5', '2: expected a machine of job 1, but the file ends'],
    ['1 1\n0 5\n0 5', '3: expected the end of the file, but found "0"'],
    ['1 1\n0 3000000000', '2: the durations add up to more than 2147483646'],
  ])('refuses %j', (text, fault) => expect(faultOf(jobShop, text)).toBe(fault));
});

describe('psplib', () => {
  const problem = psplib.read(PROJECT);

  test('solves, checks and draws', () => {
    const { solution } = new Solver(problem.model).solve();
    expect(problem.toJson(solution)).toMatchObject({ makespan: 9, starts: { length: 5 } });
    expect(problem.check(solution)).toBeUndefined();
    expect(problem.picture(solution).match(/<polygon/g)).toHaveLength(5);
  });

  test('a demand above the capacity, or a cycle of precedences, is infeasible', () => {
    for (const text of [
      PROJECT.replace('4    2\n*', '2    2\n*'),
      PROJECT.replace('1           5', '1           1'),
    ]) {
      expect(new Solver(psplib.read(text).model).solve().status).toBe('infeasible');
    }
  });

  test.each([
    [[9, 0, 0, 5, 3, 9], undefined],
    [[8, 0, 0, 5, 3, 9], 'job 3 lies outside the makespan'],
    [[9, 0, 0, 5, 2, 9], 'job 4 starts before job 2 ends'],
    [[9, 0, 0, 4, 3, 9], 'resource 2 is overloaded at time 4'],
  ])('checks %j', (values, fault) => expect(verdict(problem, values)).toBe(fault));

  test.each([
    [':  0   N', ':  2   N', '7: only renewable resources are supported'],
    ['jobs (', 'tasks (', '10: no line before this gives the number of jobs'],
    [
      '   2        1',
      '   2        3',
      '13: job 2 must have exactly one mode: multi-mode files are not supported',
    ],
    ['   3        1', '   4        1', '14: expected job 3, but found job 4'],
    ['2   3\n', '2   6\n', '12: a successor of job 1 must be at most 5, but is 6'],
    ['2   3\n', '2\n', '12: expected a successor of job 1, but the line ends'],
    ['3    0\n', '3    0  1\n', '22: there are too many numbers on this line'],
    ['4    2\n*', '4\n*', '29: expected a capacity, but the line ends'],
    [
      /RESOURCEAV.*/s,
      '',
      '25: expected a heading that starts with "RESOURCEAVAILABILITIES", but the file ends',
    ],
  ])('refuses %j as %j', (good, bad, fault) => {
    expect(faultOf(psplib, PROJECT.replace(good, bad))).toBe(fault);
  });
});
