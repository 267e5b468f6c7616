import { Model } from '@tutti-cp/concert';
import { Solver } from '@tutti-cp/solver';
import { between, smallVariables } from '@tutti-cp/solver/testing';
import { describe, expect, it } from 'vitest';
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

  it('are infeasible, and no overflow, where a chain outgrows its domains', () => {
    const model = new Model();
    const x = model.intVars(70, 1, 1000);
    model.add(x.slice(1).map((each, i) => each.eq(x[i].times(2))));
    expect(new Solver(model).solve().status).toBe('infeasible');
  });
});
