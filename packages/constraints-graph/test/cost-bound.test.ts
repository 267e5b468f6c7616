import {
  type IntVar,
  Model,
  circuit,
  element,
  routes,
  scalarProduct,
  subCircuit,
  sum,
} from '@tutti-cp/concert';
import { Random, generate } from '@tutti-cp/solver';
import { between, checkConstraint } from '@tutti-cp/solver/testing';
import { describe, expect, test } from 'vitest';
import {
  SCALE,
  costOf,
  matrix,
  plane,
  plugins,
  shortestTours,
  solverOf,
  successors,
  twoWaySuccessors,
} from './graphs.js';

function tourModel(size: number): [Model, IntVar[]] {
  const model = new Model();
  const next = model.intVars(size, 0, size - 1);
  model.add(circuit(next));
  return [model, next];
}

describe.each([true, false])('with costs that are symmetric: %s', (isSymmetric) => {
  test('pruning and reasons are sound', () => {
    const counts = checkConstraint(
      (model, random) => {
        const size = between(random, 3, 7);
        const graph = random.below(2) ? twoWaySuccessors : successors;
        const next = graph(model, random, size, size === 7 ? 0.35 : 0.8);
        const costs = matrix(random, size, isSymmetric, -2, 9);
        const limit = model.intVar(0, 3).times(between(random, 1, 4));
        return [circuit(next), costOf(costs, next).le(limit.plus(2 * size))];
      },
      { logical: false, plugins, instances: 30 * SCALE },
    );
    expect(counts.solutions).toBeGreaterThan(200);
    expect(counts.reasons).toBeGreaterThan(1000);
  });

  test('an objective loses no solution, nor its mirror image', () => {
    const counts = checkConstraint(
      (model, random) => {
        const next = successors(model, random, 5, 0.9);
        const cost = costOf(matrix(random, 5, isSymmetric), next).plus(model.intVar(0, 2));
        if (random.below(2)) model.minimize(cost);
        else model.maximize(cost.times(2));
        return circuit(next);
      },
      { logical: false, plugins, instances: 15 * SCALE },
    );
    expect(counts.solutions).toBeGreaterThan(100);
  });

  test.each([3, 1000, 1e8])('optima agree with dynamic programming, for costs up to %i', (max) => {
    for (let seed = 0; seed < 8 * SCALE; seed++) {
      const costs = matrix(new Random(seed), 11, isSymmetric, 0, max);
      const [model, next] = tourModel(11);
      model.minimize(costOf(costs, next));
      // A goal keeps the heuristic out, so that the bound has to pass through many limits.
      const result = solverOf(model).solve(seed % 4 === 0 ? {} : { goal: generate(next) });
      expect([result.status, result.objective]).toEqual(['optimal', shortestTours(costs).at(-1)]);
    }
  });

  test('pruning and reasons are sound for a subcircuit with prizes', () => {
    const counts = checkConstraint(
      (model, random) => {
        const size = between(random, 3, 6);
        const next = successors(model, random, size, 0.9);
        const costs = matrix(random, size, isSymmetric, 0, 9);
        const prizes = scalarProduct(
          next.map(() => random.below(9)),
          next.map((to, node) => to.ne(node)),
        );
        const limit = model.intVar(0, 3).times(3).plus(size);
        const shape = random.below(3);
        model.maximize(shape === 0 ? prizes.minus(costOf(costs, next)) : prizes);
        if (shape === 1) model.add(prizes.ge(limit));
        return [
          subCircuit(next),
          ...next.map((to, node) => to.ne(node)).filter(() => random.below(5) === 0),
          costOf(costs, next).le(shape === 1 ? 3 * size : limit),
        ];
      },
      { logical: false, plugins, instances: 25 * SCALE },
    );
    expect(counts.solutions).toBeGreaterThan(100);
  });

  test('the two relaxations agree on tours too large to enumerate', () => {
    for (let seed = 0; seed < 2 * SCALE; seed++) {
      const random = new Random(seed);
      const size = between(random, 18, 26);
      const costs = plane(random, size).map((row) =>
        row.map((cost) => cost + (isSymmetric ? 0 : random.below(60))),
      );
      const [byTrees, next] = tourModel(size);
      byTrees.minimize(costOf(costs, next));
      // One more node, which may be left out and is too far to visit, calls for the linear program.
      const byCuts = new Model();
      const optional = byCuts.intVars(size + 1, 0, size);
      const padded = [...costs.map((row) => [...row, 1e4]), [...costs.map(() => 1e4), 0]];
      byCuts.add(
        subCircuit(optional),
        optional.slice(0, size).map((to, node) => to.ne(node)),
      );
      byCuts.minimize(costOf(padded, optional));
      const first = solverOf(byTrees).solve({ goal: generate(next), freeSearch: true });
      const second = solverOf(byCuts).solve({ goal: generate(optional), freeSearch: true });
      expect([first.status, first.objective]).toEqual(['optimal', second.objective]);
    }
  });

  test('orienteering agrees with dynamic programming', () => {
    for (let seed = 0; seed < 10 * SCALE; seed++) {
      const random = new Random(seed);
      const costs = isSymmetric ? plane(random, 11) : matrix(random, 11, false, 50, 700);
      const scores = costs.map(() => between(random, 1, 20));
      const model = new Model();
      const next = model.intVars(11, 0, 10);
      model.add(subCircuit(next), next[0].ne(0), costOf(costs, next).le(1600));
      model.maximize(
        scalarProduct(
          scores,
          next.map((to, node) => to.ne(node)),
        ),
      );
      const scoreOf = (set) =>
        scores.reduce((total, score, i) => total + score * ((set >> i) & 1), 0);
      const reached = shortestTours(costs).map((length, set) =>
        set > 1 && length <= 1600 ? scoreOf(set) : 0,
      );
      const { objective = 0 } = solverOf(model).solve(
        seed % 2 === 0 ? {} : { goal: generate(next) },
      );
      expect(objective, `seed ${seed}`).toBe(Math.max(...reached));
    }
  });
});

