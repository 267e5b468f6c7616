import { expect, test } from 'vitest';
import * as cp from '../src/index.js';

/** The assignments that satisfy the constraint, as strings of digits. */
function solutions(count, max, constrain) {
  const constraint = constrain(new cp.Model().intVars(count, 0, max));
  const words = Array.from({ length: (max + 1) ** count }, (_, i) =>
    i.toString(max + 1).padStart(count, '0'),
  );
  return words.filter((word) => cp.evaluateAt([...word].map(Number))(constraint) === 1).join(' ');
}

const noTwoOnes = {
  start: 5,
  accepting: [5, -1],
  transitions: [
    [5, 0, 5],
    [5, 1, -1],
    [-1, 0, 5],
  ],
};

test.each([
  ['allDifferent', 2, 2, (x) => cp.allDifferent([...x, 1]), '02 20'],
  ['allDifferent on one variable twice', 1, 2, ([x]) => cp.allDifferent([x, x]), ''],
  [
    'table',
    2,
    2,
    (x) =>
      cp.table(x, [
        [0, 2],
        [1, 1],
        [7, 0],
      ]),
    '02 11',
  ],
  ['table without rows', 1, 1, (x) => cp.table(x, []), ''],
  ['forbiddenTable', 2, 1, (x) => cp.forbiddenTable(x, [[0, 1]]), '00 10 11'],
  ['regular', 3, 2, (x) => cp.regular(x, noTwoOnes), '000 001 010 100 101'],
  ['regular on the empty word', 1, 1, () => cp.regular([], noTwoOnes), '0 1'],
  ['cardinality', 2, 2, (x) => cp.cardinality(x, [1], [1]), '01 10 12 21'],
  [
    'closed cardinality',
    3,
    2,
    ([a, b, n]) => cp.cardinality([a, b], [1, 2], [n, n], { closed: true }),
    '121 211',
  ],
  ['cardinality with a value listed twice', 2, 1, (x) => cp.cardinality(x, [1, 1], [2, 2]), '11'],
  ['lexLess', 2, 1, (x) => cp.lexLess(x, [1, 0]), '00 01'],
  ['lexLessOrEqual', 2, 1, (x) => cp.lexLessOrEqual(x, [1, 0]), '00 01 10'],
  ['lexLess on a prefix', 1, 2, (x) => cp.lexLess(x, [1, 0]), '0 1'],
  ['lexLessOrEqual on a longer word', 2, 1, (x) => cp.lexLessOrEqual(x, [1]), '00 01'],
  ['binPacking', 3, 2, ([a, b, load]) => cp.binPacking([a, b], [2, 0], [load, 2]), '100 110'],
  ['a negated division by zero', 2, 1, ([a, b]) => a.div(b).eq(0).not(), '00 10 11'],
])('%s', (_name, count, max, constrain, expected) => {
  expect(solutions(count, max, constrain)).toBe(expected);
});

test.each([
  [(x) => x.plus('1'), 'linear: terms[1] must be an expression or integer, but is "1"'],
  [(x) => x.times(NaN), 'times: right must be an expression or integer, but is NaN'],
  [(x) => x.in(5), 'expected a list of values, but got 5'],
  [(x) => x.eq(1).and(x), 'and: operands[1] must be a constraint'],
  [(x) => x.eq(new cp.Model().intVar(0, 1, 'y')), 'compare: "y" belongs to another model'],
  [(x) => cp.sum(x), 'linear: terms must be an array'],
  [() => cp.sum(new Array(2)), 'linear: terms[0] must be an expression or integer'],
  [() => cp.min([]), 'min: needs at least one term'],
  [(x) => cp.scalarProduct([1, 2], [x]), 'got 2 coefficients for 1 terms'],
  [(x) => cp.table([x], [[1], [1, 2]]), 'table: row 1 has 2 values for 1 terms'],
  [(x) => cp.table([x], [['1']]), 'table: rows[0][0] must be an integer, but is "1"'],
  [(x) => cp.cardinality([x], [1], []), 'got 0 counts for 1 values'],
  [(x) => cp.binPacking([x], [-1], [x]), 'sizes[0] is negative'],
  [
    (x) =>
      cp.regular([x], {
        ...noTwoOnes,
        transitions: [
          [0, 0, 0],
          [0, 0, 1],
        ],
      }),
    'state 0 has two transitions on symbol 0',
  ],
  [() => cp.defineConstraint({ name: 'odd', parameters: {} }), 'needs a "holds" predicate'],
  [() => cp.parameter.record({ $node: cp.parameter.integer }), 'may not start with "$"'],
])('bad arguments are refused at the call: %#', (call, message) => {
  const attempt = () => call(new cp.Model().intVar(0, 3));
  expect(attempt).toThrow(cp.ModelError);
  expect(attempt).toThrow(message);
});

test('arguments are copied, and typed arrays serve as arrays', () => {
  const x = new cp.Model().intVar(0, 3);
  const rows = [[1]];
  const allowed = cp.table([x], rows);
  rows[0][0] = 2;
  const value = cp.evaluateAt([1]);
  expect(value(allowed)).toBe(1);
  expect(value(cp.sum(Int32Array.of(2, 3)))).toBe(5);
  expect(value(cp.element(Int32Array.of(2, 3), x))).toBe(3);
});

test('a kind recognises its own nodes', () => {
  const x = new cp.Model().intVar(0, 3);
  expect([x.eq(1), x.plus(1), x, 1].map(cp.kinds.compare.matches)).toEqual([
    true,
    false,
    false,
    false,
  ]);
});
