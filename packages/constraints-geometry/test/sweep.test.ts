/** The sweep on its own and the witness of an overlap, as they serve many boxes. */
import { Box, Model, Solution, disjointBoxes } from '@tutti-cp/concert';
import { Random, Solver } from '@tutti-cp/solver';
import { expect, test, vi } from 'vitest';
import { geometry } from '../src/index.js';
import { check, fill } from './checking.js';
import { dissect, randomScene, range, tightScene } from './random-boxes.js';

vi.mock('../src/separation/pairs.js', () => ({ hasFewPairs: () => false }));
vi.mock('../src/extraction/overlap.js', async (original) => ({
  ...(await original()),
  MAX_BOXES_TO_DECOMPOSE: 0,
}));

test('boxes of every form', () => {
  check((model, random) => fill(model, random, randomScene(model, random)), 25);
});

test.each(['basic', 'medium'])('little room to spare, at level %s', (filterLevel) => {
  const build = (model, random) => fill(model, random, tightScene(model, random));
  check(build, 60, { filterLevel, logical: false });
});

test('without a container', () => {
  const build = (model, random) =>
    disjointBoxes(randomScene(model, random).boxes, { strict: random.below(2) === 0 });
  check(build, 15, { filterLevel: 'basic' });
});

test.each([[[40]], [[40, 12]], [[12, 5, 5]]])(
  'among many fixed boxes in %j, a box keeps just its places',
  (room) => {
    const random = new Random(1);
    for (let round = 0; round < 10; round++) {
      const model = new Model();
      const fixed = dissect(random, room, 60).filter(() => random.below(4) > 0);
      const sizes = room.map(() => 1 + random.below(2));
      const origins = room.map((side, axis) => model.intVar(0, side - sizes[axis]));
      model.add(disjointBoxes([[origins, sizes], ...fixed].map((shape) => new Box(...shape))));
      const places = room
        .reduce((all, side) => all.flatMap((at) => range(side).map((next) => [...at, next])), [[]])
        .filter((place) => new Solution(model, place).violations().length === 0);
      const found = [...new Solver(model, { plugins: [geometry] }).solutions()];
      expect(found.map((each) => each.toArray()).sort()).toEqual(places.sort());
    }
  },
);
