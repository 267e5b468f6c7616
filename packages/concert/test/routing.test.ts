import { expect, test } from 'vitest';
import { Model, ModelError, Solution } from '../src/index.js';
import { routing } from '../src/planning/index.js';

const van = { name: 'van', depot: [0, 0], capacity: 5 };
const mill = { name: 'Mill', at: [3, 4] };
const byMatrix = (distances) => ({
  vehicles: [{ depot: 0 }],
  stops: [{ name: 'Mill', at: 1 }],
  travel: { distances },
});

test.each([
  [
    { stops: [{ ...mill, window: [9, 3] }] },
    'stop "Mill": window closes at 3, before it opens at 9',
  ],
  [{ stops: [{ ...mill, window: [[0, 1], [5]] }] }, 'stop "Mill": window must be [from, to]'],
  [{ stops: [{ ...mill, service: 1.5 }] }, 'stop "Mill": service must be a whole number'],
  [{ stops: [{ ...mill, demand: 1 }] }, 'stop "Mill": there is no option "demand"'],
  [{ stops: [{ ...mill, vehicles: ['truck'] }] }, 'stop "Mill": there is no vehicle "truck"'],
  [{ stops: [{ ...mill, amounts: { fuel: 1 } }] }, 'stop "Mill": there is no dimension "fuel"'],
  [{ stops: [{ at: 2 }] }, 'stop 0: without matrices, at must be two coordinates'],
  [{ stops: [mill, mill] }, 'two stops are named "Mill"'],
  [{ stops: [{ ...mill, delivery: { kg: 1 } }] }, 'vehicle "van": capacity lacks the unit "kg"'],
  [{ pairs: [['Mill', 'Shop']] }, '"Mill to Shop": there is no stop "Shop"'],
  [{ pairs: [['Mill']] }, 'must be two stops, but is "Mill"'],
  [{ pairs: [['Mill', 0]] }, 'stop "Mill" is paired twice'],
  [{ vehicles: [] }, 'there must be a vehicle'],
  [{ dimensions: { time: {} } }, '"time" is taken'],
  [{ travel: { speed: 0 } }, 'speed must be above 0'],
  [{ travel: { metric: 'taxi' } }, 'metric must be one of'],
  [{ travel: { scale: 1e9 } }, 'apart'],
  [byMatrix([[0, 1], [1]]), 'the row of place 1, of "Mill", has 1 entries for 2 places'],
  [
    byMatrix([
      [0, 1],
      [-1, 0],
    ]),
    'entry 0 must be a whole number',
  ],
  [byMatrix([[0]]), 'stop "Mill": at, a row of the matrices, must be a whole number from 0 to 0'],
])('a mistake is named: %#', (change, message) => {
  const model = new Model();
  const build = () => routing(model, { vehicles: [van], stops: [mill], ...change });
  expect(build).toThrow(ModelError);
  expect(build).toThrow(message);
  expect(model.constraints.size).toBe(0);
});

test('a solution is read back with times, loads and waits', () => {
  const model = new Model();
  const fleet = routing(model, {
    vehicles: [{ ...van, count: 2, fixedCost: 100 }],
    stops: [
      { ...mill, delivery: 2, pickup: 3, service: 4, window: [8, 9] },
      { name: 'Far', at: [90, 0], penalty: 7 },
    ],
  });
  const known = {
    ...{ 'van 1.next': 2, 'Mill.next': 1, 'van 2.next': 0, 'Far.next': 3, 'Far.vehicle': -1 },
    ...{ 'van 1.start.time': 1, 'Mill.time': 8, 'van 1.end.time': 17 },
    ...{ 'Mill.distance': 5, 'van 1.end.distance': 10 },
    ...{ 'van 1.start.load': 2, 'Mill.load': 3, 'van 1.end.load': 3 },
  };
  const solution = new Solution(
    model,
    model.variables.map((each) => known[each.getName()] ?? 0),
  );
  expect(solution.violations()).toEqual([]);
  const visits = [
    { stop: 'Mill', wait: 2, arrival: 8, departure: 12, distance: 5, load: { load: 3 } },
  ];
  expect(fleet.plan(solution)).toEqual({
    routes: [
      { vehicle: 'van 1', departure: 1, finish: 17, distance: 10, load: { load: 2 }, visits },
    ],
    unserved: ['Far'],
  });
  const [stop, vehicle] = [fleet.stop('Mill'), fleet.vehicle('van 1')];
  expect(
    solution.values([fleet.cost, stop.next, stop.load(), vehicle.first, vehicle.duration]),
  ).toEqual([117, -1, 3, 0, 16]);
});

test('distances on the Earth are kilometres times the scale', () => {
  const model = new Model();
  const { vehicles } = routing(model, {
    vehicles: [{ start: [0, 0] }],
    stops: [{ at: [90, 0] }],
    travel: { metric: 'greatCircle', scale: 10 },
  });
  const values = model.variables.map(
    (each) =>
      ({ 'vehicle 0.next': 1 })[each.getName()] ??
      (/(end|stop 0)\.(time|distance)/.test(each.getName()) ? 100_076 : 0),
  );
  const solution = new Solution(model, values);
  expect(solution.violations()).toEqual([]);
  expect(solution.value(vehicles[0].distance)).toBe(100_076);
});
