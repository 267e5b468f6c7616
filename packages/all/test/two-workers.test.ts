import * as cp from '@tutti-cp/all';
import { expect, test } from 'vitest';
import { EVERYDAY } from '../../ls/test/everyday.js';

test('of two workers, one searches locally and the other exactly', async () => {
  const model = new cp.Model();
  EVERYDAY.positions(model, new cp.Random(1), 40);
  const solver = new cp.ParallelSolver(model, 2, { transport: cp.inProcess(cp.allPlugins) });
  const { solution, statistics } = await solver.solve({ failureLimit: 8000 });
  const localOf = ({ methods }) => methods.find(({ name }) => name === 'local');
  expect(solution.violations()).toEqual([]);
  expect(localOf(statistics).solutions).toBeGreaterThan(0);
  expect([0, 1].map((id) => localOf(solver.getWorker(id).statistics) !== undefined)).toEqual([
    true,
    false,
  ]);
  solver.end();
});
