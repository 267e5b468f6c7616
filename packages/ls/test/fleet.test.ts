import * as cp from '@tutti-cp/all';
import { structureOf } from '@tutti-cp/concert/structure';
import { runSteps } from '@tutti-cp/solver/orchestration';
import { between } from '@tutti-cp/solver/testing';
import { expect, test } from 'vitest';
import { cheapestPlan, randomProblem } from '../../constraints-graph/test/fleets.js';
import { SCALE } from '../../constraints-graph/test/graphs.js';
import { Nearest } from '../src/evaluation/nearest.js';
import { fleetSpecialist } from '../src/recognition/fleet.js';

/** The route search alone. Each of its records must be a solution, of the cost that it says. */
function search(model, work, hint = []) {
  const values = model.variables.map(() => NaN);
  for (const [{ index }, value] of hint) values[index] = value;
  const specialist = runSteps(fleetSpecialist(structureOf(model), [], values, new cp.Random(1)));
  let best;
  for (let done = 0, records = 0; done < work; done += specialist.run(200)) {
    if (specialist.records === records) continue;
    ({ records } = specialist);
    best = specialist.solution();
    expect(best.violations()).toEqual([]);
    expect(Math.abs(best.objective ?? 0)).toBe(Math.abs(specialist.bestCost));
  }
  return best;
}

function town(count, more = (_i) => ({}), fleet = {}) {
  const random = new cp.Random(5);
  const stops = Array.from({ length: count }, (_, i) => ({
    name: `S${i}`,
    at: [random.below(100), random.below(100)],
    delivery: between(random, 1, 5),
    service: 5,
    ...more(i),
  }));
  return {
    stops,
    vehicles: [
      { name: 'van', count: Math.ceil(count / 5), depot: [50, 50], capacity: 30, ...fleet },
    ],
  };
}

test('on small fleets with every feature it is never wrong, and nearly always optimal', () => {
  let [feasible, optimal] = [0, 0];
  for (let seed = 0; seed < 100 * SCALE; seed++) {
    const random = new cp.Random(seed);
    const problem = randomProblem(random, between(random, 3, 5), between(random, 1, 3));
    const model = new cp.Model();
    model.minimize(cp.routing(model, problem).cost);
    const [expected, found] = [cheapestPlan(problem), search(model, 30_000)?.objective ?? Infinity];
    expect(found, `seed ${seed}`).toBeGreaterThanOrEqual(expected);
    feasible += Number(expected < Infinity);
    optimal += Number(expected < Infinity && found === expected);
  }
  expect(feasible).toBeGreaterThan(40);
  expect(optimal).toBeGreaterThan(0.9 * feasible);
});

test('free search finds the optimum under side constraints', () => {
  for (let seed = 0; seed < 30 * SCALE; seed++) {
    const random = new cp.Random(seed);
    const problem = { ...randomProblem(random, 4, 2), pairs: [] };
    const model = new cp.Model();
    const { stops, vehicles, cost } = cp.routing(model, problem);
    model.add(stops[0].vehicle.eq(stops[1].vehicle), stops[2].next.ne(3), vehicles[1].first.ne(0));
    model.minimize(cost);
    const allows = (routes) =>
      routes[1][0] !== 0 &&
      routes.every(
        (route) => route.includes(0) === route.includes(1) && !String(route).includes('2,3'),
      );
    const expected = cheapestPlan(problem, allows);
    expect(new cp.Solver(model).solve().objective ?? Infinity, `seed ${seed}`).toBe(expected);
    expect(search(model, 20_000)?.objective ?? Infinity).toBeGreaterThanOrEqual(expected);
  }
});

