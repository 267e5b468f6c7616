import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { element, sum } from '@tutti-cp/concert';
import { ParallelSolver, inProcess } from '@tutti-cp/parallel';
import { Goal, Random, Solver, generate } from '@tutti-cp/solver';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { collect, keys, mortal, queens, randomModel, silent } from './models.js';

// A clock that runs by its readings makes the slices a few steps long, so that tiny trees are shared.
beforeEach(() => {
  let now = 0;
  const real = performance.now;
  performance.now = () => (now += 0.25);
  afterTest = () => (performance.now = real);
});
let afterTest;
afterEach(() => afterTest());

const WAYS = [
  () => ({}),
  (x) => ({ goal: generate(x, { chooseValue: 'median' }), learning: false }),
  (x) => ({ goal: generate(x, { chooseVariable: 'smallestDomain' }) }),
  (x) => ({ goal: generate(x), order: 'limitedDiscrepancy' }),
  (x) => ({ goal: Goal.or(x[0].le(1), x[0].ge(0)), goalIsComplete: true }),
  (x) => ({ goal: generate(x), order: { bestFirst: x[4].minus(x[1]) } }),
  (x) => ({ distinctOver: x.slice(2), goal: generate(x) }),
  (x) => ({ distinctOver: [x[0].times(x[1]), x[3]] }),
];

const CASES = [1, 2, 4, 8].flatMap((workers) =>
  ['sharedTree', 'portfolio'].map((strategy) => ({ workers, strategy })),
);

test.each(CASES)('$workers workers, $strategy: the sequential answers', async (given) => {
  const { workers, strategy } = given;
  const { transport, fate } = mortal(inProcess());
  const solver = new ParallelSolver(undefined, workers, { transport, strategy }).setWarning(silent);
  let buffers = 0;
  solver
    .setTrace(true)
    .setOut({ write: (line) => (buffers += Number(line.includes('read back'))) });
  for (let round = 0; round < 32; round++) {
    const seed = 32 * CASES.indexOf(given) + round;
    const { model, x, random, terms } = randomModel(seed);
    const options = WAYS[round % WAYS.length](x);
    const prime = () => (fate.deaths = round < 8 ? 0 : workers - 1);
    fate.strikes = () => random.below(8) === 0;
    // Far below what the setter allows, so that these small trees fill buffers.
    if (round === 16)
      solver.setFileNodeOptions(0, join(tmpdir(), 'tutti-'), true, true).nodeFiles.maxSize = 600;
    solver.extract(model);

    const expected = keys(new Solver(model).solutions(options), options.distinctOver);
    prime();
    if (strategy === 'portfolio') {
      expect((await solver.count(options)).statistics.solutions, `${seed}`).toBe(expected.length);
    } else {
      const found = await collect(solver.solutions(options));
      expect(keys(found, options.distinctOver), `${seed}`).toEqual(expected);
    }
    expect(solver.getStatus()).toBe(expected.length > 0 ? 'feasible' : 'infeasible');

    model.maximize(terms(5));
    if (round % 3 === 0) model.thenMinimize(terms(3));
    const best = new Solver(model).solve();
    prime();
    const result = await solver.solve(options);
    expect([result.status, result.bound], `${seed}`).toEqual([best.status, best.bound]);
    expect(result.solution?.objectiveValues).toEqual(best.solution?.objectiveValues);
  }
  solver.end();
  expect(buffers).toBeGreaterThan(0);
  if (workers > 1) expect(Math.min(fate.died, fate.parts)).toBeGreaterThan(5);
});

test.each(['sharedTree', 'portfolio'])(
  '%s: bounds and clauses hold, also for the next solve',
  async (strategy) => {
    const { transport, fate } = mortal(inProcess());
    const solver = new ParallelSolver(undefined, 3, { transport, strategy });
    const tuning = { restartFailures: 2, shares: { cores: 1, bound: 1 } };
    for (let seed = 0; seed < 6; seed++) {
      const random = new Random(seed);
      const { model, rows } = queens(7);
      const prices = () => rows.map(() => random.below(20));
      model.minimize(sum(rows.map((row) => element(prices(), row))));
      const { objective } = new Solver(model).solve();
      const onSolution = (_, { bound }) => expect(bound ?? 0).toBeLessThanOrEqual(objective);
      const result = await solver.extract(model).solve({ tuning, seed, onSolution });
      expect(result).toMatchObject({ status: 'optimal', objective });
      expect((await solver.count()).statistics.solutions).toBe(40);
    }
    expect(fate.clauses).toBeGreaterThan(0);
  },
);
