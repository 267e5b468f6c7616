import { Model, circuit, inverse, routes, scalarProduct, subCircuit } from '@tutti-cp/concert';
import { Random } from '@tutti-cp/solver';
import { between, checkConstraint, smallVariables } from '@tutti-cp/solver/testing';
import { describe, expect, test } from 'vitest';
import { graphExtensions } from '../src/extensions.js';
import { SCALE, costOf, plane, solverOf, successors } from './graphs.js';
import { onWorkClock } from './work-clock.js';

const range = (count) => [...Array(count).keys()];

describe('with no literals for arcs and pairs', () => {
  const plugins = [{ name: 'light', apiVersion: 1, extensions: graphExtensions(0) }];
  const forms = [(x) => x, (x) => x, (x) => x.times(-1).plus(3), (x) => x.times(2).minus(1)];
  const operands = (model, random, count) =>
    smallVariables(model, random, count, { min: -1, max: 4, size: 6 }).map((x, _, all) =>
      forms[random.below(4)](random.below(8) === 0 ? all[0] : x),
    );

  test.each(Object.entries({ circuit, subCircuit }))('%s', (_, constrain) => {
    const counts = checkConstraint(
      (model, random) =>
        constrain(
          random.below(2) === 0
            ? successors(model, random, between(random, 1, 6), 0.6)
            : operands(model, random, between(random, 1, 4)),
        ),
      { logical: false, plugins, instances: 60 * SCALE },
    );
    expect(counts.solutions).toBeGreaterThan(60);
  });

  test('routes', () => {
    const counts = checkConstraint(
      (model, random) => {
        const demands = [0, 0, ...range(3).map(() => random.below(4))];
        const capacities = [between(random, 2, 5), between(random, 2, 5)];
        const loads = random.below(2) === 0 ? undefined : [0, 0, ...model.intVars(3, 0, 4)];
        return routes(successors(model, random, 5, 0.7), { capacities, demands, loads });
      },
      { logical: false, plugins, instances: 20 * SCALE },
    );
    expect(counts.solutions).toBeGreaterThan(20);
  });

  test('inverse, in every logical form', () => {
    const counts = checkConstraint(
      (model, random) =>
        inverse(
          operands(model, random, between(random, 1, 3)),
          operands(model, random, between(random, 1, 2)),
        ),
      { plugins, instances: 20 * SCALE },
    );
    expect(counts.solutions).toBeGreaterThan(50);
  });
});

function fleetOf(size) {
  const vehicles = Math.ceil(size / 15);
  const demands = range(size).map((node) => (node < vehicles ? 0 : 1 + (node % 9)));
  return { capacities: range(vehicles).map(() => 100), demands };
}

test.each(
  Object.entries({
    circuit,
    subCircuit: (next) => subCircuit(next).and(next[0].ne(0)),
    routes: (next) => routes(next, fleetOf(next.length)),
    inverse: (f) => inverse(f, f[0].model.intVars(f.length, 0, f.length - 1)),
  }),
)('%s on 2,000 full domains is solved in linear space, without failing', (_, constrain) => {
  const model = new Model();
  model.add(constrain(model.intVars(2000, 0, 1999)));
  const { status, statistics } = solverOf(model).solve();
  expect([status, statistics.failures]).toEqual(['feasible', 0]);
  expect(statistics.variables).toBeLessThan(8000);
});

function tourOf(size, constrain) {
  const model = new Model();
  const next = model.intVars(size, 0, size - 1);
  constrain(model, next, costOf(plane(new Random(size), size), next));
  return model;
}

const TOURS = {
  tour: (size) => tourOf(size, (model, next, length) => model.add(circuit(next)).minimize(length)),
  orienteering: (size) =>
    tourOf(size, (model, next, length) => {
      const visits = next.map((to, node) => to.ne(node));
      const scores = next.map((_, node) => 1 + ((37 * node) % 99));
      model.add(subCircuit(next), visits[0], length.le(400 * Math.floor(Math.sqrt(size))));
      model.maximize(scalarProduct(scores, visits));
    }),
  vehicles: (size) =>
    tourOf(size, (model, next, length) => model.add(routes(next, fleetOf(size))).minimize(length)),
};

test.each([
  ['tour', 500, 7],
  ['orienteering', 250, 5],
  ['vehicles', 150, 3],
])('a %s of %i nodes pauses in extraction and in its bound', (name, size, seconds) => {
  const solver = solverOf(TOURS[name](size));
  const slices = onWorkClock(() => {
    const search = solver.start({ timeLimitSeconds: seconds });
    const lengths = [];
    for (let advance, start = 0; advance !== 'ended'; start = performance.now()) {
      advance = search.advance(0.02);
      lengths.push(performance.now() - start);
    }
    expect(search.end()).toMatchObject({ status: 'feasible', stoppedBy: 'time' });
    return lengths;
  });
  // A whole run of a bound takes over 7,000.
  expect(Math.max(...slices)).toBeLessThan(600);
});

test.each(Object.keys(TOURS))('pauses do not change the search of a %s', (name) => {
  const model = TOURS[name](18);
  const whole = solverOf(model).solve();
  const sliced = onWorkClock(() => {
    const search = solverOf(model).start();
    while (search.advance(0) !== 'ended');
    return search.end();
  });
  const course = ({ objective, statistics }) => [
    objective,
    statistics.failures,
    statistics.propagations,
  ];
  expect(course(sliced)).toEqual(course(whole));
});

test('with no heuristic, the first routes are greedy', () => {
  const model = TOURS.vehicles(300);
  const { objective, statistics } = solverOf(model).solve({ solutionLimit: 1 });
  expect(statistics.failures).toBe(0);
  // A random tour is over 100,000.
  expect(objective).toBeLessThan(35_000);
});
