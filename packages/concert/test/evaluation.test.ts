import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  MAX_VALUE,
  Model,
  Solution,
  defineConstraint,
  evaluateAt,
  kinds,
  operandsOf,
  parameter,
  postOrder,
  scalarProduct,
  sum,
  variablesOf,
} from '../src/index.js';
import { VARIABLES, assignments, expression } from './random-model.js';

test('random expressions have the value that exact arithmetic gives', () => {
  const property = fc.property(expression, assignments, ({ build, meaning }, values) => {
    const built = build(new Model().intVars(VARIABLES, -3, 3));
    expect(evaluateAt(values)(built)).toBe(Number(meaning(values) ?? NaN));
  });
  fc.assert(property, { seed: 1, numRuns: 4000 });
});

test('a partial function has a value exactly when its condition holds', () => {
  const [x, y] = new Model().intVars(2, -3, 3);
  const nodes = [x.div(y), x.mod(y), x.pow(y), kinds.element.create({ items: [x, 4], index: y })];
  for (const node of nodes) {
    for (const a of x.domain) {
      for (const b of y.domain) {
        const value = evaluateAt([a, b]);
        expect(value(node.kind.definedWhen(node.args))).toBe(Number.isNaN(value(node)) ? 0 : 1);
      }
    }
  }
});

test('a chain of 100,000 additions does not overflow the stack', () => {
  const model = new Model();
  const x = model.intVar(0, 5);
  let total = x.plus(0);
  for (let i = 1; i < 100_000; i++) total = total.plus(x);
  expect(new Solution(model, [3]).value(total)).toBe(300_000);
  expect(variablesOf([total])).toEqual([x]);
});

test('shared subexpressions are not evaluated once a path, deep or wide', () => {
  let calls = 0;
  const counted = defineConstraint({
    name: 'counted',
    parameters: { term: parameter.operand },
    holds: () => ++calls > 0,
  });
  const leaf = counted.create({ term: new Model().intVar(0, 1) });
  let deep = leaf;
  for (let i = 0; i < 40; i++) deep = deep.plus(deep);
  let wide = leaf;
  for (let i = 0; i < 3; i++) wide = sum(new Array(200).fill(wide));
  expect([deep, wide].map(evaluateAt([1]))).toEqual([2 ** 40, 200 ** 3]);
  expect(calls).toBeLessThan(10_000);
});

test('huge products that cancel give the exact sum', () => {
  const model = new Model();
  const [x, y] = model.intVars(2);
  const difference = scalarProduct([2 ** 40 + 1, -(2 ** 40 + 1)], [x, y]);
  expect(new Solution(model, [MAX_VALUE, MAX_VALUE - 1]).value(difference)).toBe(2 ** 40 + 1);
});

test('a value that rests on a rounded one is refused', () => {
  const model = new Model();
  const x = model.intVar();
  const solution = new Solution(model, [MAX_VALUE - 1]);
  expect(() => solution.value(x.times(x).mod(7))).toThrow('too large to be exact');
});

test('postOrder gives each node once, after its operands', () => {
  const property = fc.property(expression, ({ build }) => {
    const root = build(new Model().intVars(VARIABLES, -3, 3));
    const order = postOrder([root, root]);
    expect(new Set(order).size).toBe(order.length);
    expect(order.at(-1)).toBe(root);
    for (const [position, node] of order.entries()) {
      const earlier = order.slice(0, position);
      expect(operandsOf(node).every((operand) => earlier.includes(operand))).toBe(true);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});
