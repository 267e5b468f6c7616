import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { readTsv } from '../tools/benchmark/index.js';
import { MINIZINC, TUTTI, sandbox } from './cli-setup.js';
import { DEFINITION, PASSED_THROUGH, SIMPLIFIED_LATE, VARIABLES } from './minizinc-models.js';

const { folder, run, write, node } = sandbox();
const minizinc = (...args) => run(MINIZINC, ['--solver', 'tutti', ...args]);
const model = (text) => write('model.mzn', `include "globals.mzn";\n${text}`);

beforeAll(() => expect(node(TUTTI, 'minizinc', 'install').status).toBe(0));

/** Every solution, repeats included, from a search that must be complete. */
function allSolutions(...args) {
  const { status, stdout, stderr } = minizinc('-a', '--non-unique', ...args);
  expect(status, stderr).toBe(0);
  const parts = stdout.split('----------\n');
  expect(parts.pop()).toBe(parts.length > 0 ? '==========\n' : '=====UNSATISFIABLE=====\n');
  return parts.sort();
}

const cases = readTsv('integration/cases/expected.tsv', ['file', 'solutions']).map(
  ({ cells }) => cells,
);

test.each(cases)('$file has $solutions solutions', ({ file, solutions }) => {
  expect(allSolutions(`integration/cases/${file}`)).toHaveLength(Number(solutions));
});

describe("the library passes a global through, and agrees with MiniZinc's decomposition", () => {
  test.each(PASSED_THROUGH)('%s: %s', (builtin, constraint) => {
    const path = model(`${VARIABLES} constraint ${constraint};`);
    const flat = write('flat.fzn', '');
    const found = allSolutions(path, '--fzn', flat);
    expect(readFileSync(flat, 'utf8')).toContain(`constraint ${builtin}(`);
    expect(found.length).toBeGreaterThan(0);
    expect(found).toEqual(allSolutions(path, '-G', 'std'));
  });
});

test.each([
  ['regular(y, 2, 2, [| 1, 2 | 0, 1 |], 1, {2})', '1 2'],
  ['regular(y, 2, 0..1, array2d(1..2, 0..1, [1, 2, 0, 1]), 1, {2})', '0 1'],
])('%s can be reified', (constraint, word) => {
  const found = allSolutions(
    model(`array [1..2] of var 0..2: y; var bool: b;
    constraint b = ${constraint}; output ["\\(b) \\(y[1]) \\(y[2])"];`),
  );
  expect(found).toHaveLength(9);
  expect(found.filter((line) => line.startsWith('true'))).toEqual([`true ${word}\n`]);
});

test.each(SIMPLIFIED_LATE)('no body is written out for %s', (constraints) => {
  const path = model(`${VARIABLES} ${constraints}`);
  const flat = write('flat.fzn', '');
  expect(allSolutions(path, '--fzn', flat)).toEqual(allSolutions(path, '-G', 'std'));
  expect(readFileSync(flat, 'utf8')).not.toMatch(DEFINITION);
});

test.each([
  ['globals_on_2_10', /_objective = 3;\n-+\n=+\n$/],
  ['conditional_balance', /_objective = 9;\n-+\n=+\n$/],
  ['big_unbounded_wrong', /(----------|=====UNKNOWN=====)\n(%.*\n)*$/],
  ['unbounded_objective', /(----------|=====UNKNOWN=====|=====UNBOUNDED=====)\n(%.*\n)*$/],
  ['big_coefficient_unbounded', /----------\n$/],
  ['wide_squares_opt', /_objective = 2;\n-+\n=+\n$/],
  ['lexicographic_weights_3', /late = 3;\novertime = 0;\nkm = 900;[^]*-\n=+\n$/],
  ['cycle_three_terms', /^=====UNSATISFIABLE=====\n$/],
  ['gives_up_conditional_cycle', /swap = false;[^]*-\n=+\n$/],
  ['parity_mod', /^=====UNSATISFIABLE=====\n$/],
  ['objective_creep_annotated', /_objective = 100000000;\n-+\n=+\n$/],
])('%s gets its right answer', (name, answer) => {
  // The limit only ends a search that creeps.
  const flags = ['--output-objective', '--time-limit', '30000'];
  const { status, stdout, stderr } = minizinc(...flags, `integration/answers/${name}.mzn`);
  expect(stdout, stderr).toMatch(answer);
  expect(status).toBe(0);
});

test('the solver starts when node is not on the PATH', () => {
  const program = run('which', [MINIZINC]).stdout.trim();
  const args = ['--solver', 'tutti', model('var 1..3: x; solve maximize x;')];
  const env = { HOME: folder, PATH: join(folder, 'nowhere') };
  const { stdout, stderr } = spawnSync(program, args, { env, encoding: 'utf8' });
  expect(stdout, stderr).toBe('x = 3;\n----------\n==========\n');
});

test('set variables are decomposed, and can be searched on', () => {
  const found = allSolutions(
    model(`var set of 1..4: s; var set of 1..4: t; var 1..4: x;
    constraint card(s) = 2 /\\ t subset s /\\ x in s diff t;
    solve :: set_search([s, t], input_order, indomain_min, complete) satisfy;`),
  );
  expect(found).toHaveLength(6 * 2 * 2);
});

test('the standard flags reach the solver', () => {
  const path = model(
    'var 1..3: x; solve :: int_search([x], input_order, indomain_min) maximize x;',
  );
  expect(minizinc('-i', path).stdout.match(/x = \d/g)).toEqual(['x = 1', 'x = 2', 'x = 3']);
  const { stdout } = minizinc('-f', '-s', '-r', '5', '--time-limit', '60000', path);
  expect(stdout).toMatch(/x = 3;[^]*==========[^]*%%%mzn-stat: failures=\d+/);
  expect(minizinc('-n', '2', model('var 1..9: x;')).stdout.match(/x = \d/g)).toHaveLength(2);
});

test('a warm start is followed', () => {
  const path = model('array [1..2] of var 1..50: x; solve :: warm_start(x, [17, 42]) satisfy;');
  expect(minizinc(path).stdout).toContain('x = [17, 42];');
});

test('a float variable is refused by name', () => {
  const { status, stderr } = minizinc(model('var 0.0..1.0: share; solve maximize share;'));
  expect(stderr).toContain('"share" is a continuous variable');
  expect(status).not.toBe(0);
});
