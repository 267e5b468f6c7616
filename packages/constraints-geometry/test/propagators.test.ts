import { disjointBoxes } from '@tutti-cp/concert';
import { checkConstraint } from '@tutti-cp/solver/testing';
import { describe, expect, test } from 'vitest';
import { geometry } from '../src/index.js';
import { randomScene, tightScene } from './random-boxes.js';

/** For a longer hunt: `EFFORT=20 npx vitest run packages/constraints-geometry`. */
const EFFORT = Number(process.env.EFFORT ?? 1);

function check(build, instances, options = {}) {
  const counts = checkConstraint(build, {
    plugins: [geometry],
    instances: instances * EFFORT,
    ...options,
  });
  expect(counts.solutions).toBeGreaterThan(0);
  expect(counts.reasons).toBeGreaterThan(0);
}

/** Most boxes must be inside; the others may be. */
function fill(model, random, { container, boxes }) {
  for (const box of boxes) {
    const inside = container.contains(box);
    model.add(random.below(3) === 0 ? inside.or(inside.not()) : inside);
  }
  // The kit tests a constraint once the variables in its arguments have values, and this one has none.
  return container.getNotOverlapConstraint().and(model.variables.at(-1).ge(-9));
}

test('contains', () => {
  check((model, random) => {
    const { container, boxes } = randomScene(model, random, 1);
    return container.contains(boxes[0]);
  }, 20);
});

test.each(['overlapInDimension', 'notOverlapInDimension', 'precedenceInDimension'])(
  '%s',
  (name) => {
    check((model, random) => {
      const { container, boxes, dimensions } = randomScene(model, random, 2);
      return container[name](boxes[0], boxes[1], random.below(dimensions));
    }, 8);
  },
);

describe.each(['low', 'basic', 'medium', 'extended'])('at level %s', (filterLevel) => {
  const seed = 1000 * ['low', 'basic', 'medium', 'extended'].indexOf(filterLevel);
  const options = { filterLevel, seed };

  test('getNotOverlapConstraint', () => {
    check((model, random) => fill(model, random, randomScene(model, random)), 12, options);
  });

  test('getNotOverlapConstraint with little room to spare', () => {
    const build = (model, random) => fill(model, random, tightScene(model, random));
    check(build, 40, { ...options, logical: false });
  });

  test('disjointBoxes', () => {
    const build = (model, random) => {
      const { boxes } = (random.below(3) === 0 ? tightScene : randomScene)(model, random);
      return disjointBoxes(boxes, { strict: random.below(2) === 0 });
    };
    check(build, 8, options);
  });
});