const SIDES = {
  'stops on one vehicle': ({ stops }) =>
    [0, 1, 2].map((i) => stops[i].vehicle.eq(stops[i + 10].vehicle)),
  'stops on different vehicles': ({ stops }) =>
    cp.allDifferent(stops.slice(0, 5).map((each) => each.vehicle)),
  'one before another': ({ stops }) =>
    [0, 1, 2].map((i) => stops[i].arrival.plus(90).le(stops[i + 1].arrival)),
  'two vehicles at one time': ({ stops: [a, b] }) => [
    a.arrival.eq(b.arrival),
    a.vehicle.ne(b.vehicle),
  ],
  'one directly after another': ({ stops }) => stops[3].isFollowedBy(stops[9]),
  'a limit on a sum': ({ vehicles }) =>
    cp.sum(vehicles.slice(1).map((each) => each.distance)).le(600),
  'a vehicle that must be used': ({ vehicles }) => vehicles[7].load().ge(20),
  'a light load at a stop': ({ stops }) => stops[4].load().le(2),
  'a variable of its own': ({ stops }, model) => {
    const gate = model.intVar([40, 140, 240]);
    return stops.slice(0, 3).map(({ arrival }) => arrival.minus(gate).abs().le(15));
  },
};

test.each(Object.entries(SIDES))('it honours %s at little cost', (_, side) => {
  const model = new cp.Model();
  const fleet = cp.routing(model, town(40));
  model.minimize(fleet.cost);
  const free = search(model, 150_000).objective;
  model.add(side(fleet, model));
  expect(search(model, 700_000).objective).toBeLessThan(1.3 * free);
});

test('it minimises what is no sum over routes', () => {
  const model = new cp.Model();
  const { vehicles } = cp.routing(model, town(40));
  model.minimize(cp.max(vehicles.map(({ distance }) => distance)));
  const furthest = Math.max(...town(40).stops.map(({ at: [x, y] }) => Math.hypot(x - 50, y - 50)));
  expect(search(model, 1_000_000).objective).toBeLessThan(1.15 * 2 * furthest);
});

test('it saves vehicles first, if it is told to', () => {
  const model = new cp.Model();
  const problem = town(60);
  const fleet = cp.routing(model, problem);
  model.minimize(fleet.vehiclesUsed).thenMinimize(fleet.distance);
  const demand = problem.stops.reduce((sum, { delivery }) => sum + delivery, 0);
  expect(search(model, 300_000).objective).toBe(Math.ceil(demand / 30));
});

test('a plan is the start for a changed problem, and what has happened stays', () => {
  const windows = (i) => ({ window: [10 * i, 10 * i + 200] });
  const model = new cp.Model();
  const fleet = cp.routing(model, town(40, windows));
  model.minimize(fleet.cost);
  const plan = JSON.parse(JSON.stringify(fleet.plan(search(model, 300_000))));
  const past = ({ routes }) =>
    routes.flatMap(({ vehicle, visits }) =>
      visits
        .filter(({ arrival }) => arrival < 200)
        .map(({ stop, arrival }) => [vehicle, stop, arrival]),
    );
  expect(past(plan).length).toBeGreaterThan(3);

  const changed = town(40, windows);
  changed.stops.splice(39, 1, { name: 'New', at: [3, 3], delivery: 1, service: 5 });
  const later = new cp.Model();
  const again = cp.routing(later, changed);
  later.add(again.hold(plan, 200)).minimize(again.cost);
  const first = search(later, 3000, again.hint(plan));
  expect(first.objective).toBeLessThan(
    plan.routes.reduce((sum, { distance }) => sum + distance, 140),
  );
  expect(past(again.plan(search(later, 200_000)))).toEqual(past(plan));
});

test('a long plain tour is searched by reversing paths', () => {
  const model = new cp.Model();
  const stops = Array.from({ length: 399 }, (_, i) => ({
    at: [10 * ((i + 1) % 20), 10 * Math.floor((i + 1) / 20)],
  }));
  model.minimize(cp.routing(model, { vehicles: [{ depot: [0, 0] }], stops }).cost);
  expect(search(model, 300_000).objective).toBeLessThan(4000 * 1.01);
});

test('neighbours in space are those of a full scan', () => {
  const random = new cp.Random(2);
  const points = Array.from({ length: 300 }, () => [
    random.below(40),
    random.below(40),
    random.below(3),
  ]);
  const cost = (a, b) => Math.hypot(...points[a].map((each, axis) => each - points[b][axis]));
  const fast = runSteps(Nearest.inSpace(300, 9, cost, (node, axis) => points[node][axis]));
  const slow = runSteps(Nearest.of(300, 9, cost));
  expect(Array.from(fast.costs, (each) => each.toFixed(6))).toEqual(
    Array.from(slow.costs, (each) => each.toFixed(6)),
  );
});
