import { Model, routes } from '@tutti-cp/concert';
import { Random } from '@tutti-cp/solver';
import { between, checkConstraint } from '@tutti-cp/solver/testing';
import { expect, test } from 'vitest';
import {
  SCALE,
  costOf,
  matrix,
  plane,
  plugins,
  shortestTours,
  solverOf,
  successors,
} from './graphs.js';

function fleetOf(random: Random, size: number, vehicles: number) {
  const demands = Array.from({ length: size }, (_, node) =>
    node < vehicles ? 0 : random.below(4),
  );
  const total = demands.reduce((sum, demand) => sum + demand);
  const capacity = () => Math.ceil(total / vehicles) + between(random, 0, 2);
  return { demands, capacities: Array.from({ length: vehicles }, capacity) };
}

/** The costs between nodes, when the first site comes once for each vehicle. */
function withDepots(costs: number[][], vehicles: number): number[][] {
  const sites = [...Array(vehicles - 1).fill(0), ...costs.keys()];
  return sites.map((from) => sites.map((to) => costs[from][to]));
}

test('capacities', () => {
  const counts = checkConstraint(
    (model, random) =>
      routes(successors(model, random, 6, 0.6), fleetOf(random, 6, between(random, 1, 3))),
    { logical: false, plugins, instances: 18 * SCALE },
  );
  expect(counts.solutions).toBeGreaterThan(100);
});

test('loads', () => {
  const counts = checkConstraint(
    (model, random) => {
      const fleet = fleetOf(random, 5, 2);
      const loads = [0, model.intVar(0, 1), ...model.intVars(3, 0, 5)];
      return routes(successors(model, random, 5, 0.6), { ...fleet, loads });
    },
    { logical: false, plugins, instances: 10 * SCALE },
  );
  expect(counts.solutions).toBeGreaterThan(10);
});

test.each([true, false])('a limit on the cost, which is symmetric: %s', (isSymmetric) => {
  const counts = checkConstraint(
    (model, random) => {
      const vehicles = between(random, 1, 3);
      const next = successors(model, random, 6, random.below(2) ? 1 : 0.7);
      const costs =
        random.below(4) === 0
          ? matrix(random, 6, isSymmetric, 0, 9)
          : withDepots(matrix(random, 7 - vehicles, isSymmetric, 0, 9), vehicles);
      const limit = model.intVar(0, 3).times(3).plus(16);
      return [routes(next, fleetOf(random, 6, vehicles)), costOf(costs, next).le(limit)];
    },
    { logical: false, plugins, instances: 10 * SCALE },
  );
  expect(counts.solutions).toBeGreaterThan(100);
});

/** By dynamic programming over the sets of customers that the first vehicles serve. */
function cheapestRoutes(costs: number[][], demands: number[], capacities: number[]): number {
  const tours = shortestTours(costs);
  const loadOf = (set) => demands.reduce((sum, demand, site) => sum + demand * ((set >> site) & 1));
  let best = tours.map((_, set) => (set === 0 ? 0 : Infinity));
  for (const capacity of capacities) {
    const fitting = tours.map((length, set) => (loadOf(set) <= capacity ? length : Infinity));
    best = best.map((least, set, before) => {
      for (let part = set; part > 0; part = (part - 1) & set) {
        least = Math.min(least, before[set ^ part] + fitting[part | 1]);
      }
      return least;
    });
  }
  return best.at(-2);
}

test('optima agree with dynamic programming', () => {
  for (let seed = 0; seed < 12 * SCALE; seed++) {
    const random = new Random(seed);
    const vehicles = between(random, 2, 3);
    const costs = seed % 3 === 0 ? matrix(random, 9, false) : plane(random, 9);
    const fleet = fleetOf(random, 8 + vehicles, vehicles);
    if (seed % 2 === 0) fleet.capacities.fill(fleet.capacities[0]);
    const model = new Model();
    const next = model.intVars(8 + vehicles, 0, 7 + vehicles);
    model.add(routes(next, fleet));
    model.minimize(costOf(withDepots(costs, vehicles), next));
    const expected = cheapestRoutes(costs, fleet.demands.slice(vehicles - 1), fleet.capacities);
    const { status, objective = Infinity } = solverOf(model).solve();
    expect(status).toBe(expected === Infinity ? 'infeasible' : 'optimal');
    expect(objective, `seed ${seed}`).toBe(expected);
  }
});
