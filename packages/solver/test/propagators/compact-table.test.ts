import * as cp from '@tutti-cp/concert';
import { PLUGIN_API_VERSION, Random, Solver, extractConstraint } from '@tutti-cp/solver';
import { between, smallVariables } from '@tutti-cp/solver/testing';
import { describe, expect, it } from 'vitest';
import { postAllowed } from '../../src/propagators/table/table.js';
import { disguise, pick, repeat } from '../random-models/generators.js';
import { check } from '../random-models/runs.js';

/** Makes every table compact, however small. */
const compact = {
  name: 'compact',
  apiVersion: PLUGIN_API_VERSION,
  extensions: [
    extractConstraint(cp.kinds.table, {
      priority: 1,
      postIf: (extraction, table, guard) =>
        extraction.inSteps(postAllowed(extraction, table, guard, 0)),
    }),
  ],
};

function randomTable(random, terms) {
  const row = () => {
    const point = terms[0].model.variables.map(({ domain }) => pick(random, [...domain]));
    return terms.map((term) => cp.evaluateAt(point)(term) + (random.below(20) === 0 ? 1 : 0));
  };
  return cp.table(terms, repeat(between(random, 1, pick(random, [10, 100])), row));
}

describe('compact tables', () => {
  it('are domain consistent', () => {
    check((model, random) => randomTable(random, smallVariables(model, random, 4, { size: 6 })), {
      plugins: [compact],
      consistency: 'domain',
      logical: false,
    });
  });

  it('are right on views, repeated variables and under a guard', () => {
    check(
      (model, random) => {
        const [first, ...rest] = smallVariables(model, random, 4, { size: 4 });
        return randomTable(random, [first, ...rest.map((each) => disguise(random, each))]);
      },
      { plugins: [compact] },
    );
  });

  it('take 100,000 rows with no literal for each, and find the best', () => {
    const random = new Random(0);
    const rows = repeat(1e5, () => repeat(6, () => random.below(20)));
    const weights = [7, -3, 5, 11, -2, 1];
    const model = new cp.Model();
    const terms = model.intVars(6, 0, 19);
    model.add(cp.table(terms, rows), cp.allDifferent(terms));
    model.maximize(cp.scalarProduct(weights, terms));
    const { status, objective, statistics } = new Solver(model).solve();
    const best = rows
      .filter((row) => new Set(row).size === 6)
      .map((row) => row.reduce((total, value, i) => total + weights[i] * value, 0))
      .reduce((a, b) => Math.max(a, b));
    expect([status, objective]).toEqual(['optimal', best]);
    expect(statistics.variables).toBeLessThan(200);
  });
});
