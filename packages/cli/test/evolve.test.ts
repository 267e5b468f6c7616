import { Solver } from '@tutti-cp/all';
import { expect, test } from 'vitest';
import { format as jobShop } from '../../problems/src/scheduling/job-shop.js';
import { format as psplib } from '../../problems/src/scheduling/psplib.js';
import { solveByEvolution } from '../src/methods/evolve.js';
import { JOB_SHOP, PROJECT } from '../../problems/test/scheduling-samples.js';

test.each([
  ['local search', jobShop, JOB_SHOP],
  ['polish', psplib, PROJECT],
])('--method evolve reaches the optimum with %s', async (_, format, text) => {
  const problem = format.read(text);
  const { objective } = new Solver(problem.model).solve();
  const signal = { aborted: false };
  const onSolution = (solution) => (signal.aborted = solution.objective === objective);
  const result = await solveByEvolution(new Solver(problem.model), { signal, onSolution });
  expect(result.objective).toBe(objective);
  expect(problem.check(result.solution)).toBeUndefined();
});

test('--method evolve refuses several workers', async () => {
  await expect(solveByEvolution({} as never, {})).rejects.toThrow(/one worker/);
});
