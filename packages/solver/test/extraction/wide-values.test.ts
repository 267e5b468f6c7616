import * as cp from '@tutti-cp/concert';
import { propagateRanges } from '@tutti-cp/concert/structure';
import { Goal, OverflowError, Random, Solver, generate } from '@tutti-cp/solver';
import { between, checkConstraint } from '@tutti-cp/solver/testing';
import { describe, expect, it } from 'vitest';
import { RELATIONS, pick, repeat } from '../random-models/generators.js';
import { forSeeds } from '../random-models/runs.js';
import { bruteForce } from '../search/models.js';

const SAFE = Number.MAX_SAFE_INTEGER;
const FACTORS = [1, 1, 3, 1e6, 2 ** 31, 3e9 + 1, 2 ** 40 + 5];

/** An expression over small variables whose values need up to 53 bits, and at times more. */
function wideExpression(random, variables, depth) {
  const factor = () => pick(random, [1, 1, -1]) * pick(random, FACTORS);
  const sum = () =>
    cp.scalarProduct(repeat(3, factor), [...repeat(2, () => pick(random, variables)), 1]);
  if (depth === 0) return random.below(3) === 0 ? pick(random, variables) : sum();
  const part = () => wideExpression(random, variables, between(random, 0, depth - 1));
  const small = () => pick(random, variables).times(pick(random, [1, 70, 1001]));
  return pick(random, [
    () => cp.max(repeat(3, part)),
    () => cp.min(repeat(2, part)),
    () => part().abs(),
    () => part().plus(part()),
    () => part().times(small().plus(pick(random, variables))),
    () =>
      small()
        .times(5003)
        .plus(small())
        .pow(between(random, 2, 3)),
    () => cp.constant(pick(random, [-1500, 4000])).pow(pick(random, variables).abs()),
    () => part().div(pick(random, [7, -1000, 3e9, small(), part()])),
    () => part().mod(pick(random, [7, -1000, 3e9, small(), part()])),
    () => cp.element(repeat(3, factor), pick(random, variables)),
    () => cp.element(repeat(3, part), pick(random, [pick(random, variables), sum()])),
    () => cp.conditional(part().le(part()), part(), factor()),
  ])();
}

function wideConstraint(random, variables) {
  const expression = () => wideExpression(random, variables, between(random, 0, 2));
  const comparison = () => expression()[pick(random, RELATIONS)](expression());
  const member = () =>
    expression().in(
      cp.Domain.union([
        [-3e9, 5],
        [2 ** 31, 2 ** 42],
      ]),
    );
  return pick(random, [
    comparison,
    () => member().or(comparison()),
    () => comparison().xor(member()),
  ])();
}

const smallVariables = (model, random) => repeat(3, () => model.intVar(between(random, -3, 0), 3));

