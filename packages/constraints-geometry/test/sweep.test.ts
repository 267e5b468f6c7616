/** The sweep on its own, as it runs on many boxes. */
import { disjointBoxes } from '@tutti-cp/concert';
import { test, vi } from 'vitest';
import { check, fill } from './checking.js';
import { randomScene, tightScene } from './random-boxes.js';

vi.mock('../src/separation/pairs.js', () => ({ hasFewPairs: () => false }));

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
