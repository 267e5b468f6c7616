import { Model, allDifferent } from '@tutti-cp/concert';
import { improveSolution } from '@tutti-cp/ls';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  comparators,
  evolve,
  evolveAsync,
  improvementProcessor,
  poolFromJson,
  poolToJson,
} from '../src/index.js';
import { MODELS, arrays, knapsack, line, poolOf, shop, solverOf } from './models.js';

const plain = { improve: false, populationSize: 6 } as const;
const timeless = (rows) => rows.map((row) => ({ ...row, seconds: 0 }));

test.each(Object.entries(MODELS))(
  'members satisfy the model, claims are true and a seed repeats: %s',
  (_, make) => {
    const property = fc.property(
      fc.nat(),
      fc.constantFrom(false as const, 'polish'),
      (seed, improve) => {
        const search = () =>
          evolve(solverOf(make(seed)), {
            ...plain,
            improve,
            seed,
            generationLimit: 3,
            failuresPerSearch: 10,
          });
        const [result, again] = [search(), search()];
        for (const member of result.population) expect(member.violations()).toEqual([]);
        expect(result.population.at(0).objectiveValues).toEqual(result.solution.objectiveValues);
        expect(arrays(again.population)).toEqual(arrays(result.population));
        expect(timeless(again.generations)).toEqual(timeless(result.generations));
        expect(timeless(again.operators)).toEqual(timeless(result.operators));
        const best = solverOf(make(seed)).solve();
        const sign = best.solution.model.objectives[0].sense === 'minimize' ? 1 : -1;
        expect(sign * (result.bound ?? best.objective)).toBeLessThanOrEqual(sign * best.objective);
        if (result.status === 'optimal')
          expect(result.solution.objectiveValues).toEqual(best.solution.objectiveValues);
      },
    );
    fc.assert(property, { seed: 2, numRuns: 3 });
  },
);

test('crossover alone fills a knapsack better than as many random solutions', () => {
  const best = (operator) =>
    evolve(solverOf(knapsack(1, 40)), {
      improve: false,
      generationLimit: 12,
      operators: [operator],
    }).objective;
  expect(best('uniformCrossover')).toBeGreaterThan(best('randomize'));
});

test('a memetic search reaches the optimum, and repeats', () => {
  const target = solverOf(shop(1, 6)).solve().objective;
  const improve = improvementProcessor((start, seed) =>
    improveSolution(start, { workLimit: 5000, seed }),
  );
  const search = () => evolve(solverOf(shop(1, 6)), { improve, target, generationLimit: 20 });
  const result = search();
  expect(result.objective).toBe(target);
  expect(arrays(search().population)).toEqual(arrays(result.population));
});

test('statistics and callbacks agree', () => {
  const [reported, records] = [[], []];
  const result = evolve(solverOf(knapsack(1, 40)), {
    ...plain,
    generationLimit: 4,
    onGeneration: (statistics) => reported.push(statistics),
    onSolution: ({ objective }) => records.push(objective),
  });
  const total = (rows, key) => rows.reduce((sum, row) => sum + row[key], 0);
  expect(result).toMatchObject({
    status: 'feasible',
    stoppedBy: 'generations',
    generations: reported,
    objective: records.at(-1),
  });
  expect(reported.map(({ generation }) => generation)).toEqual([0, 1, 2, 3, 4]);
  expect(reported.at(-1)).toMatchObject({
    best: result.objective,
    worst: result.population.worst().objective,
  });
  expect(records).toEqual([...new Set(records)].sort((a, b) => a - b));
  expect(total(result.operators, 'offspring')).toBe(total(reported, 'offspring'));
  expect(total(result.operators, 'records')).toBe(records.length);
  expect(result.operators.map(({ name }) => name)).toEqual([
    'randomize',
    'uniformCrossover',
    'twoPointCrossover',
    'mutate',
    'relax',
  ]);
});

test('each limit stops it', async () => {
  const stop = (options) => evolve(solverOf(knapsack(1, 40)), { ...plain, ...options });
  expect(stop({ stagnationLimit: 1 }).stoppedBy).toBe('stagnation');
  expect(stop({ target: 150 }).stoppedBy).toBe('target');
  expect(stop({ timeLimitSeconds: 0.05 }).stoppedBy).toBe('time');
  expect(stop({ signal: AbortSignal.abort() })).toMatchObject({
    status: 'unknown',
    stoppedBy: 'abort',
  });
  const controller = new AbortController();
  let best;
  const onSolution = (solution) => (best = solution);
  const onProgress = () => best && setTimeout(() => controller.abort());
  const { signal } = controller;
  const options = { ...plain, stagnationLimit: Infinity, signal, onSolution, onProgress };
  expect(await evolveAsync(solverOf(knapsack(1, 40)), options)).toMatchObject({
    status: 'feasible',
    stoppedBy: 'abort',
  });
});

test('it resumes from a saved pool, without members that the model now forbids', () => {
  const saved = evolve(solverOf(knapsack(1, 40)), { ...plain, generationLimit: 5 });
  const model = knapsack(1, 40);
  const population = poolFromJson(JSON.parse(JSON.stringify(poolToJson(saved.population))), model);
  const records = [];
  const resumed = evolve(solverOf(model), {
    ...plain,
    population,
    generationLimit: 2,
    onSolution: ({ objective }) => records.push(objective),
  });
  expect(resumed.population).toBe(population);
  expect(records[0]).toBe(saved.objective);
  model.add(model.objectives[0].expression.lt(resumed.objective));
  expect(
    evolve(solverOf(model), { ...plain, population, generationLimit: 1 }).objective,
  ).toBeLessThan(resumed.objective);
});

test('a comparator can stand in for the objective', () => {
  const model = new Model();
  const x = model.intVars(6, 0, 5);
  model.add(allDifferent(x));
  expect(evolve(solverOf(model))).toMatchObject({ status: 'feasible', generations: [] });
  const comparator = comparators.minimizing((solution) =>
    solution.values(x).reduce((total, value, i) => total + Math.hypot(value + i - 5, 1), 0),
  );
  expect(
    evolve(solverOf(model), {
      comparator,
      operators: ['swap', 'uniformCrossover'],
    }).solution.values(x),
  ).toEqual([5, 4, 3, 2, 1, 0]);
  model.add(x[0].eq(x[1]));
  expect(evolve(solverOf(model)).status).toBe('infeasible');
});

test.each([
  [{ populationSize: 0 }, /populationSize must be/],
  [{ generationLimit: -1 }, /generationLimit must be/],
  [{ timeLimitSeconds: NaN }, /timeLimitSeconds must be/],
  [{ seed: 0.5 }, /seed must be/],
  [{ operators: [] }, /operators must be/],
  [{ operators: ['splice'] }, /no processor is named "splice"/],
  [{ selector: 'fair' }, /no selector is named "fair"/],
  [{ variables: [line().x] }, /variables must be/],
  [{ population: poolOf(line().model, [1]) }, /another model/],
])('bad option %#', (options, message) => {
  expect(() => evolve(solverOf(knapsack(1)), options)).toThrow(message);
});
