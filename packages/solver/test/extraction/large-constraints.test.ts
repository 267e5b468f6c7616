import * as cp from '@tutti-cp/concert';
import { Solver, generate } from '@tutti-cp/solver';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { requireCapacity } from '../../src/extraction/capacity.js';
import { Store } from '../../src/engine/store.js';
import { repeat } from '../random-models/generators.js';

const indices = (model, count) => model.intVars(count, 0, count - 1);

function packing(model, items, bins) {
  const sizes = repeat(items, (i) => 1 + (i % 30));
  return cp.binPacking(model.intVars(items, 0, bins - 1), sizes, model.intVars(bins, 0, 100));
}

function tallies(model, terms, values) {
  const listed = repeat(values, (value) => value);
  return cp.cardinality(model.intVars(terms, 0, values - 1), listed, model.intVars(values, 5, 15));
}

function word(model, length) {
  const step = (q, a) => [q, a, (q * 37 + a * a * 11 + a) % 100];
  const transitions = repeat(1000, (i) => step(Math.floor(i / 10), i % 10));
  return cp.regular(model.intVars(length, 0, 9), { start: 0, accepting: [0], transitions });
}

function comparisons(model, count) {
  const x = model.intVars(count + 1, 0, 100);
  return repeat(count, (i) => x[i].le(x[i + 1]));
}

const rows = (count) => repeat(count, (i) => [i % 1009, (i * 7) % 1013, (i * 11) % 1019]);

afterEach(() => vi.restoreAllMocks());

describe('the extraction of one large constraint', () => {
  it.each([
    ['allDifferent', (model) => cp.allDifferent(indices(model, 200))],
    ['a negated allDifferent', (model) => cp.allDifferent(indices(model, 150)).not()],
    ['binPacking', (model) => packing(model, 600, 100)],
    ['a negated binPacking', (model) => packing(model, 600, 100).not()],
    ['cardinality', (model) => tallies(model, 600, 60)],
    ['count', (model) => cp.count(model.intVars(5000, 0, 3), model.intVar(0, 3)).eq(9)],
    ['regular', (model) => word(model, 50)],
    ['a negated regular', (model) => word(model, 50).not()],
    [
      'table',
      (model) =>
        cp.table(
          model.intVars(2, 0, 2e4),
          repeat(2e4, (i) => [i, i ^ 5]),
        ),
    ],
    ['forbiddenTable', (model) => cp.forbiddenTable(model.intVars(3, 0, 1100), rows(2e4))],
    ['lexLess', (model) => cp.lexLess(model.intVars(5000, 0, 9), model.intVars(5000, 0, 9))],
    [
      'element',
      (model) =>
        cp
          .element(
            repeat(3e4, (i) => i % 9),
            model.intVar(0, 3e4 - 1),
          )
          .ge(1),
    ],
    ['and', (model) => cp.and(comparisons(model, 2e4))],
    ['or', (model) => cp.or(comparisons(model, 2e4))],
    ['xor', (model) => cp.xor(comparisons(model, 1e4))],
    ['a tree', (model) => cp.and(repeat(150, () => cp.or(comparisons(model, 150))))],
  ])('pauses in %s', (_, make) => {
    const model = new cp.Model();
    const solver = new Solver(model.add(make(model)));
    // Time is the number of things made.
    let time = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => time);
    const names = ['addClause', 'addDifference', 'equals', 'post'];
    const originals = names.map((name) => Store.prototype[name]);
    names.forEach((name, i) => {
      Store.prototype[name] = function (...args) {
        time++;
        return originals[i].apply(this, args);
      };
    });
    try {
      const search = solver.start({ failureLimit: 1 });
      let longest = 0;
      for (let advance = 'paused'; advance === 'paused';) {
        const before = time;
        advance = search.advance(0.1);
        longest = Math.max(longest, time - before);
      }
      expect(time).toBeGreaterThan(15_000);
      expect(longest).toBeLessThan(time / 4);
    } finally {
      names.forEach((name, i) => (Store.prototype[name] = originals[i]));
    }
  });

  it('takes a product that only later constraints bound in the part that is put off', () => {
    const model = new cp.Model();
    const [x, y] = model.intVars(2);
    model.add(cp.and([...comparisons(model, 1000), x.times(y).gt(x.plus(5))]));
    model.add(x.ge(0), x.le(2), y.ge(0), y.le(4));
    expect(new Solver(model).solve().solution.values([x, y])).toEqual([2, 4]);
  });
});

describe('a constraint that is too large for a literal for each term and value', () => {
  it.each([
    ['a permutation', (model) => cp.allDifferent(indices(model, 6000))],
    ['wide distinct terms', (model) => cp.allDifferent(model.intVars(6000, 0, 1e9))],
    ['a packing', (model) => packing(model, 3000, 500)],
    ['a cardinality', (model) => tallies(model, 6000, 600)],
    ['a word', (model) => word(model, 4000)],
    [
      'a reified permutation',
      (model) => model.boolVar().iff(cp.allDifferent(indices(model, 3000))),
    ],
    ['a negated packing', (model) => packing(model, 3000, 500).not()],
  ])('is solved in linear space with no failure: %s', (_, make) => {
    const model = new cp.Model();
    const { status, statistics } = new Solver(model.add(make(model))).solve({ failureLimit: 1 });
    expect(status).toBe('feasible');
    expect(statistics.variables).toBeLessThanOrEqual(2 * model.variables.length);
  });

  it('is solved by a goal that goes through its terms backwards', () => {
    const model = new cp.Model();
    const x = indices(model, 3000);
    const solver = new Solver(model.add(cp.allDifferent(x)));
    const { solution } = solver.solve({ goal: generate(x.toReversed()), failureLimit: 1 });
    expect(solution.toArray()).toEqual(repeat(3000, (i) => 2999 - i));
  });

  it('is refuted with no search if the items outweigh the bins', () => {
    const model = new cp.Model();
    const { status, statistics } = new Solver(model.add(packing(model, 3600, 500))).solve();
    expect([status, statistics.decisions]).toEqual(['infeasible', 0]);
  });
});

describe('an extraction that outgrows the limits', () => {
  const current = new cp.Model().boolVar('culprit');
  const state = (size, propagators, variables) => ({
    model: { size },
    current,
    engine: {
      scheduler: { propagators: { length: propagators } },
      trail: { variableCount: 2 * variables },
    },
  });

  it('is refused with the constraint and the limit', () => {
    expect(() => requireCapacity(state(1e7, 5e6, 2 ** 25))).not.toThrow();
    expect(() => requireCapacity(state(1e7, 5e6 + 1, 0))).toThrow(/"culprit".*5,000,000 prop/);
    expect(() => requireCapacity(state(0, 0, 2 ** 25 + 1))).toThrow(/"culprit".*33,554,432 var/);
  });
});
