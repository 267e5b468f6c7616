import { Box, Model, Random, Solver } from '@tutti-cp/all';
import { expect, test } from 'vitest';
import { format } from '../src/packing/strip.js';
import { packingFault } from '../src/packing/strip-check.js';

const fileOf = (width, items) =>
  [items.length, width, ...items.map((item, i) => `${i + 1} ${item.join(' ')}`)].join('\n');

function solve(text) {
  const problem = format.read(text);
  const solver = new Solver(problem.model);
  problem.configure(solver);
  return { problem, ...solver.solve() };
}

/** The least height by a model without reductions, symmetry breaking or global reasoning. */
function plainHeight(width, items) {
  const model = new Model();
  const strip = new Box([0, 0], [width, model.intVar(0, 99)]);
  for (const sizes of items) model.add(strip.contains(new Box(model.intVars(2, 0, 99), sizes)));
  model.add(strip.getNotOverlapConstraint()).minimize(strip.getSize(1));
  return new Solver(model).solve().solution.objective;
}

test('the reductions keep the least height', () => {
  const random = new Random(1);
  for (let round = 0; round < 120; round++) {
    const width = 3 + random.below(9);
    const items = [];
    for (let count = 1 + random.below(7); count > 0; count--) {
      const fresh = [
        1 + random.below(random.below(3) === 0 ? width : width >> 1),
        1 + random.below(5),
      ];
      items.push(items.length > 0 && random.below(3) === 0 ? items.at(-1) : fresh);
    }
    const { problem, status, solution } = solve(fileOf(width, items));
    expect([status, solution.objective], fileOf(width, items)).toEqual([
      'optimal',
      plainHeight(width, items),
    ]);
    expect(problem.check(solution)).toBeUndefined();
  }
});

test('the answer has the sizes of the file, not the widened ones', () => {
  const { problem, solution } = solve(' 1\n\n 10 \n a 7 3 \n');
  const item = { id: 'a', width: 7, height: 3, x: 0, y: 0 };
  expect(problem.toJson(solution)).toEqual({ width: 10, height: 3, items: [item] });
  expect(problem.describe(solution)).toBe('item a: 7 x 3 at (0, 0)');
});

test('no items, an item that cannot fit, and vast ones', () => {
  const empty = solve('0\n5\n');
  expect(empty.solution.objective).toBe(0);
  expect(empty.problem.picture(empty.solution)).not.toContain('NaN');
  const { problem, status } = solve(
    fileOf(5, [
      [6, 1],
      [2, 2],
    ]),
  );
  expect([status, problem.warnings]).toEqual(['infeasible', ['item "1" is wider than the strip']]);
  const vast = solve(
    fileOf(1e9, [
      [6e8, 3e8],
      [5e8, 3e8],
      [4e8, 4e8],
    ]),
  );
  expect([vast.status, vast.solution.objective]).toEqual(['optimal', 6e8]);
});

test('the check finds overlaps and overhangs', () => {
  const item = (id, x, y) => ({ id, x, y, width: 2, height: 2 });
  expect(packingFault(4, 4, [item('a', 0, 0), item('b', 2, 1), item('c', 0, 2)])).toBeUndefined();
  expect(packingFault(4, 4, [item('a', 1, 1), item('b', 0, 0)])).toBe('items "b" and "a" overlap');
  expect(packingFault(4, 4, [item('a', 3, 0)])).toBe('item "a" sticks out of the strip');
  expect(packingFault(4, 4, [item('a', 0, 3)])).toBe('item "a" sticks out of the strip');
});

test('names stay text in the picture', () => {
  const { problem, solution } = solve('1\n4\n<script>&" 4 4\n');
  expect(problem.picture(solution)).toContain('&#60;script&#62;&#38;&#34;');
  expect(problem.picture(solution)).not.toContain('<script');
});

test('it is recognised by its first lines', () => {
  const texts = [
    '2\n10\n1 3 4\n2 3 4',
    '  2 \n 10\n\n 1\t3 4 \n',
    '2 2\n0 1 1 2\n1 2 0 1',
    'NAME: x',
  ];
  expect(texts.map(format.recognise)).toEqual([true, true, false, false]);
});

test.each([
  ['2\n10\n1 3 4\n', 3, 'expected item 2 of 2, but the file ends'],
  ['2\n10\n0 1 1\n1 3\n4', 4, 'expected the height of item "1", but the line ends'],
  ['1\n10\n1 3 4 5', 3, 'expected the end of the line after the height of item "1"'],
  ['1\n10\n1 3 4\n2 3 4', 4, 'expected the end of the file'],
  ['1\n10\n1 0 4', 3, 'the width of item "1" must be at least 1'],
  ['1\n10\n1 2.5 4', 3, 'expected the width of item "1", but found "2.5"'],
  ['2\n10\n1 3 4\n1 3 4', 4, 'item "1" is listed twice'],
  ['1 10\n1 3 4', 1, 'expected the end of the line'],
  ['1\n-1\n1 3 4', 2, 'the width of the strip must be at least 1'],
  ['2\n9\n1 3 900000000\n2 3 900000000', 4, 'the heights add up to more than'],
])('bad file %j', (text, line, message) => {
  expect(() => format.read(text)).toThrow(
    expect.objectContaining({ line, message: expect.stringContaining(message) }),
  );
});
