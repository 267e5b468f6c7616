import { Model, cumulative, intervalVar, max, noOverlap } from '@tutti-cp/concert';
import { Random, Solver } from '@tutti-cp/solver';
import { expect, test } from 'vitest';
import { scheduling } from '../src/index.js';
import { EFFORT, LEVELS } from './random-tasks.js';

const solverOf = (model: Model) => new Solver(model, { plugins: [scheduling] });

function intervals(model: Model, random: Random, count: number, horizon: number) {
  const tasks = Array.from({ length: count }, () =>
    intervalVar(model, { start: [0, horizon], duration: 1 + random.below(9) }),
  );
  model.minimize(max(tasks.map(({ end }) => end)));
  return tasks;
}

test('every level finds the optimum of the decomposition, beyond the reach of brute force', () => {
  for (let seed = 0; seed < 5 * EFFORT; seed++) {
    const build = (decomposed: boolean) => {
      const model = new Model();
      const random = new Random(seed);
      const tasks = intervals(model, random, 8, 70);
      for (let i = 1; i < tasks.length; i += 2)
        model.add(tasks[random.below(i)].endsBeforeStart(tasks[i]));
      const flexible = tasks.map(({ start, duration }, i) =>
        i % 3
          ? { start, duration }
          : { start, duration: model.intVar(0, 1).plus(duration), presence: start.lt(15) },
      );
      const demands = tasks.map(() => 1 + random.below(4));
      if (!decomposed)
        return model.add(noOverlap(flexible.slice(4)), cumulative(flexible, demands, 6));
      const runs = (i, time) => {
        const { start, duration, presence } = flexible[i];
        const covers = start.le(time).and(start.plus(duration).gt(time));
        return presence?.and(covers) ?? covers;
      };
      for (const { start } of tasks) {
        const running = tasks.map((_, i) => runs(i, start));
        model.add(
          running
            .map((each, i) => each.times(demands[i]))
            .reduce((a, b) => a.plus(b))
            .le(6),
        );
        model.add(
          running
            .slice(4)
            .reduce((a, b) => a.plus(b), start.times(0))
            .le(1),
        );
      }
      return model;
    };
    const expected = new Solver(build(true)).solve().solution.objective;
    for (const level of LEVELS) {
      const { status, solution } = solverOf(build(false))
        .setDefaultFilterLevel('noOverlap', level)
        .setDefaultFilterLevel('cumulative', level)
        .solve();
      expect([status, solution.objective], `seed ${seed}, ${level}`).toEqual(['optimal', expected]);
    }
  }
});

test('the bound reflects the energy of a resource', () => {
  const model = new Model();
  const random = new Random(1);
  const tasks = intervals(model, random, 60, 600);
  const demands = tasks.map(() => 1 + random.below(5));
  model.add(cumulative(tasks, demands, 11));
  const energy = tasks.reduce((total, { duration }, i) => total + Number(duration) * demands[i], 0);
  expect(solverOf(model).solve({ failureLimit: 1000 }).bound).toBe(Math.ceil(energy / 11));
});

test('resources may be added between solves', () => {
  const model = new Model();
  const tasks = [2, 3, 4].map((duration) => intervalVar(model, { start: [0, 20], duration }));
  model.minimize(max(tasks.map(({ end }) => end)));
  const solver = solverOf(model);
  const best = (assumptions = []) => solver.solve({ assumptions }).solution.objective;
  model.add(cumulative(tasks, [1, 1, 1], 2));
  expect([best(), best([noOverlap(tasks)]), best()]).toEqual([5, 9, 5]);
  model.add(cumulative(tasks, [2, 2, 1], 3), noOverlap([tasks[1], tasks[2]]));
  expect(best()).toBe(7);
});

test('starts may range over all integers, and energies pass 2^53', () => {
  const model = new Model();
  const tasks = [1, 2, 3].map(() => ({ start: model.intVar(), duration: 2 ** 30 }));
  model.add(cumulative(tasks, [2 ** 29, 2 ** 29, 2 ** 29], 2 ** 30), noOverlap(tasks.slice(1)));
  expect(solverOf(model).solve().solution.violations()).toEqual([]);
});

test.each([300, 2600])('%i tasks are placed without a failure', (count) => {
  const model = new Model();
  const random = new Random(1);
  const tasks = intervals(model, random, count, 9 * count);
  model.add(
    cumulative(
      tasks,
      tasks.map(() => 1 + random.below(5)),
      12,
    ),
  );
  const { status, statistics } = solverOf(model).solve({ solutionLimit: 1 });
  expect([status, statistics.failures]).toEqual(['feasible', 0]);
});
