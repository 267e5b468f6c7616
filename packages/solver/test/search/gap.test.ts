import { Model, scalarProduct } from '@tutti-cp/concert';
import { Random, Solver, generate } from '@tutti-cp/solver';
import { expect, test } from 'vitest';

function knapsack() {
  const random = new Random(3);
  const model = new Model();
  const taken = model.boolVars(16);
  const weights = taken.map(() => 20 + random.below(30));
  const values = weights.map((weight) => weight + 10);
  model.add(scalarProduct(weights, taken).le(270)).maximize(scalarProduct(values, taken));
  return { model, taken };
}

const optimum = new Solver(knapsack().model).solve().objective!;

test.each([
  [{ absoluteGap: 60 }, () => 60],
  [{ relativeGap: 0.2 }, (objective: number) => 0.2 * objective],
  [{ absoluteGap: 1, relativeGap: 0.2 }, (objective: number) => 0.2 * objective],
])('%j stops a search that is close enough', (options, allowed) => {
  const { status, stoppedBy, objective, bound } = new Solver(knapsack().model).solve(options);
  expect([status, stoppedBy]).toEqual(['feasible', 'target']);
  expect(bound).toBeGreaterThanOrEqual(optimum);
  expect(bound! - objective!).toBeLessThanOrEqual(allowed(objective!));
});

test('a gap also stops a search by goals', () => {
  const { model, taken } = knapsack();
  const order = 'limitedDiscrepancy';
  const result = new Solver(model).solve({ goal: generate(taken), order, absoluteGap: 500 });
  expect(result.stoppedBy).toBe('target');
  expect(result.bound! - result.objective!).toBeLessThanOrEqual(500);
});

test('a gap below one unit leaves the proof as it is', () => {
  const result = new Solver(knapsack().model).solve({ absoluteGap: 0.5 });
  expect(result).toMatchObject({ status: 'optimal', objective: optimum });
});

test('a negative gap is refused', () => {
  expect(() => new Solver(knapsack().model).solve({ relativeGap: -1 })).toThrow(/relativeGap/);
});
