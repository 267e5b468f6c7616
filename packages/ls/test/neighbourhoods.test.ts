import { Model, Solution } from '@tutti-cp/concert';
import { expect, test } from 'vitest';
import { SolutionDelta, WorkingSolution, neighbourhoods } from '../src/index.js';
import { range } from './models.js';

const { changeValue, compose, concatenate, flip, randomize, sample, swap, twoOpt } = neighbourhoods;

function standingAt(values, max) {
  const model = new Model();
  const xs = model.intVars(values.length, 0, max);
  const solution = new WorkingSolution(new Solution(model, values));
  const list = (moves) =>
    range(moves.start(solution)).flatMap((index) => {
      const delta = new SolutionDelta(model);
      return moves.define(index, delta) ? xs.map((x, i) => delta.get(x) ?? values[i]).join('') : [];
    });
  return { xs, solution, list };
}

test('flip, swap and changeValue give each neighbour once', () => {
  const bits = standingAt([0, 1, 0], 1);
  expect(bits.list(flip(bits.xs))).toEqual(['110', '000', '011']);
  const { xs, list } = standingAt([0, 1, 2, 2], 2);
  expect(list(swap(xs)).sort()).toEqual(['0212', '0221', '1022', '2102', '2120']);
  expect(list(changeValue(xs.slice(0, 2))).sort()).toEqual(['0022', '0222', '1122', '2122']);
  expect(list(changeValue([xs[0]], 1))).toEqual(['1122']);
  expect(list(swap([]))).toEqual([]);
});

test('concatenate and compose', () => {
  const { xs, list } = standingAt([0, 0, 0], 1);
  expect(list(concatenate(flip([xs[2]]), [flip([]), flip([xs[0]])]))).toEqual(['001', '100']);
  expect(list(compose(flip([xs[0]]), flip(xs)))).toEqual(['110', '101']);
});

test('continue starts after the last move, through any combinator, until it is reset', () => {
  const { xs, list } = standingAt([0, 0, 0], 1);
  const moves = concatenate(flip([xs[0]]), neighbourhoods.continue(flip(xs)));
  list(moves);
  moves.notify(2);
  expect(list(moves)).toEqual(['100', '001', '100', '010']);
  moves.reset();
  expect(list(moves)).toEqual(['100', '100', '010', '001']);
});

test('randomize and sample draw anew for each move, and repeat within one', () => {
  const { xs, solution, list } = standingAt(Array(12).fill(0), 1);
  const shuffled = randomize(flip(xs), 7);
  const first = list(shuffled);
  expect(first.toSorted()).toEqual(list(flip(xs)).sort());
  expect(list(shuffled)).toEqual(first);
  solution.store(solution.solution);
  expect(list(shuffled)).not.toEqual(first);
  shuffled.reset();
  expect(list(shuffled)).toEqual(first);
  expect(new Set(list(sample(flip(xs), 0.25))).size).toBe(3);
});

test('bad arguments are named', () => {
  const { xs, list } = standingAt([1, 1, 1], 2);
  expect(() => flip([xs[0].plus(1)])).toThrow('flip: item 0 is not a variable');
  expect(() => sample(flip(xs), 2)).toThrow('share must be a number from 0 to 1');
  expect(() => concatenate('flip')).toThrow('expected a neighbourhood');
  expect(() => twoOpt(xs, { distances: [[0]] })).toThrow('3 rows and columns');
  expect(() => list(twoOpt(xs))).toThrow('form one circuit');
});
