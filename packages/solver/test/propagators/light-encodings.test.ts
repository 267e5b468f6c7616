import * as cp from '@tutti-cp/concert';
import { between, smallVariables } from '@tutti-cp/solver/testing';
import { describe, it, vi } from 'vitest';
import { disguise, pick, randomAutomaton, repeat } from '../random-models/generators.js';
import { check } from '../random-models/runs.js';

// Every constraint here counts as large, however small it is.
vi.mock('../../src/extraction/allowance.js', () => ({ affords: () => false }));

const LIGHT = {
  allDifferent: (terms, random) =>
    cp.allDifferent(terms(between(random, 0, 5), { min: -1, max: 4, size: 5 })),
  regular: (terms, random) =>
    cp.regular(
      terms(between(random, 0, 4), { min: -1, max: 3, size: 4 }),
      randomAutomaton(random, [-1, 0, 1, 2]),
    ),
  cardinality(terms, random) {
    const values = repeat(between(random, 0, 3), () => between(random, -1, 3));
    const counts = terms(values.length, { min: -1, max: 2, size: 4 });
    const counted = terms(between(random, 0, 4), { min: -1, max: 3, size: 4 });
    return cp.cardinality(counted, values, counts, { closed: random.below(3) === 0 });
  },
  binPacking(terms, random) {
    const sizes = repeat(between(random, 0, 4), () => between(random, 0, 2));
    const loads = terms(pick(random, [0, 1, 2, 3, 3, 3]), { min: -1, max: 3, size: 5 });
    return cp.binPacking(terms(sizes.length, { min: -1, max: 2, size: 4 }), sizes, loads);
  },
};

describe.each(Object.keys(LIGHT))('the light encoding of %s', (name) => {
  it('is right on variables', () => {
    check(
      (model, random) =>
        LIGHT[name]((count, range) => smallVariables(model, random, count, range), random),
      { instances: 20 },
    );
  });

  it('is right on views and repeated variables', () => {
    check(
      (model, random) => {
        const variables = smallVariables(model, random, 5, { min: -1, max: 3, size: 4 });
        const terms = (count) => repeat(count, () => disguise(random, pick(random, variables)));
        return LIGHT[name](terms, random);
      },
      { instances: 20 },
    );
  });
});

describe('the light encoding of loads', () => {
  it('is right where bins fill up, and where their minima use up the weight', () => {
    check(
      (model, random) => {
        const sizes = repeat(4, () => between(random, 1, 3));
        const loads = repeat(3, () => model.intVar(between(random, 0, 2), between(random, 3, 4)));
        return cp.binPacking(model.intVars(4, 0, 2), sizes, loads);
      },
      { logical: false, instances: 20 },
    );
  });
});
