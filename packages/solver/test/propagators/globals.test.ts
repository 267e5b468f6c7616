import * as cp from '@tutti-cp/concert';
import { between, smallVariables } from '@tutti-cp/solver/testing';
import { describe, it } from 'vitest';
import { LEVELS, disguise, pick, randomAutomaton, repeat } from '../random-models/generators.js';
import { check } from '../random-models/runs.js';

const NARROW = { min: -1, max: 3, size: 4 };

/** Each maker gets a source of terms, which are either plain and distinct variables or disguised. */
const GLOBALS = {
  allDifferent: (terms, random) => cp.allDifferent(terms(between(random, 0, 5))),
  table: (terms, random) => cp.table(...tableOf(terms, random)),
  forbiddenTable: (terms, random) => cp.forbiddenTable(...tableOf(terms, random)),
  regular: (terms, random) =>
    cp.regular(terms(between(random, 0, 4)), randomAutomaton(random, [-1, 0, 1, 2])),
  lexicographic: (terms, random) =>
    pick(random, [cp.lexLess, cp.lexLessOrEqual])(
      terms(between(random, 0, 3), { min: 0, max: between(random, 1, 2) }),
      terms(between(random, 0, 3), { min: 0, max: between(random, 1, 2) }),
    ),
  cardinality(terms, random) {
    const values = repeat(between(random, 0, 3), () => between(random, -1, 2));
    const counts = terms(values.length, { min: -1, max: 2, size: 3 });
    const counted = terms(between(random, 0, 4), { min: -1, max: 2, size: 3 });
    return cp.cardinality(counted, values, counts, { closed: random.below(3) === 0 });
  },
  binPacking(terms, random) {
    const sizes = repeat(between(random, 0, 3), () => between(random, 0, 3));
    const loads = terms(pick(random, [0, 1, 2, 2, 2, 2]), { min: -1, max: 4, size: 6 });
    return cp.binPacking(terms(sizes.length, { min: 0, max: 2, size: 3 }), sizes, loads);
  },
};

function tableOf(terms, random) {
  const width = between(random, 0, 4);
  const row = () => repeat(width, () => between(random, -1, 3));
  return [terms(width), repeat(between(random, 0, 3 ** width + 1), row)];
}

const builder = (name, isDisguised) => (model, random) => {
  const terms = (count, range = NARROW) =>
    smallVariables(model, random, count, range).map((x) => (isDisguised ? disguise(random, x) : x));
  return GLOBALS[name](terms, random);
};

describe.each(Object.keys(GLOBALS))('%s', (name) => {
  it.each(LEVELS)('is right at level %s', (filterLevel) => {
    check(builder(name, true), { filterLevel, logical: filterLevel === 'basic', instances: 15 });
  });
});

describe('strength on distinct variables', () => {
  it.each([
    ['allDifferent', 'medium', 'bounds'],
    ['allDifferent', 'extended', 'domain'],
    ['table', 'basic', 'domain'],
    ['regular', 'basic', 'domain'],
    ['lexicographic', 'basic', 'bounds'],
  ])('%s at level %s reaches %s consistency', (name, filterLevel, consistency) => {
    check(builder(name, false), { filterLevel, consistency, logical: false, instances: 25 });
  });
});
