import { Model, Solution } from '@tutti-cp/concert';
import { Random } from '@tutti-cp/solver';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { comparators, distances, evaluators, selectors } from '../src/index.js';
import { line, objectives, poolOf } from './models.js';

const { model, x } = line();

test.each([
  ['best', selectors.best(), [0, 1, 0]],
  ['worst', selectors.worst(), [0, 0, 1]],
  ['random', selectors.random(), [1 / 3, 1 / 3, 1 / 3]],
  ['tournament, with replacement', selectors.tournament(2), [3 / 9, 5 / 9, 1 / 9]],
  ['roulette by weight', selectors.roulette(x), [0.3, 0, 0.7]],
  ['roulette by rank', selectors.roulette(), [2 / 6, 3 / 6, 1 / 6]],
])('the chances under %s', (_, select, chances) => {
  const candidates = poolOf(model, [3, 0, 7]).toArray();
  const random = new Random(1);
  const shares = [0, 0, 0];
  for (let i = 0; i < 4000; i++) shares[select(candidates, random)] += 1 / 4000;
  for (const [i, chance] of chances.entries())
    expect(Math.abs(shares[i] - chance)).toBeLessThan(0.025);
});

test('comparators and evaluators compose', () => {
  const pool = poolOf(model, [1, 2, 3, 4]);
  const evenFirst = comparators.lexicographic(
    comparators.minimizing(x.mod(2)),
    comparators.reversed(comparators.byObjective),
  );
  expect(objectives(pool.sort(evenFirst))).toEqual([4, 2, 3, 1]);
  expect(evaluators.weighted([2, x], [0.5, () => 3])(pool.at(0))).toBe(9.5);
  expect(() => pool.sort(comparators.minimizing(() => NaN))).toThrow(/result of an evaluator/);
});

test('a distance is the same as a number and as an expression', () => {
  const space = new Model();
  const next = space.intVars(5, 0, 4);
  const all = [
    distances.hamming(next),
    distances.manhattan(next),
    distances.edges(next),
    distances.order(next.slice(0, 3), next.slice(3)),
  ];
  const point = fc
    .array(fc.nat(4), { minLength: 5, maxLength: 5 })
    .map((values) => new Solution(space, values));
  const property = fc.property(point, point, (a, b) => {
    for (const { between, from } of all)
      expect([between(a, b), between(a, a)]).toEqual([b.value(from(a)), 0]);
  });
  fc.assert(property, { seed: 1 });
  const [forth, back] = [
    [1, 2, 3, 4, 0],
    [4, 0, 1, 2, 3],
  ].map((values) => new Solution(space, values));
  expect(all.map(({ between }) => between(forth, back))).toEqual([5, 12, 0, 3]);
});
