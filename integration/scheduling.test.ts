/** Schedules through the command, and through MiniZinc. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { JOB_SHOP, PROJECT } from '../packages/problems/test/scheduling-samples.js';
import { MINIZINC, TUTTI, sandbox } from './cli-setup.js';

const { folder, run, write, node } = sandbox();

test.each([
  ['Job shop: 3 jobs, 3 machines, makespan 11', JOB_SHOP, 11],
  ['Project: 5 jobs, 2 resources, makespan 9', PROJECT, 9],
])('tutti solve recognises, proves and draws "%s"', (title, text, makespan) => {
  const picture = join(folder, 'gantt.svg');
  const { status, stdout } = node(
    TUTTI,
    'solve',
    write('problem', text),
    '--json',
    '--svg',
    picture,
  );
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    status: 'optimal',
    objective: makespan,
    solution: { makespan },
  });
  expect(readFileSync(picture, 'utf8')).toContain(title);
});

describe('MiniZinc', () => {
  beforeAll(() => expect(node(TUTTI, 'minizinc', 'install').status).toBe(0));

  test.each([
    ['disjunctive([x, y, z], [2, d, e])', 'fzn_disjunctive'],
    ['disjunctive([x, y, z], [2, d - 1, 0])', 'fzn_disjunctive'],
    ['disjunctive_strict([x, y, z], [2, d, 0])', 'fzn_disjunctive_strict'],
    ['disjunctive([x, y, o], [2, d, e])', 'tutti_disjunctive_opt'],
    ['disjunctive_strict([x, y, o], [2, d, e])', 'tutti_disjunctive_strict_opt'],
    ['cumulative([x, y, z], [2, d, 1], [1, 2, e], 2)', 'fzn_cumulative'],
    ['cumulative([x, y, z], [2, d, 0], [e, 1, 5], z - 1)', 'fzn_cumulative'],
    ['cumulative([x, y, o], [2, 1, d], [1, e, 2], z)', 'tutti_cumulative_opt'],
  ])('%s reaches %s, with the solutions of the decomposition', (call, builtin) => {
    const model = write(
      'tasks.mzn',
      `include "globals.mzn";
       var 0..2: x; var 0..2: y; var 0..3: z; var opt 1..2: o; var 0..2: d; var 0..2: e;
       constraint ${call};`,
    );
    const minizinc = (...flags) => run(MINIZINC, ['--solver', 'tutti', ...flags, model]);
    const [own, standard] = [minizinc('-a'), minizinc('-a', '-G', 'std')].map(
      ({ stdout, stderr }) => {
        expect(stdout, stderr).toContain('==========');
        return new Set(stdout.split('----------\n'));
      },
    );
    expect(own).toEqual(standard);
    expect(minizinc('-c', '--output-fzn-to-stdout').stdout).toContain(`constraint ${builtin}(`);
  });
});
