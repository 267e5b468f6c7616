import { Random } from '@tutti-cp/solver';
import { runSteps } from '@tutti-cp/solver/orchestration';
import { expect, test } from 'vitest';
import { specialistFor } from '../src/recognition/recognition.js';
import { costOfSolution } from '../src/evaluation/working-solution.js';
import {
  jobShop,
  knapsack,
  optimumOf,
  orienteering,
  prizeCollecting,
  range,
  salesman,
  vehicles,
} from './models.js';

const recognise = (model, seed = 0) => runSteps(specialistFor(model, new Random(seed)));

test.each([
  ['symmetric tours', (seed) => salesman(5 + 3 * seed, seed)],
  ['asymmetric tours', (seed) => salesman(5 + 3 * seed, seed, 60)],
  ['orienteering', (seed) => orienteering(5 + 2 * seed, seed, 10 * (seed % 2))],
  ['prize collecting', (seed) => prizeCollecting(5 + seed, seed)],
  ['unequal vehicles', (seed) => vehicles(7 + (seed % 3), seed)],
  ['job shops', (seed) => jobShop(2 + seed, 4, seed)],
  ['shops with releases, lags and empty tasks', (seed) => jobShop(2 + seed, 4, seed, true)],
])('%s: each best is feasible and priced right, and the last is optimal', (_, make) => {
  for (const seed of range(5)) {
    const { model } = make(seed);
    const specialist = recognise(model, seed);
    const optimum = optimumOf(model);
    expect([specialist.setting.isSelfSufficient, specialist.setting.hasSideConstraints]).toEqual([
      true,
      false,
    ]);
    let objective;
    for (let slice = 0; slice < 1000 && (objective !== optimum || slice < 20); slice++) {
      specialist.run(1000);
      if (specialist.bestCost === Infinity) continue;
      const solution = specialist.solution();
      expect(solution.violations()).toEqual([]);
      expect(costOfSolution(solution)).toBe(specialist.bestCost);
      objective = solution.objective;
      if (slice === 10) specialist.adopt(solution, true);
    }
    expect(objective, `seed ${seed}`).toBe(optimum);
  }
});

test('a cost is found behind the variables that define it', () => {
  const { model, length } = salesman(9);
  const total = model.intVar(0, 10_000);
  model.add(length.eq(total)).minimize(total);
  const specialist = recognise(model);
  specialist.run(50_000);
  expect(specialist.solution().value(total)).toBe(optimumOf(model));
});

test('other objectives and models are left alone', () => {
  const tour = salesman(6);
  const shop = jobShop(3, 3);
  expect(recognise(tour.model.minimize(tour.next[0].times(tour.next[1])))).toBeUndefined();
  expect(recognise(shop.model.maximize(shop.makespan))).toBeUndefined();
  expect(recognise(knapsack(5).model)).toBeUndefined();
});
