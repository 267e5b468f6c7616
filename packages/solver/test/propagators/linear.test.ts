import * as cp from '@tutti-cp/concert';
import { between, smallVariable, smallVariables } from '@tutti-cp/solver/testing';
import { describe, it } from 'vitest';
import { RELATIONS, disguise, pick, repeat } from '../random-models/generators.js';
import { check } from '../random-models/runs.js';

/** A comparison of a weighted sum with about the value that it has at some assignment. */
function linear(random, terms, relation, reach) {
  const coefficients = terms.map(() => between(random, -reach, reach));
  const expression = cp.scalarProduct(coefficients, terms);
  const point = (terms[0]?.model?.variables ?? []).map(({ domain }) => pick(random, [...domain]));
  return expression[relation]((cp.evaluateAt(point)(expression) || 0) + between(random, -1, 1));
}

describe.each(RELATIONS)('linear %s', (relation) => {
  it.each([1, 6])('is right with coefficients up to %i', (reach) => {
    check((model, random) => {
      const variables = smallVariables(model, random, between(random, 0, 4), { size: 4 });
      const terms = variables.map((variable) => disguise(random, variable));
      return linear(random, terms, relation, reach);
    });
  });

  it('is right on wide, sparse domains', () => {
    check((model, random) => {
      const range = { min: -3000, max: 3000, size: 4 };
      return linear(
        random,
        smallVariables(model, random, between(random, 1, 3), range),
        relation,
        2,
      );
    });
  });

  it('is right with enough terms to be incremental', () => {
    check(
      (model, random) => {
        const terms = [...model.boolVars(8, 'b'), smallVariable(model, random, { size: 3 })];
        return linear(random, terms, relation, 30);
      },
      { instances: 1 },
    );
  });
});

describe('linear inequalities', () => {
  it('are bounds consistent', () => {
    check((model, random) => linear(random, smallVariables(model, random, 4), 'le', 5), {
      consistency: 'bounds',
      logical: false,
    });
  });

  it('are right with a big-M term', () => {
    check((model, random) => {
      const [x, y] = smallVariables(model, random, 2, { min: -6, max: 6 });
      const relaxed = model.boolVar('b').times(between(random, -12, 12));
      return x.plus(relaxed).le(y.plus(between(random, -3, 3)));
    });
  });

  it('are right as "at most one" of more literals than get a clause a pair', () => {
    check(
      (model, random) => {
        const flags = model.boolVars(19, 'b');
        // A chain keeps the assignments few.
        for (let i = 4; i < flags.length; i++) model.add(flags[i].implies(flags[i - 1]));
        const steps = flags.map((b, i) => (i < 3 || i === 18 ? b : b.and(flags[i + 1].not())));
        return cp.sum([...steps, pick(random, flags)])[pick(random, ['le', 'eq'])](1);
      },
      { instances: 2 },
    );
  });
});

describe('logic', () => {
  const literals = (model, random, count) => {
    const variables = smallVariables(model, random, 2);
    const flags = model.boolVars(3, 'b');
    const atom = () => pick(random, variables)[pick(random, RELATIONS)](between(random, -2, 2));
    return repeat(count, () => pick(random, [...flags, ...flags.map(cp.not), atom(), atom()]));
  };

  it.each(['and', 'or', 'xor'])('%s is right', (name) => {
    check((model, random) => cp[name](literals(model, random, between(random, 0, 7))));
  });

  it.each(['iff', 'implies'])('%s is right', (name) => {
    check((model, random) => {
      const [a, b] = literals(model, random, 2);
      return a[name](b);
    });
  });

  it.each([4, 2000])('member is right on values up to %i', (reach) => {
    check((model, random) => {
      const variable = smallVariable(model, random, { min: -reach, max: reach, size: 8 });
      const near = () => pick(random, [...variable.domain]) + between(random, -1, 1);
      return disguise(random, variable).in(repeat(between(random, 0, 6), near));
    });
  });
});
