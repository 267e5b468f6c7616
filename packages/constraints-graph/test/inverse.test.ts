import { Model, inverse } from '@tutti-cp/concert';
import { between, checkConstraint, smallVariables } from '@tutti-cp/solver/testing';
import { expect, test } from 'vitest';
import { SCALE, plugins, solverOf } from './graphs.js';

const RANGE = { min: -1, max: 3, size: 4 };

test('arrays of different lengths, with values out of range, in every logical form', () => {
  const counts = checkConstraint(
    (model, random) =>
      inverse(
        smallVariables(model, random, between(random, 0, 3), RANGE),
        smallVariables(model, random, between(random, 0, 3), RANGE),
      ),
    { plugins, instances: 24 * SCALE },
  );
  expect(counts.models).toBe(96 * SCALE);
  expect(counts.solutions).toBeGreaterThan(50);
});

test('shared variables, constants and expressions', () => {
  const counts = checkConstraint(
    (model, random) => {
      const pool = smallVariables(model, random, 4, { ...RANGE, size: 5 });
      const pick = () => pool[random.below(pool.length)];
      const forms = [
        pick,
        pick,
        pick,
        () => pick().times(-1).plus(2),
        () => pick().times(2),
        () => pick().plus(pick()),
        () => pick().ge(1),
        () => between(random, -1, 2),
      ];
      const array = () =>
        Array.from({ length: between(random, 1, 3) }, () => forms[random.below(forms.length)]());
      const f = array();
      return inverse(f, random.below(4) === 0 ? f : array());
    },
    { plugins, instances: 36 * SCALE },
  );
  expect(counts.solutions).toBeGreaterThan(200);
});

test('an array that is its own inverse is an involution', () => {
  const model = new Model();
  const f = model.intVars(6, 0, 5);
  model.add(inverse(f, f));
  expect([...solverOf(model).solutions()]).toHaveLength(76);
});

test('the two arrays share their literals', () => {
  const model = new Model();
  model.add(inverse(model.intVars(30, 0, 29), model.intVars(30, 0, 29)));
  const { statistics } = solverOf(model).solve();
  expect(statistics.variables).toBeLessThan(30 * 30 + 100);
  expect(statistics.propagators).toBe(0);
});

test('wide domains cost only their values in range', () => {
  const model = new Model();
  const f = model.intVars(3, -1e9, 1e9);
  const invf = model.intVars(2, -1e9, 1e9);
  model.add(inverse(f, invf), f[2].eq(1), f[0].ge(0), invf[0].eq(1e9));
  model.minimize(f[0]);
  const { solution } = solverOf(model).solve();
  expect(solution.values([f[0], invf[1]])).toEqual([2, 2]);
});
