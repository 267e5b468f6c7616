import fc from 'fast-check';
import { expect, test } from 'vitest';
import { comparators, distances, diverseSolutions, diverseSolutionsAsync } from '../src/index.js';
import { assignment, knapsack, line, objectives, solverOf, tour } from './models.js';

test.each([
  ['hamming', (seed) => knapsack(seed, 7)],
  ['manhattan', (seed) => assignment(seed, 4)],
  ['order', (seed) => assignment(seed, 4)],
  ['edges', (seed) => tour(seed, 6)],
])('each solution is the best that is far enough from those before: %s', (name, make) => {
  const property = fc.property(
    fc.nat(),
    fc.integer({ min: 1, max: 4 }),
    (seed, minimumDistance) => {
      const model = make(seed);
      const distance = distances[name](model.variables);
      let left = [...solverOf(model).solutions()].sort(comparators.byObjective);
      const { pool, stoppedBy } = diverseSolutions(solverOf(model), {
        count: 5,
        distance,
        minimumDistance,
      });
      for (const solution of pool) {
        expect(left.map((each) => each.toArray())).toContainEqual(solution.toArray());
        expect(solution.objectiveValues).toEqual(left[0].objectiveValues);
        left = left.filter((each) => distance.between(solution, each) >= minimumDistance);
      }
      expect(stoppedBy).toBeUndefined();
      if (pool.size < 5) expect(left).toEqual([]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 6 });
});

test('the solver is left as it was, and limits are reported', async () => {
  const model = knapsack(1, 14);
  const solver = solverOf(model);
  const { pool } = await diverseSolutionsAsync(solver, { count: 3 });
  expect([pool.size, solver.solve().objective]).toEqual([3, pool.best().objective]);
  expect(diverseSolutions(solverOf(model), { count: 3, failuresPerSearch: 1 }).stoppedBy).toBe(
    'failures',
  );
  expect(diverseSolutions(solver, { count: 3, signal: AbortSignal.abort() }).stoppedBy).toBe(
    'abort',
  );
  expect(() => diverseSolutions(solver, {})).toThrow(/count must be/);
});

test('a distance may be any expression', () => {
  const { model, x } = line();
  const distance = { from: (solution) => x.minus(solution.value(x)).abs() };
  expect(
    objectives(diverseSolutions(solverOf(model), { count: 9, distance, minimumDistance: 40 }).pool),
  ).toEqual([0, 40, 80]);
});