describe('the bound applies by itself', () => {
  const SIZE = 30;
  const LIMITS = { failureLimit: 500 };
  const costs = plane(new Random(1), SIZE);
  const [plain, plainNext] = tourModel(SIZE);
  plain.minimize(costOf(costs, plainNext));
  const { status, objective: shortest } = solverOf(plain).solve(LIMITS);

  test('to the plain model, unless the level is low', () => {
    expect(status).toBe('optimal');
    const without = solverOf(plain).setDefaultFilterLevel('circuit', 'low').solve(LIMITS);
    expect(without.status).toBe('feasible');
  });

  test('through the variables and flat indices of a flattened model', () => {
    const model = new Model();
    const next = model.intVars(SIZE, 1, SIZE);
    const named = (expression) => {
      const variable = model.intVar(0, 1e6);
      model.add(variable.eq(expression));
      return variable;
    };
    const legs = next.map((to, from) =>
      named(element(costs.flat(), named(to.plus(from * SIZE)).minus(1))),
    );
    model.add(circuit(next.map((to) => to.minus(1))));
    model.maximize(
      named(
        sum([
          1e5,
          named(sum(legs.slice(0, 9)))
            .plus(named(sum(legs.slice(9))))
            .times(-2),
        ]),
      ),
    );
    expect(solverOf(model).solve(LIMITS)).toMatchObject({ status, objective: 1e5 - 2 * shortest });
  });

  test('to a limit on the length', () => {
    const [model, next] = tourModel(SIZE);
    model.add(costOf(costs, next).lt(shortest));
    expect(solverOf(model).solve(LIMITS).status).toBe('infeasible');
    const [tight, tightNext] = tourModel(SIZE);
    tight.add(costOf(costs, tightNext).le(shortest));
    expect(solverOf(tight).solve(LIMITS).status).toBe('feasible');
  });

  test('to a subcircuit, and to routes', () => {
    const outing = new Model();
    const next = outing.intVars(SIZE, 0, SIZE - 1);
    outing.add(subCircuit(next), next[0].ne(0), costOf(costs, next).le(shortest >> 1));
    outing.maximize(sum(next.map((to, node) => to.ne(node))));
    expect(solverOf(outing).solve(LIMITS).status).toBe('optimal');

    const deliveries = new Model();
    const sites = [0, 0, ...Array(18).keys()];
    const stops = deliveries.intVars(sites.length, 0, sites.length - 1);
    deliveries.add(routes(stops, { capacities: [7, 7, 7], demands: sites.map(Math.sign) }));
    deliveries.minimize(
      costOf(
        sites.map((from) => sites.map((to) => costs[from][to])),
        stops,
      ),
    );
    expect(solverOf(deliveries).solve(LIMITS).status).toBe('optimal');
  });

  test('and leaves the search complete when other constraints refute the cheap tours', () => {
    const [model, next] = tourModel(7);
    const cost = costOf(costs, next);
    model.add(sum(next.map((to, from) => to.times(to.plus(from)).mod(7))).eq(20));
    const lengths = [...solverOf(model).solutions()].map((solution) => solution.value(cost));
    model.minimize(cost);
    expect(solverOf(model).solve().objective).toBe(Math.min(...lengths));
  });

  test('from one solve to the next, under assumptions and as the model grows', () => {
    const [model, next] = tourModel(SIZE);
    const solver = solverOf(model);
    expect(solver.solve().status).toBe('feasible');
    model.minimize(costOf(costs, next));
    const far = next[0].eq(costs[0].indexOf(Math.max(...costs[0])));
    const assumed = solver.solve({ assumptions: [far] });
    expect(assumed.objective).toBeGreaterThan(shortest);
    expect(solver.solve(LIMITS)).toMatchObject({ status, objective: shortest });
    model.add(far);
    expect(solver.solve()).toMatchObject({ status, objective: assumed.objective });
  });

  test('in the same way however often the search is paused', () => {
    const whole = solverOf(plain).solve().statistics;
    const search = solverOf(plain).start();
    while (search.advance(0.0002) !== 'ended');
    const { failures, decisions } = search.end().statistics;
    expect([failures, decisions]).toEqual([whole.failures, whole.decisions]);
  });
});

test('a tour that is only part of the objective does not make bounds creep', () => {
  const costs = matrix(new Random(1), 6, true, 0, 1e8);
  const shortest = shortestTours(costs).at(-1);
  const [model, next] = tourModel(6);
  const length = model.intVar(0, shortest - 1);
  const total = model.intVar(0, shortest + 5e7);
  model.add(length.eq(costOf(costs, next)), total.eq(length.plus(model.intVar(0, 5e7))));
  const { status, statistics } = solverOf(model.minimize(total)).solve();
  expect(status).toBe('infeasible');
  expect(statistics.propagations).toBeLessThan(1000);
});