describe('values beyond 32 bits', () => {
  it('are pruned and explained as brute force says', () => {
    let solutions = 0;
    forSeeds(60, (random, seed) => {
      const build = (model, random) => wideConstraint(random, smallVariables(model, random));
      // The kit takes no account of limits, so it gets the models that need none.
      const model = new cp.Model();
      model.add(build(model, new Random(seed)));
      const ranges = propagateRanges([], cp.postOrder(model.constraints));
      if (ranges.flat().some((end) => Math.abs(end) > 2 ** 52)) return;
      solutions += checkConstraint((each) => build(each, new Random(seed)), {
        seed,
        instances: 1,
      }).solutions;
    });
    expect(solutions).toBeGreaterThan(500);
  });

  it('give the true optimum, or say that they cannot', () => {
    const statuses = { optimal: 0, other: 0 };
    forSeeds(150, (random) => {
      const model = new cp.Model();
      const variables = smallVariables(model, random);
      model.add(wideConstraint(random, variables));
      const signs = repeat(between(random, 1, 2), () => pick(random, [1, -1]));
      for (const sign of signs) {
        model[sign > 0 ? 'thenMinimize' : 'thenMaximize'](
          wideExpression(random, variables, between(random, 0, 2)),
        );
      }
      const goal = generate(variables);
      const options = pick(random, [{}, {}, { goal }, { goal, order: 'limitedDiscrepancy' }]);
      let result;
      try {
        result = new Solver(model).solve(options);
      } catch (error) {
        if (!(error instanceof OverflowError)) throw error;
        return void statuses.other++;
      }
      if (result.reason !== undefined) {
        expect(result.reason).toMatch(/was kept within/);
        expect(result.bound).toBeUndefined();
        return void statuses.other++;
      }
      const costsOf = (solution) => {
        const value = cp.evaluateAt(solution.toArray());
        return model.objectives.map(({ expression }, i) => signs[i] * value(expression) + 0);
      };
      const [best] = bruteForce(model)
        .map(costsOf)
        .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
      expect(result.status).toBe(best === undefined ? 'infeasible' : 'optimal');
      expect(result.solution && costsOf(result.solution)).toEqual(best);
      expect(result.bound).toBe(result.objective);
      statuses.optimal++;
    });
    expect(statuses.optimal).toBeGreaterThan(4 * statuses.other);
  });

  it('take costs in cents, and a year in seconds', () => {
    const cents = new cp.Model();
    const buy = cents.boolVars(3);
    cents.add(cp.sum(buy).ge(2)).minimize(cp.scalarProduct([3e9, 2e9, 4e9], buy));
    expect(new Solver(cents).solve()).toMatchObject({ status: 'optimal', objective: 5e9 });

    const year = new cp.Model();
    const ends = year.intVars(20, 0, 365 * 86400);
    year.add(ends[0].ge(1010));
    year.minimize(cp.sum(ends.map((end) => cp.max([end.minus(1000), 0]).times(5))));
    expect(new Solver(year).solve()).toMatchObject({ status: 'optimal', objective: 50 });
  });

  it('reach 2^53 in either direction, also in a saved model', () => {
    const model = new cp.Model();
    const [x, y] = model.boolVars(2);
    const total = cp.scalarProduct([2 ** 52, 2 ** 52 - 1], [x, y]);
    const solve = () =>
      new Solver(cp.modelFromJson(JSON.parse(JSON.stringify(cp.modelToJson(model))))).solve();
    model.maximize(total);
    expect(solve()).toMatchObject({ status: 'optimal', objective: SAFE });
    model.minimize(total.negate());
    expect(solve()).toMatchObject({ status: 'optimal', objective: -SAFE });
  });

  it('are exact in sums that pass 2^53', () => {
    const model = new cp.Model();
    const [x, y, z] = model.intVars(3, 5, 9);
    model.add(x.times(SAFE).plus(z).eq(y.times(SAFE).plus(6)));
    const found = Array.from(new Solver(model).solutions(), (each) => each.toArray());
    expect(found.sort()).toEqual([5, 6, 7, 8, 9].map((value) => [value, value, 6]));
  });

  it('are compared with 2^53 itself', () => {
    const model = new cp.Model();
    const x = model.intVar(0, 9);
    model.add(
      x.minus(5).le(SAFE),
      x.plus(5).gt(-SAFE),
      x
        .plus(SAFE - 3)
        .lt(SAFE)
        .or(x.eq(9)),
    );
    expect(new Solver(model).count().statistics.solutions).toBe(4);
  });

  it('cost a weight on hard rules no more failures than a small weight does', () => {
    const failuresAt = (weight) => {
      const random = new Random(1);
      const model = new cp.Model();
      const [picks, broken] = [model.boolVars(22), model.intVars(6, 0, 1000)];
      const numbers = () => picks.map(() => between(random, 10, 99));
      model.add(broken.map((each) => cp.scalarProduct(numbers(), picks).plus(each).ge(500)));
      model.minimize(cp.scalarProduct(numbers(), picks).plus(cp.sum(broken).times(weight)));
      const { status, objective, statistics } = new Solver(model).solve();
      return { status, objective, failures: statistics.failures };
    };
    const [small, large] = [failuresAt(1e4), failuresAt(1e9)];
    expect(large).toMatchObject({ status: 'optimal', objective: small.objective });
    expect(large.failures).toBeLessThan(3 * small.failures);
  });

  it('can be assumed, posted by a goal and told apart', () => {
    const model = new cp.Model();
    const [x, y] = model.intVars(2, 99_998, 100_000);
    const area = () => x.times(y);
    const solver = new Solver(model);
    expect(solver.count({ assumptions: [area().ge(99_999 * 1e5)] }).statistics.solutions).toBe(3);
    expect(solver.count({ goal: Goal.of(area().lt(99_998 * 1e5)) }).statistics.solutions).toBe(3);
    const wide = x.times(3e9).plus(y).setName('wide');
    expect(() => solver.solve(generate([x, y]).minimize(wide))).toThrow('"wide" is refused');
    expect(solver.count({ distinctOver: [area()] }).statistics.solutions).toBe(6);
  });
});

describe('values that may pass 2^53', () => {
  it('leave a proof alone that does not depend on them', () => {
    const model = new cp.Model();
    const [x, y] = model.intVars(2);
    const distance = x.minus(3).pow(2).plus(y.times(y));
    model.add(x.plus(y).ge(10)).minimize(distance);
    expect(new Solver(model).solve()).toMatchObject({ status: 'optimal', objective: 25 });
    model.add(distance.eq(25));
    const { stoppedBy, statistics } = new Solver(model).count();
    expect([stoppedBy, statistics.solutions]).toEqual([undefined, 2]);
  });

  it('withhold one that does, and name the value', () => {
    const model = new cp.Model();
    const [x, y] = model.intVars(2, 0, 2 ** 30);
    const area = x.times(y).setName('area');
    model.add(x.ge(2 ** 27).or(x.eq(0)), x.eq(y)).maximize(area);
    const solver = new Solver(model);
    const reason = expect.stringContaining('"area" was kept within');
    expect(solver.solve()).toMatchObject({ status: 'feasible', stoppedBy: 'goal', reason });
    model.add(x.ne(0));
    expect(solver.solve()).toMatchObject({ status: 'unknown', stoppedBy: 'goal', reason });
  });
});
