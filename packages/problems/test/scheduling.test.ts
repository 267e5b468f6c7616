import { Solver } from '@tutti-cp/all';
import { describe, expect, test } from 'vitest';
import { format as jobShop } from '../src/scheduling/job-shop.js';
import { format as psplib } from '../src/scheduling/psplib.js';
import {
  FLEXIBLE_SHOP,
  JOB_SHOP,
  MODES,
  PATTERSON,
  PROJECT,
  TAILLARD,
  TASKS,
} from './scheduling-samples.js';
import { faultOf as faultOfFile, solveFile } from './solving.js';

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
    [
      [30, 0, 2, 5, 7, 9, 10, 14, 18, 21],
      'operation 1 of job 0 starts before operation 0 of job 0 ends',
    ],
    [[20, 0, 3, 5, 7, 9, 10, 14, 18, 21], 'operation 1 of job 2 ends after the makespan'],
    [
      [30, 0, 3, 5, 2, 9, 10, 14, 18, 21],
      'operation 0 of job 0 and operation 0 of job 1 overlap on machine 0',
    ],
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
    [[8, 0, 0, 5, 3, 9], 'job 3 ends after the makespan'],
    [[9, 0, 0, 5, 2, 9], 'job 4 starts before job 2 ends'],
    [[9, 0, 0, 4, 3, 9], 'resource 2 is overloaded at time 4'],
  ])('checks %j', (values, fault) => expect(verdict(problem, values)).toBe(fault));

  test.each([
    [':  0   N', ':  2   N', '21: expected a request of job 1, but the line ends'],
    [
      ':  0   D',
      ':  1   D',
      '8: doubly constrained resources are not supported: give each as a renewable and a nonrenewable one',
    ],
    ['jobs (', 'tasks (', '10: no line before this gives the number of jobs'],
    ['   2        1', '   2        3', '23: expected mode 2 of job 2, but found mode 3'],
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

describe('a file with several job shops', () => {
  const rule = '+'.repeat(29);
  const library = `Two shops.\n${rule}\n\n instance ab1\n\n${rule}\n A 3x3 instance\n${JOB_SHOP}${rule}\n\n instance cd2\n${rule}\n Tiny\n 1 2\n 0 4 1 x\n`;

  test('is chosen from by name or number', async () => {
    expect((await solveFile(library, { instance: 'AB1' })).objective).toBe(11);
    expect(
      (await solveFile(TAILLARD + TAILLARD.replace('3 4', '30 4'), { instance: '2' })).objective,
    ).toBe(34);
    expect((await solveFile('2 2\n3 4\n5 2\n1 2\n2 1\n')).objective).toBe(9);
  });

  test.each([
    [
      library,
      undefined,
      'undefined: the file holds 2 instances: give --instance with one of "ab1", "cd2"',
    ],
    [library, '2', '19: expected a duration of job 0, but found "x"'],
    [JOB_SHOP, 'ft06', 'undefined: no instance is named "ft06": the file holds only one'],
    [
      TAILLARD.replace('2 1\n', '3 1\n'),
      undefined,
      '8: a machine of job 1 must be at most 2, but is 3',
    ],
  ])('is refused (%#)', async (text, instance, fault) =>
    expect(await faultOfFile(text, { instance })).toBe(fault),
  );
});

describe('fjsp', () => {
  test('gives the machines as the file counts them', async () => {
    expect((await solveFile(FLEXIBLE_SHOP)).json).toMatchObject({
      makespan: 6,
      machines: [[1, 2], [2]],
    });
    expect((await solveFile('1 2\n2 1 0 3 2 0 4 1 2\n')).json).toEqual({
      makespan: 5,
      starts: [[0, 3]],
      machines: [[0, 1]],
    });
  });

  test('leaves to the job shop what could be either', async () => {
    expect((await solveFile('1 2\n1 1 0 3\n')).json).toEqual({ makespan: 4, starts: [[0, 1]] });
  });

  test.each([
    ['1 2 1\n1 2 0 3 2 4\n', '2: there are 2 machines, but both 0 and 2 are used'],
    [
      '1 2 1\n1 0\n',
      '2: the number of machines for operation 0 of job 0 must be at least 1, but is 0',
    ],
    ['1 2 1\n1 1 1 3 9\n', '2: there are numbers after the last operation of job 0'],
  ])('refuses %j', async (text, fault) =>
    expect(await faultOfFile(text, { format: 'fjsp' })).toBe(fault),
  );
});

test('a project chooses modes within its non-renewable resources', async () => {
  expect((await solveFile(MODES)).json).toMatchObject({ makespan: 7, modes: [1, 2, 1, 1, 1] });
  expect((await solveFile(MODES.replace('4    5\n*', '4    9\n*'))).json).toMatchObject({
    makespan: 5,
    modes: [1, 1, 1, 1, 1],
  });
  expect((await solveFile(MODES.replace('4    5\n*', '4    2\n*'))).status).toBe('infeasible');
});

test('a cycle in a Patterson file names its jobs', async () => {
  expect(await faultOfFile(PATTERSON.replace('1 2 1 5', '1 2 1 2'))).toBe(
    '4: the predecessors form a cycle: job 2 (line 4) waits for job 4 (line 6) waits for job 2',
  );
});

describe('a sheet of tasks', () => {
  test('has the least weighted tardiness, and then the least makespan', async () => {
    const { objective, json, picture } = await solveFile(
      TASKS.replace('1st', '<b>').replace(',1st,', ',<b>,'),
    );
    expect([objective, json.makespan]).toEqual([10, 5.5]);
    expect(json.tasks[1]).toEqual({
      name: '2nd',
      start: 1.5,
      end: 3.5,
      resources: ['Laser'],
      late: 0.5,
    });
    expect(picture).toContain('&#60;b&#62;: 0 to 1.5');
  });

  test('takes ids, times of day, and resources that work together', async () => {
    const { json } = await solveFile(
      'ID;Task;Duration;Who;After;Release\n1;Cut;1:30;Saw + Ann;;8:00\n2;Cut;45;ann;;8:00\n3;Pack;15;;1, 2;\n',
    );
    expect(json).toMatchObject({
      makespan: '10:30',
      tasks: [
        { resources: ['Saw', 'Ann'] },
        { name: 'Cut (2)', resources: ['Ann'] },
        { start: '10:15' },
      ],
    });
  });

  test.each([
    [
      'a,1,c\nb,1,a\nc,1,b\nd,1,c',
      '2: the predecessors form a cycle: "a" (line 2) waits for "c" (line 4) waits for "b" (line 3) waits for "a"',
    ],
    ['a,1,\nb,1,"a, z"', '3: no task is named "z", which is under "after"'],
    ['a,1,\na,2,\nb,1,a', '4: the predecessor "a" may be the task of line 2 or of line 3'],
    ['a,-1,', '2: "-1" under "duration" is negative'],
    ['a,,', '2: "duration" is empty'],
  ])('refuses %j', async (rows, fault) =>
    expect(await faultOfFile(`name,duration,after\n${rows}\n`)).toBe(fault),
  );
});
