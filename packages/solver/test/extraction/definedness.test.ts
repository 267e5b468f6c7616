import * as cp from '@tutti-cp/concert';
import { smallVariables } from '@tutti-cp/solver/testing';
import { describe, it } from 'vitest';
import { RELATIONS, pick } from '../random-models/generators.js';
import { check } from '../random-models/runs.js';

describe('undefined operands of partial expressions', () => {
  it('make the nearest constraint false, and rule nothing else out', () => {
    check(
      (model, random) => {
        const variables = smallVariables(model, random, 3, { min: -2, max: 2, size: 3 });
        const partial = (depth) => {
          if (depth === 0) return pick(random, [...variables, ...variables, cp.constant(0)]);
          const [a, b] = [partial(random.below(depth)), partial(depth - 1)];
          return pick(random, [
            a.div(b),
            a.mod(b),
            a.pow(b.mod(3)),
            cp.element([a, 0], b),
            cp.element([0, 2, -1], b),
            cp.count([a], b),
            cp.conditional(a.ge(0), b, 0),
          ]);
        };
        return partial(3)[pick(random, RELATIONS)](partial(0));
      },
      { instances: 25 },
    );
  });
});
