import { Solver } from '@tutti-cp/solver';
import { expect, test } from 'vitest';
import { readFlatZinc } from '../src/index.js';
import { run, solutions } from './run.js';

const X = 'var {1,2,4,8,9}: x :: output_var;';
const valueOrder = (choice) =>
  solutions(`${X} solve :: int_search([x], input_order, ${choice}, complete) satisfy;`).map(
    ({ x }) => x,
  );

test.each([
  ['indomain', 1],
  ['indomain_min', 1],
  ['indomain_max', 9],
  ['indomain_middle', 4],
  ['indomain_median', 4],
  ['indomain_split', 1],
  ['indomain_reverse_split', 9],
  ['indomain_interval', 1],
  ['outdomain_min', 9],
  ['outdomain_max', 1],
])('%s tries %i first', (choice, first) => {
  expect(valueOrder(choice)[0]).toBe(first);
});

test.each(['indomain_random', 'indomain_split_random', 'outdomain_median', 'outdomain_random'])(
  '%s reaches every value once',
  (choice) => expect(valueOrder(choice).sort()).toEqual([1, 2, 4, 8, 9]),
);

// The variable that is chosen first gets 5, the maximum of them all, and the others less.
test.each([
  ['input_order', 'a'],
  ['first_fail', 'b'],
  ['most_constrained', 'b'],
  ['anti_first_fail', 'c'],
  ['smallest', 'd'],
  ['largest_smallest', 'b'],
  ['max_regret', 'd'],
  ['occurrence', 'e'],
])('%s chooses %s', async (choice, chosen) => {
  const output = await run(`
    var 3..5: a :: output_var; var 4..5: b :: output_var; var 0..5: c :: output_var;
    var {-9,1,5}: d :: output_var; var 2..5: e :: output_var;
    constraint fzn_count_eq([a, b, c, d, e], 5, 1);
    constraint int_le(e, 9);
    solve :: int_search([a, b, c, d, e], ${choice}, indomain_max, complete) satisfy;`);
  expect(output).toContain(`${chosen} = 5;`);
});

test('seq_search keeps its order, and passes over constants and empty arrays', () => {
  const found = solutions(`var 1..2: x :: output_var; var bool: b :: output_var;
    solve :: seq_search([
      int_search([], smallest, indomain_min, complete),
      seq_search([bool_search([true, b], input_order, indomain_max, complete)]),
      int_search([3, x], input_order, indomain_min, complete)]) satisfy;`);
  expect(found.map(({ x, b }) => `${b} ${x}`)).toEqual(['true 1', 'true 2', 'false 1', 'false 2']);
});

test('seq_search may have more parts than a call can have arguments', () => {
  const parts = new Array(150_000).fill('int_search([x], input_order, indomain_max, complete)');
  expect(readFlatZinc(`${X} solve :: seq_search([${parts}]) satisfy;`).goal).toBeDefined();
});

test('a warm start is the first solution', async () => {
  const output = await run(`${X} var bool: b :: output_var;
    solve :: warm_start_array([warm_start([x, 3], [8, 3]), warm_start([b], [true]), warm_start([x], [2])]) satisfy;`);
  expect(output).toBe('x = 8;\nb = true;\n----------\n');
});

test('what is ignored is named once', () => {
  const { warnings, goal } = readFlatZinc(`${X} solve :: in_haste(5) :: in_haste(6)
    :: int_search([x], toString, indomain_min, complete) satisfy;`);
  expect(goal).toBeDefined();
  expect(warnings).toEqual([
    'the annotation "in_haste" is ignored',
    'the choice "toString" is unknown, and input_order takes its place',
  ]);
});

/** Seven pigeons in six holes, as pairs, which takes many failures to refute. */
const PIGEONS = [...Array(7).keys()];
const pigeons = (annotation) => `${PIGEONS.map((i) => `var 1..6: p${i};`).join('')}
  ${PIGEONS.flatMap((i) => PIGEONS.slice(0, i).map((j) => `constraint int_ne(p${i}, p${j});`)).join('')}
  solve :: int_search([${PIGEONS.map((i) => `p${i}`)}], input_order, indomain_min, complete)
  :: ${annotation} satisfy;`;

test.each([
  ['restart_none', () => Infinity],
  ['restart_constant(10)', () => 10],
  ['restart_linear(10)', (i) => 10 * (i + 1)],
  ['restart_geometric(2.0, 10)', (i) => 10 * 2 ** i],
  ['restart_luby(40)', (i) => 40 * [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8][i]],
])('%s restarts on its schedule, and still proves', (annotation, failuresOf) => {
  const { model, goal, restarts, warnings } = readFlatZinc(pigeons(annotation));
  const { status, statistics } = new Solver(model).solve({ goal, restarts });
  expect([status, warnings]).toEqual(['infeasible', []]);
  // A restart waits for a fixpoint, so a few failures may come late.
  const due = (count, late) =>
    [...Array(count).keys()].reduce((sum, i) => sum + failuresOf(i) + late, 0);
  expect(statistics.failures).toBeGreaterThan(Math.max(100, due(statistics.restarts, 0)));
  expect(statistics.failures).toBeLessThan(due(statistics.restarts + 1, 6));
});

test('relax_and_reconstruct keeps values of the best solution, and still proves', () => {
  const found = (percent) => {
    const { model, goal, restarts } = readFlatZinc(`var 0..3: x; var 0..3: y; var 0..6: z;
      constraint int_lin_eq([1, 1, -1], [x, y, z], 0);
      solve :: int_search([x, y], input_order, indomain_min, complete)
      :: relax_and_reconstruct([y], ${percent}) maximize z;`);
    const steps = [];
    const onSolution = (solution) => steps.push(solution.toArray().slice(0, 2).join(''));
    expect(new Solver(model).solve({ goal, restarts, onSolution }).status).toBe('optimal');
    return steps.join(' ');
  };
  expect(found(0)).toBe('00 01 02 03 13 23 33');
  expect(found(100)).toBe('00 10 20 30 31 32 33');
});
