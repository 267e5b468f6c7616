import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { readTsv } from '../tools/benchmark/index.js';
import { TUTTI, sandbox } from './cli-setup.js';

const { run, write, node } = sandbox();
const minizinc = (...args) => run('minizinc', ['--solver', 'tutti', ...args]);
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

const VARIABLES =
  'array [0..2] of var 0..3: x; array [1..2] of var 0..2: y; array [1..2] of var bool: b;';

describe("the library passes a global through, and agrees with MiniZinc's decomposition", () => {
  test.each([
    ['fzn_all_different_int', 'all_different(x) :: domain'],
    ['fzn_count_eq', 'count(x, y[1], y[2])'],
    ['fzn_count_neq', 'count_neq(x, y[1], y[2])'],
    ['fzn_count_leq', 'count_leq(x, y[1], y[2])'],
    ['fzn_count_lt', 'count_lt(x, 1, 1)'],
    ['fzn_count_geq', 'count_geq(x, 2, y[2])'],
    ['fzn_count_gt', 'count_gt(x, y[1], 2)'],
    ['fzn_global_cardinality', 'global_cardinality(x, [3, 1], y)'],
    ['fzn_global_cardinality_closed', 'global_cardinality_closed(x, [3, 1], y)'],
    ['fzn_global_cardinality_low_up', 'global_cardinality(x, [0, 2], [1, 0], [2, 1])'],
    [
      'fzn_global_cardinality_low_up_closed',
      'global_cardinality_closed(x, [0, 2], [1, 0], [3, 1])',
    ],
    ['fzn_lex_less_int', 'lex_less(y, x)'],
    ['fzn_lex_lesseq_int', 'lex_lesseq(x, y)'],
    ['fzn_lex_less_bool', 'lex_less(b, [x[0] > 1, x[1] > 1])'],
    ['fzn_lex_lesseq_bool', 'lex_lesseq(b, [x[0] > 1, x[1] > 1])'],
    ['tutti_table_int', 'table(y, [| 0, 1 | 2, 2 | 5, 0 |])'],
    ['tutti_table_int_reif', 'b[1] = table(y, [| 0, 1 | 2, 2 |])'],
    ['tutti_table_bool', 'table(b, [| true, false | false, false |])'],
    ['tutti_regular', 'regular(x, 2, 2, [| 1, 2 | 0, 1 |], 1, {1})'],
    ['tutti_regular', 'regular(x, 2, 2..3, array2d(1..2, 2..3, [1, 2, 0, 1]), 1, {2})'],
    ['tutti_bin_packing_load', 'bin_packing_load(array1d(2..3, y), x, array1d(0..2, [1, 2, 0]))'],
    ['tutti_bin_packing_load', 'bin_packing_capa([2, 3], x, array1d(0..2, [1, 2, 2]))'],
    ['tutti_bin_packing_load', 'bin_packing(3, x, array1d(0..2, [1, 2, 2]))'],
    ['tutti_cumulative_opt', 'cumulative([x[0], <>, x[1]], [2, 1, y[1]], [1, 1, 2], y[2])'],
    ['tutti_disjunctive_opt', 'disjunctive([x[0], <>, x[1]], [2, 1, y[1]])'],
    ['tutti_disjunctive_strict_opt', 'disjunctive_strict([x[0], <>], [1, y[1] - 1])'],
    ['array_int_maximum', 'max(x) = y[1]'],
    ['array_int_minimum', 'min(x) = y[1]'],
    ['array_var_int_element', 'array2d(0..1, 1..2, x ++ [2])[y[1], y[2]] = 2'],
    ['int_pow_fixed', 'pow(x[0] - 2, 3) = y[1] - 1'],
    ['bool_clause_reif', 'b[1] = (b[2] \\/ not (x[0] > 1 xor y[1] = 0) \\/ not b[x[1]])'],
    ['set_in_imp', 'x[0] in {0, 3} \\/ b[1]'],
  ])('%s: %s', (builtin, constraint) => {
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
  const { stdout } = minizinc('-f', '-s', '-r', '-5', '--time-limit', '60000', path);
  expect(stdout).toMatch(/x = 3;[^]*==========[^]*%%%mzn-stat: failures=\d+/);
  expect(minizinc('-n', '2', model('var 1..9: x;')).stdout.match(/x = \d/g)).toHaveLength(2);
});

test('a warm start is followed', () => {
  const path = model('array [1..2] of var 1..50: x; solve :: warm_start(x, [17, 42]) satisfy;');
  expect(minizinc(path).stdout).toContain('x = [17, 42];');
});

test('a float variable is refused by name', () => {
  const { status, stderr } = minizinc(model('var 0.0..1.0: share; solve maximize share;'));
  expect(stderr).toContain('"share" is a float variable');
  expect(status).not.toBe(0);
});
