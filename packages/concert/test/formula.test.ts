import { expect, test } from 'vitest';
import { Model, allDifferent, and, element, noOverlap, sum } from '../src/index.js';

const model = new Model();
const [x, y] = [model.intVar(0, 9, 'x'), model.intVar(0, 9, 'y')];
const many = model.intVars(6, 0, 9, 'v');

test.each([
  [x.times(2).plus(y).le(5), '2*x + y <= 5'],
  [x.minus(y.plus(1)).minus(3), 'x - (y + 1) - 3'],
  [x.negate().eq(model.intVar()), '-x = variable 8'],
  [x.gt(1).plus(y.ne(2)), '(x > 1) + (y != 2)'],
  [x.lt(y).setName('order').implies(y.eq(3)), 'not(order) or (y = 3)'],
  [allDifferent(many), 'allDifferent([v[0], v[1], v[2], v[3], …])'],
  [element([4, 5], x).times(y), 'times(element([4, 5], x), y)'],
  [noOverlap([{ start: x, duration: 2 }]), 'noOverlap([{x, 2}], false)'],
  [sum([]), '0'],
  [and([]), 'and([])'],
])('an expression without a name shows as %s', (expression, text) => {
  expect(`${expression}`).toBe(text);
});

test('the formula of a deep expression is short', () => {
  let total = sum([x]);
  for (let i = 0; i < 100_000; i++) total = total.plus(y);
  expect(`${total}`).toBe('… + y + y + y + y');
});
