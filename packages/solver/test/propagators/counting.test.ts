import * as cp from '@tutti-cp/concert';
import { Solver } from '@tutti-cp/solver';
import { between, smallVariables } from '@tutti-cp/solver/testing';
import { describe, expect, it } from 'vitest';
import { repeat } from '../random-models/generators.js';
import { check } from '../random-models/runs.js';

describe('cardinality at level extended', () => {
  const options = { filterLevel: 'extended', logical: false, instances: 20 };
  const termsOf = (model, random) => smallVariables(model, random, 6, { min: 0, max: 4, size: 3 });

  it('is domain consistent with fixed counts', () => {
    check(
      (model, random) => {
        const counts = repeat(4, () => between(random, 1, 2) - (random.below(4) === 0 ? 1 : 0));
        return cp.cardinality(termsOf(model, random), [0, 1, 2, 3], counts);
      },
      { ...options, consistency: 'domain' },
    );
  });

  it('is right with variable counts', () => {
    check((model, random) => {
      const terms = termsOf(model, random);
      const counts = smallVariables(model, random, 4, { min: 0, max: 2, size: 3 });
      return cp.cardinality(terms, [0, 1, 2, 3], counts);
    }, options);
  });
});

describe('binPacking', () => {
  it.each(['basic', 'medium', 'extended'])('at level %s is right on tight bins', (filterLevel) => {
    check(
      (model, random) => {
        const unit = between(random, 1, 9);
        const sizes = repeat(5, () => between(random, 2 * unit, 6 * unit));
        const bins = model.intVars(5, 0, 2, 'bin');
        const loads = repeat(3, (bin) => {
          const load = model.intVar(random.below(4 * unit), between(random, 7 * unit, 10 * unit));
          // Implied, but it keeps brute force short.
          model.add(
            cp
              .scalarProduct(
                sizes,
                bins.map((each) => each.eq(bin)),
              )
              .eq(load),
          );
          return load;
        });
        return cp.binPacking(bins, sizes, loads);
      },
      { filterLevel, logical: false, instances: 5 },
    );
  });

  it.each([
    ['medium', repeat(21, () => 35), 10, 100],
    ['extended', [...repeat(74, () => 12), 2, 2], 10, 95],
  ])('at level %s refutes with no search what sums cannot', (level, sizes, count, capacity) => {
    const model = new cp.Model();
    const bins = model.intVars(sizes.length, 0, count - 1);
    const packing = cp.binPacking(bins, sizes, model.intVars(count, 0, capacity));
    const solver = new Solver(model.add(packing));
    expect(solver.solve({ failureLimit: 10 }).status).toBe('unknown');
    const { status, statistics } = solver
      .setFilterLevel(packing, level)
      .solve({ failureLimit: 10 });
    expect([status, statistics.decisions]).toEqual(['infeasible', 0]);
  });
});
