import * as cp from '@tutti-cp/concert';
import { Random, Solver } from '@tutti-cp/solver';
import { between, smallVariables } from '@tutti-cp/solver/testing';
import { describe, expect, it } from 'vitest';
import { LEVELS, disguise, repeat } from '../random-models/generators.js';
import { check } from '../random-models/runs.js';

const crowded = (model, random) => smallVariables(model, random, 7, { min: -4, max: 4, size: 4 });

describe('allDifferent', () => {
  it.each([
    ['medium', 'bounds'],
    ['extended', 'domain'],
  ])('at level %s reaches %s consistency on crowded domains', (filterLevel, consistency) => {
    check((model, random) => cp.allDifferent(crowded(model, random)), {
      filterLevel,
      consistency,
      logical: false,
      instances: 15,
    });
  });

  it.each(LEVELS)('at level %s is right with a term too wide to encode', (filterLevel) => {
    check(
      (model, random) => {
        const terms = crowded(model, random).map((variable) => disguise(random, variable));
        const wide = terms
          .pop()
          .times(between(random, 1, 600))
          .plus(terms[0].times(601));
        return cp.allDifferent([...terms, wide]);
      },
      { filterLevel, logical: false },
    );
  });

  it('refutes a pigeonhole in wide domains with no search', () => {
    const model = new cp.Model();
    const pigeons = model.intVars(3000, 0, 1e9);
    model.add(cp.allDifferent(pigeons), cp.max(pigeons).lt(2999));
    const { status, statistics } = new Solver(model).solve({ failureLimit: 10 });
    expect([status, statistics.decisions]).toEqual(['infeasible', 0]);
  });

  it('solves nested intervals in any order with no search', () => {
    const model = new cp.Model();
    const maxima = new Random(1).shuffle(repeat(200, (i) => i));
    model.add(cp.allDifferent(maxima.map((max) => model.intVar(0, max))));
    const solver = new Solver(model).setDefaultFilterLevel('allDifferent', 'medium');
    const { solution, statistics } = solver.solve();
    expect([solution.toArray(), statistics.decisions]).toEqual([maxima, 0]);
  });
});
