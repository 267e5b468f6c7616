import { Model, or, scalarProduct, and, xor } from '@tutti-cp/concert';
import { Random, Solver } from '@tutti-cp/solver';
import { between, checkConstraint, smallVariables } from '@tutti-cp/solver/testing';
import { expect, test } from 'vitest';

test('a system of parity equations', () => {
  const build = (model, random) => {
    const x = model.intVar(0, 3);
    const conditions = [...model.boolVars(6), x.ge(1), x.le(1), x.eq(2)];
    const pick = () => conditions[random.below(conditions.length)];
    const equation = () =>
      xor(
        Array.from({ length: between(random, 4, 6) }, () =>
          random.below(3) ? pick() : pick().not(),
        ),
      );
    model.add(equation(), equation(), equation());
    return equation();
  };
  expect(checkConstraint(build, { instances: 25 }).reasons).toBeGreaterThan(100);
});

test('elimination solves a wide system without failures', () => {
  const random = new Random(1);
  const model = new Model();
  const bits = model.boolVars(100);
  const secret = bits.map(() => random.below(2));
  for (let i = 0; i < 90; i++) {
    const chosen = [...bits.keys()].filter(() => random.below(2));
    const terms = chosen.map((at) => bits[at]);
    if (chosen.reduce((parity, at) => parity ^ secret[at], 0) === 0) terms[0] = terms[0].not();
    model.add(xor(terms));
  }
  expect(new Solver(model).solve()).toMatchObject({
    status: 'feasible',
    statistics: { failures: 0 },
  });
  expect([...new Solver(model).solutions({ check: false })]).toHaveLength(2 ** 10);
});

test('an equation in three variables, linked value by value', () => {
  const build = (model, random) => {
    const coefficients = [0, 1, 2].map(() => between(random, -3, 3));
    return scalarProduct(coefficients, smallVariables(model, random, 3)).eq(between(random, -4, 4));
  };
  expect(checkConstraint(build, { filterLevel: 'extended' }).reasons).toBeGreaterThan(100);
});

test('a constraint that overflows under an operator is solved, not tried for ever', () => {
  const model = new Model();
  const [x, y] = model.intVars(2);
  model.add(or([and([]).not(), x.times(y).in([1])]));
  expect(new Solver(model).solve().solution.value(x.times(y))).toBe(1);
});
