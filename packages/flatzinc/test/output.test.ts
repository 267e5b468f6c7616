import { expect, test } from 'vitest';
import { readFlatZinc } from '../src/index.js';
import { run } from './run.js';

const upwards = (goal) => `var 1..3: x :: output_var; var bool: hidden;
  solve :: int_search([x], input_order, indomain_min, complete) ${goal};`;
const shown = (...values) => values.map((x) => `x = ${x};\n----------\n`).join('');
const COMPLETE = '==========\n';

test.each([
  ['satisfy', {}, shown(1)],
  ['satisfy', { intermediate: true }, shown(1)],
  ['satisfy', { allSolutions: true }, shown(1, 2, 3) + COMPLETE],
  ['satisfy', { solutionLimit: 2 }, shown(1, 2)],
  ['satisfy', { solutionLimit: 1, allSolutions: true }, shown(1)],
  ['satisfy', { solutionLimit: 9 }, shown(1, 2, 3) + COMPLETE],
  ['maximize x', {}, shown(3) + COMPLETE],
  ['maximize x', { solutionLimit: 1 }, shown(3) + COMPLETE],
  ['maximize x', { intermediate: true }, shown(1, 2, 3) + COMPLETE],
  ['maximize x', { allSolutions: true }, shown(1, 2, 3) + COMPLETE],
  ['minimize 5', {}, shown(1) + COMPLETE],
  ['maximize x', { timeLimitSeconds: 0 }, '=====UNKNOWN=====\n'],
  ['satisfy', { allSolutions: true, signal: AbortSignal.abort() }, '=====UNKNOWN=====\n'],
])('%s with %j', async (goal, options, expected) => {
  expect(await run(upwards(goal), options)).toBe(expected);
});

test.each([{}, { allSolutions: true }])('no solution, with %j', async (options) => {
  const text = 'var 1..3: x; constraint int_lt(x, 1); solve satisfy;';
  expect(await run(text, options)).toBe('=====UNSATISFIABLE=====\n');
});

test('with no output variables all solutions are one', async () => {
  expect(await run('var 1..3: x; solve satisfy;', { allSolutions: true })).toBe(
    `----------\n${COMPLETE}`,
  );
});

test('arrays keep their index sets', async () => {
  const output = await run(`var bool: b; constraint bool_eq(b, true);
    array [1..2] of var bool: grid :: output_array([-1..0, 5..5]) = [b, false];
    array [1..0] of var int: none :: output_array([1..0, 1..3]) = []; solve satisfy;`);
  expect(output).toBe(
    'grid = array2d(-1..0, 5..5, [true, false]);\nnone = array2d(1..0, 1..3, []);\n----------\n',
  );
});

test("a solution's statistics precede its separator, and the totals come last", async () => {
  const output = await run(upwards('maximize x'), { intermediate: true, statistics: true });
  expect(output).toMatch(
    /^x = 1;\n%%%mzn-stat: objective=1\n(%%%mzn-stat: \w+=[\d.]+\n)+%%%mzn-stat-end\n-{10}\n/,
  );
  expect(output).toMatch(
    /={10}\n%%%mzn-stat: objective=3\n%%%mzn-stat: objectiveBound=3\n[^]*failures=\d+[^]*-end\n$/,
  );
});

test('a cut domain leaves solutions but withdraws proofs', async () => {
  const wide = 'var 0..9223372036854775807: x :: output_var;';
  const beyond = `${wide} constraint int_le(3000000000, x); solve satisfy;`;
  const edge = `${wide} constraint int_le(2147483646, x); solve satisfy;`;
  expect(readFlatZinc(beyond).isExact).toBe(false);
  expect(await run(beyond)).toBe(shown(3000000000));
  expect(await run(edge, { solutionLimit: 2 })).toMatch(/^(x = \d{10,};\n-+\n){2}$/);
  expect(await run(`${wide} constraint int_le(7, x); solve maximize x;`)).toBe(
    `${shown(2147483646)}% The search is incomplete: "x" was kept within 7..2147483646, and may go beyond.\n`,
  );
  expect(await run(`${wide} solve minimize x;`)).toBe(shown(0) + COMPLETE);
});
