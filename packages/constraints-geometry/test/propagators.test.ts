import { Box, MAX_VALUE, disjointBoxes } from '@tutti-cp/concert';
import { describe, test } from 'vitest';
import { check, fill } from './checking.js';
import { randomScene, tightScene } from './random-boxes.js';

test('contains', () => {
  check((model, random) => {
    const { container, boxes } = randomScene(model, random, 1);
    return container.contains(boxes[0]);
  }, 20);
});

test('boxes that end beyond the range of a variable', () => {
  check(
    (model, random) => {
      const [x, y] = model.intVars(2, MAX_VALUE - 3, MAX_VALUE);
      const size = random.below(2) === 0 ? x : model.intVar(1, 3);
      return disjointBoxes([new Box([x], [size]), new Box([y], [2])]);
    },
    4,
    { logical: false },
  );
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
