import { Model, kinds } from '@tutti-cp/concert';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  OperatorFactory,
  PoolProc,
  SolutionPool,
  distances,
  processorNamed,
} from '../src/index.js';
import { MODELS, arrays, poolOf, run, shop, solverOf, tour } from './models.js';

const PLAIN = [
  'mutate',
  'relax',
  'swap',
  'translocate',
  'onePointCrossover',
  'twoPointCrossover',
  'uniformCrossover',
  'polish',
];
const STRUCTURED = {
  tour: ['edgeCrossover', 'edgeMutation'],
  schedule: ['orderCrossover', 'orderMutation'],
};

function offspringOf(parents, operator, count = 30, seed = 0) {
  const offspring = new SolutionPool(parents.model);
  run(parents.model, parents.pipe(operator.take(count)).pipe(offspring), { seed });
  return offspring.toArray();
}

function randomPool(model, count, seed = 0) {
  const pool = new SolutionPool(model);
  run(model, new OperatorFactory(model).randomize().take(count).pipe(pool), { seed });
  return pool;
}

test.each(Object.entries(MODELS))(
  'every offspring satisfies the model, and a seed repeats it: %s',
  (_, make) => {
    const property = fc.property(fc.nat(), (seed) => {
      const breedAll = () => {
        const model = make(seed);
        const factory = new OperatorFactory(model, { failuresPerSearch: 30 });
        const parents = randomPool(model, 3, seed);
        const names = [...PLAIN, ...(STRUCTURED[factory.structure] ?? [])];
        const seen = [];
        // A pool would refuse an infeasible offspring by itself, so this looks ahead of the pool.
        const spy = new PoolProc({
          displayName: 'spy',
          start: (input) => () => (seen.push(...input.take(2)), []),
        });
        for (const name of names)
          run(model, parents.pipe(processorNamed(solverOf(model), name, factory)).pipe(spy), {
            seed,
          });
        expect(seen.length).toBe(2 * names.length);
        return seen;
      };
      const offspring = breedAll();
      for (const each of offspring) expect(each.violations()).toEqual([]);
      expect(arrays(breedAll())).toEqual(arrays(offspring));
    });
    fc.assert(property, { seed: 1, numRuns: 2 });
  },
);

describe('where nothing needs repair', () => {
  const model = new Model();
  model.intVars(6, 0, 9);
  const factory = new OperatorFactory(model);
  const words = (rows, operator, count?) =>
    arrays(offspringOf(poolOf(model, rows), operator, count)).map((row) => row.join(''));
  const ascending = [[0, 1, 2, 3, 4, 5]];
  const opposites = [Array(6).fill(0), Array(6).fill(1)];
  const changes = (word) => [...word].filter((digit, i) => digit !== `${i}`).length;

  test('crossovers cut where they should', () => {
    expect(new Set(words(opposites, factory.onePointCrossover()))).toEqual(
      new Set(['011111', '001111', '000111', '000011', '000001']),
    );
    for (const word of words(opposites, factory.twoPointCrossover()))
      expect(word).toMatch(/^0+1+0+$/);
    const uniform = words(opposites, factory.uniformCrossover());
    for (const word of uniform) expect(word).toMatch(/^[01]+$/);
    expect(uniform.some((word) => /1+0+1+0/.test(word))).toBe(true);
  });

  test('mutations change what they should', () => {
    expect(words(ascending, factory.mutate(0), 1)).toEqual(['012345']);
    for (const word of words(ascending, factory.mutate(1))) expect(changes(word)).toBe(6);
    for (const word of words(ascending, factory.mutate())) expect(changes(word)).toBeGreaterThan(0);
    const relaxed = words(ascending, factory.relax(0.01)).map(changes);
    expect(relaxed).toContain(1);
    expect(Math.max(...relaxed)).toBeLessThan(3);
    for (const word of words(ascending, factory.swap()))
      expect([changes(word), [...word].sort().join('')]).toEqual([2, '012345']);
    for (const word of words(ascending, factory.translocate())) {
      const descents = [...word].filter((digit, i) => digit > word[i + 1]).length;
      expect([descents, [...word].sort().join('')]).toEqual([1, '012345']);
    }
  });

  test('an operator for another structure is refused', () => {
    expect(() => factory.edgeCrossover()).toThrow(/needs a model with a circuit/);
    expect(() => factory.orderCrossover()).toThrow(/needs a model with a noOverlap/);
    expect(() => factory.mutate(2)).toThrow(/probability must be a number from 0 to 1/);
  });
});

test.each(['symmetric', 'asymmetric', 'costless'])(
  'edge crossover keeps shared edges, and mixes the others: %s',
  (kind) => {
    const model = tour(3, 30, kind);
    const parents = randomPool(model, 2);
    const [a, b] = arrays(parents);
    const has = (next, from, to) =>
      next[from] === to || (kind === 'symmetric' && next[to] === from);
    const children = offspringOf(parents, new OperatorFactory(model).edgeCrossover(), 10);
    for (const child of arrays(children)) {
      expect(a.filter((to, from) => has(b, from, to) && !has(child, from, to))).toEqual([]);
      expect(
        child.filter((to, from) => has(a, from, to) || has(b, from, to)).length,
      ).toBeGreaterThan(20);
    }
    const { between } = distances.edges(model.variables);
    expect(
      children.some((child) => [...parents].every((parent) => between(child, parent) > 0)),
    ).toBe(true);
  },
);

test('edge crossover gives shorter tours than their parents, on the whole', () => {
  const model = tour(1, 40);
  const parents = randomPool(model, 12);
  const children = offspringOf(parents, new OperatorFactory(model).edgeCrossover(), 12);
  const total = (solutions) => [...solutions].reduce((sum, each) => sum + each.objective, 0);
  expect(total(children)).toBeLessThan(total(parents));
});

test('order crossover delays no task of equal parents, and mixes different ones', () => {
  const model = shop(2, 5);
  const factory = new OperatorFactory(model);
  const one = randomPool(model, 1);
  for (const child of arrays(offspringOf(one, factory.orderCrossover(), 3)))
    expect(child).toEqual(one.at(0).toArray());

  const parents = randomPool(model, 2);
  const machines = [...model.constraints].filter(kinds.noOverlap.matches);
  const { between } = distances.order(
    ...machines.map(({ args }) => args.tasks.map(({ start }) => start)),
  );
  const [a, b] = parents;
  const children = offspringOf(parents, factory.orderCrossover(), 10);
  for (const child of children)
    expect(Math.min(between(child, a), between(child, b))).toBeLessThan(between(a, b));
  expect(children.some((child) => between(child, a) > 0 && between(child, b) > 0)).toBe(true);
});
