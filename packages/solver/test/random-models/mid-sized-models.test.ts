import * as cp from '@tutti-cp/concert';
import { Random, Solver, generate } from '@tutti-cp/solver';
import { between } from '@tutti-cp/solver/testing';
import { describe, expect, it } from 'vitest';
import { LEVELS, generators, pick, repeat } from './generators.js';
import { forSeeds } from './runs.js';
import { oddSum, unexplained } from './unexplained.js';

/** Too large for brute force. Its constraints are loose one by one, so that search has to work. */
function randomModel(random, unit = 1, least = -2) {
  const model = new cp.Model();
  // Each of the values -2..3 stands for `unit` values of the underlying variable.
  const variables = model
    .intVars(14, least, least + 6 * unit - 1, 'x')
    .map((x) => (unit === 1 ? x : x.minus(least).div(unit).minus(2)));
  const some = (count) => random.shuffle([...variables]).slice(0, count);
  const weights = (count) => repeat(count, () => between(random, -9, 9));
  const points = repeat(12, () => variables.map(() => least + unit * random.below(6)));
  const makers = [
    () => generators(random, some(4)).constraint(2),
    () => generators(random, some(4)).constraint(2),
    () => cp.allDifferent(some(4)),
    () => oddSum(some(3)),
    () => cp.scalarProduct(weights(9), some(9)).le(between(random, -5, 15)),
    () => cp.or(some(3).map((x) => x.plus(random.below(3)).le(pick(random, variables)))),
  ];
  while (model.constraints.size < 26) {
    const constraint = pick(random, makers)();
    const holds = points.map((point) => cp.evaluateAt(point)(constraint));
    const share = holds.filter(Boolean).length / points.length;
    if (holds[0] === 1 && share > 0.25 && share < 0.8) model.add(constraint);
  }
  const solver = () =>
    new Solver(model, {
      plugins: [unexplained],
      presolve: random.below(3) > 0,
    }).setDefaultFilterLevel('allDifferent', pick(random, LEVELS));
  const goal = generate(variables, { chooseVariable: 'domainOverWeight' });
  return { model, variables, solver, goal, cost: cp.scalarProduct(weights(14), variables) };
}

describe('random mid-sized models', () => {
  it('give the same answers with and without learning', () => {
    const totals = { failures: 0, restarts: 0, learntClauses: 0 };
    forSeeds(4, (random, seed) => {
      const { model, variables, solver, goal, cost } = randomModel(random);
      const distinctOver = variables.slice(0, 4);
      const projections = (from, options) =>
        Array.from(from.solutions({ ...options, distinctOver }), (each) =>
          String(each.values(distinctOver)),
        ).sort();
      const expected = projections(solver(), { goal, learning: false });
      model.minimize(cost);
      const { objective } = solver().solve({ goal, learning: false });

      // One solver does it all, so that each search inherits the clauses of those before.
      const learner = solver();
      for (const options of [{ seed }, { goal, freeSearch: random.below(2) === 0 }]) {
        const result = learner.solve(options);
        expect([result.status, result.objective]).toEqual(['optimal', objective]);
        const assumptions = [cost.lt(objective)];
        expect(learner.solve({ ...options, assumptions }).status).toBe('infeasible');
        expect(projections(learner, options)).toEqual(expected);
        for (const name in totals) totals[name] += result.statistics[name];
      }
    });
    expect(totals.failures).toBeGreaterThan(1000);
    expect(totals.restarts).toBeGreaterThan(0);
    expect(totals.learntClauses).toBeGreaterThan(500);
  });

  it('give the same optimum at every filter level', () => {
    let failures = 0;
    forSeeds(2, (random, seed) => {
      const model = new cp.Model();
      const ranks = repeat(9, () => model.intVar(random.below(3), between(random, 7, 9)));
      const bins = model.intVars(9, 0, 3);
      const sizes = repeat(9, () => between(random, 15, 45));
      const capacity = Math.ceil(sizes.reduce((a, b) => a + b) / 4) + between(random, 6, 15);
      const globals = [
        cp.allDifferent(ranks),
        cp.binPacking(bins, sizes, model.intVars(4, 0, capacity)),
        cp.cardinality(bins, [0, 1, 2], model.intVars(3, 1, 3)),
      ];
      const distances = ranks.map((rank) => rank.minus(pick(random, bins).times(2)).abs());
      model.add(globals).minimize(cp.sum([...distances, ...bins.slice(5)]));
      const results = LEVELS.map((level) => {
        const solver = new Solver(model);
        for (const constraint of globals) solver.setFilterLevel(constraint, level);
        const { status, objective, statistics } = solver.solve({ seed });
        failures += statistics.failures;
        return [status, objective];
      });
      expect(results).toEqual(LEVELS.map(() => results[0]));
    });
    expect(failures).toBeGreaterThan(1000);
  });

  it('give the same optimum over wide domains at the ends of the range', () => {
    forSeeds(3, (random, seed) => {
      const optimum = (unit, least) => {
        const { model, solver, cost } = randomModel(new Random(seed), unit, least);
        model.maximize(cost);
        const { status, objective } = solver().solve({ seed });
        return [status, objective];
      };
      const unit = pick(random, [7, 1000, 3e8]);
      const least = pick(random, [cp.MIN_VALUE, -3 * unit, cp.MAX_VALUE - 6 * unit + 1]);
      expect(optimum(unit, least)).toEqual(['optimal', optimum(1, -2)[1]]);
    });
  });
});
