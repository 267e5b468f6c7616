import { between, smallVariables } from '@tutti-cp/solver/testing';
import { describe, it } from 'vitest';
import { RELATIONS, generators, pick, repeat } from '../random-models/generators.js';
import { check } from '../random-models/runs.js';

describe('variables that merely name something', () => {
  it('keep the solutions, in chains, in cycles and as results', () => {
    check(
      (model, random) => {
        const flags = model.boolVars(2, 'b');
        const variables = [...flags, ...smallVariables(model, random, 4, { size: 7 })];
        const { expression, constraint } = generators(random, variables);
        const any = () => pick(random, variables);
        const makers = [
          () => any().eq(any()),
          () =>
            any().eq(
              any()
                .times(pick(random, [-2, -1, 1, 2]))
                .plus(between(random, -1, 1)),
            ),
          () => pick(random, flags).iff(any()[pick(random, RELATIONS)](between(random, -1, 1))),
          () => pick(random, flags).iff(pick(random, flags).not()),
          () => expression(1).eq(any()),
        ];
        const names = repeat(between(random, 2, 4), () => pick(random, makers)());
        return random.shuffle([...names, constraint(1)]);
      },
      { logical: false, instances: 60 },
    );
  });
});
