import { Model, modelFromJson, modelToJson, sum } from '@tutti-cp/concert';
import { planningKinds, routing } from '@tutti-cp/concert/planning';
import { Random, Solver } from '@tutti-cp/solver';
import { between, checkConstraint } from '@tutti-cp/solver/testing';
import { describe, expect, test } from 'vitest';
import { graphExtensions } from '../src/extensions.js';
import { cheapestPlan, randomProblem } from './fleets.js';
import { SCALE, matrix, solverOf } from './graphs.js';

const FORMS = {
  'with literals': [{ name: 'graph', apiVersion: 1, extensions: graphExtensions() }],
  'without literals': [{ name: 'light', apiVersion: 1, extensions: graphExtensions(0) }],
};

/** Few of its operands are variables, so that all assignments can be tried. The others are those of a solution. */
function looseFleet(model, random) {
  const [vehicles, stops] = [between(random, 1, 2), between(random, 2, 3)];
  const [nodes, waits] = [vehicles + stops, random.below(2) === 0];
  const numbers = (count, min, max) =>
    Array.from({ length: count }, () => between(random, min, max));
  const scratch = new Model();
  const argsOn = (next, carriers, levels) => ({
    ...shape,
    next,
    vehicles: carriers,
    dimensions: [{ ...rules, levels }],
  });
  const travel = () => ({
    matrix: matrix(random, 3, false, 0, 2),
    metric: 'euclidean',
    scale: 1,
    rounding: 'up',
  });
  const shape = {
    places: numbers(nodes + vehicles, -1, 2),
    coordinates: [],
    travels: [travel(), travel()],
    pairs: random.below(3) ? [] : [[1, 0]],
  };
  const rules = {
    windows: numbers(nodes, 0, 5).map((open) =>
      open > 2
        ? undefined
        : [
            [open, open + 1],
            [open + 3, 6],
          ],
    ),
    limits: numbers(vehicles, 3, 6).map((most) => [random.below(3) - 1, most]),
    travels: random.below(3) ? numbers(vehicles, 0, 1) : undefined,
    rate: waits || random.below(3) ? 1 : -1,
    amounts: numbers(stops, waits ? 0 : -2, 2),
    preloads: waits || random.below(2) ? undefined : numbers(stops, 0, 2),
    waits,
  };
  const groups = [
    [nodes, 0, nodes - 1],
    [stops, -1, vehicles - 1],
    [nodes + vehicles, -1, 6],
  ];
  const all = groups.map(([count, min, max]) => scratch.intVars(count, min, max));
  scratch.add(planningKinds.fleet.create(argsOn(...all))).maximize(sum(all[1]));
  const { solution } = solverOf(scratch).solve({ seed: random.below(99) });
  const free = random.shuffle([...scratch.variables]).slice(0, 5);
  const operandOf = (each) =>
    free.includes(each) ? model.intVar(each.domain) : solution.value(each);
  return planningKinds.fleet.create(argsOn(...all.map((group) => group.map(operandOf))));
}

describe.each(Object.entries(FORMS))('%s', (_, plugins) => {
  test('the propagators and their reasons are right', () => {
    const counts = checkConstraint(looseFleet, { plugins, instances: 25 * SCALE });
    expect(counts.solutions).toBeGreaterThan(25);
    expect(counts.reasons).toBeGreaterThan(25);
  });

  test('fleets with every feature have the optimum of brute force', () => {
    let feasible = 0;
    for (let seed = 0; seed < 60 * SCALE; seed++) {
      const random = new Random(seed);
      const problem = randomProblem(random, between(random, 2, 4), between(random, 1, 3));
      const model = new Model();
      model.minimize(routing(model, problem).cost);
      const expected = cheapestPlan(problem);
      const { status, objective = Infinity } = new Solver(model, { plugins }).solve();
      expect([status, objective], `seed ${seed}`).toEqual([
        expected < Infinity ? 'optimal' : 'infeasible',
        expected,
      ]);
      feasible += Number(expected < Infinity);
    }
    expect(feasible).toBeGreaterThan(30);
  });

  test('each plan is listed once', () => {
    const model = new Model();
    const stops = [1, 2, 3].map((x) => ({ at: [x, 0], penalty: x === 3 ? 1 : undefined }));
    // Where no time passes, a plan has one timing.
    routing(model, {
      vehicles: [{ count: 2, depot: [0, 0], shift: [0, 0] }],
      stops,
      travel: { speed: 99 },
    });
    // Two stops lie on two routes in 3! ways, and three in 4!.
    expect([...new Solver(model, { plugins }).solutions()]).toHaveLength(6 + 24);
  });

  test('a conflict names the stops that cannot be served', () => {
    const stops = [
      { name: 'Mill', at: [5, 0], delivery: 2 },
      { name: 'East', at: [9, 0], window: [9, 10] },
      { name: 'Farm', at: [0, 3], delivery: 2 },
      { name: 'West', at: [-9, 0], window: [9, 10] },
    ];
    const namesFor = (some) => {
      const model = new Model();
      routing(model, { vehicles: [{ depot: [0, 0], capacity: 5 }], stops: some });
      return new Solver(model, { plugins }).findConflict().names;
    };
    expect(namesFor(stops)).toEqual(['routing', 'East is served', 'West is served']);
    const heavy = { name: 'Quarry', at: [1, 1], delivery: 6 };
    expect(namesFor(stops.with(1, heavy))).toEqual(['routing', 'Quarry is served']);
    const far = { name: 'Cape', at: [50, 0], window: [0, 49] };
    expect(namesFor(stops.with(1, far))).toEqual(['routing', 'Cape is served']);
  });
});

test('a dozen stops with windows are proven, and the model can be saved', () => {
  const random = new Random(3);
  const stops = Array.from({ length: 12 }, () => {
    const open = between(random, 50, 250);
    return {
      at: [random.below(60), random.below(60)],
      delivery: between(random, 1, 5),
      service: 10,
      window: [open, open + 60],
    };
  });
  const model = new Model();
  model.minimize(
    routing(model, { vehicles: [{ count: 4, depot: [30, 30], capacity: 14 }], stops }).cost,
  );
  const result = solverOf(model).solve({ failureLimit: 50_000 });
  expect(result.status).toBe('optimal');
  const copy = modelFromJson(JSON.parse(JSON.stringify(modelToJson(model))), {
    kinds: [planningKinds.fleet],
  });
  expect(solverOf(copy).solve().objective).toBe(result.objective);
});
