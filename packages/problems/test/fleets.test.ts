import { Random, Solver } from '@tutti-cp/all';
import { expect, test } from 'vitest';
import { faultIn } from '../src/fleets/fleet-check.js';
import { readProblem } from '../src/index.js';
import { waysByMatrix } from '../src/maps/ways.js';
import { LI_LIM, SOLOMON, VROOM } from './samples.js';
import { faultOf, solveFile } from './solving.js';

const vrplib = (
  header,
  sections = '',
  depots = '1',
) => `TYPE: CVRP\nDIMENSION: 4\nCAPACITY: 9\n${header}
EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 10 0\n3 20 0\n4 0 10
DEMAND_SECTION\n1 0\n2 1\n3 ${depots.includes('3') ? 0 : 1}\n4 1\n${sections}\nDEPOT_SECTION\n${depots}\n-1\nEOF\n`;
const WINDOWS = 'TIME_WINDOW_SECTION\n1 0 100\n2 0 10\n3 0 100\n4 0 10';
const STOPS = `name,x,y,demand,window,service (min)
Depot,0,0,,8:00-12:00,
<b>Mill</b>,30,0,1.5,09:00-09:10; 11:00-11:10,20
Farm,30,40,2,8:50 am - 9 am,10
`;
const vroom = (change) => JSON.stringify({ ...VROOM, ...change });
const withJob = (change) => vroom({ jobs: [{ ...VROOM.jobs[0], ...change }] });

test.each([
  ['nothing more', vrplib(''), 52],
  ['a limit on travel and service', vrplib('DISTANCE: 55.5\nSERVICE_TIME: 2'), 60],
  ['service times with decimals', vrplib('DISTANCE: 53\nSERVICE_TIME: 0.25'), 52],
  ['windows, with one decimal', vrplib('', WINDOWS), 60],
  ['a limit on the duration', vrplib('VEHICLES_MAX_DURATION: 45'), 60],
  ['two depots', vrplib('', '', '1\n3'), 34],
  ['a vehicle at each depot', vrplib('VEHICLES: 1', 'VEHICLES_DEPOT_SECTION\n1 3', '1\n3'), 46],
  ['a name of the set X', vrplib('NAME: X-n4-k1').replace('CAPACITY: 9', 'CAPACITY: 2'), 60],
])('a VRPLIB file with %s', async (_, text, objective) => {
  expect(await solveFile(text)).toMatchObject({ status: 'optimal', objective });
});

test('Solomon’s distances are cut to one decimal, and the picture has a timeline', async () => {
  const { json, picture } = await solveFile(SOLOMON);
  expect(json.routes.map(({ tour, load, length }) => [tour, load, length]).sort()).toEqual([
    [[0, 1, 2], 10, 10],
    [[0, 3], 5, 10],
  ]);
  expect(picture).toMatch(/route 2<\/text>/);
  expect(picture.match(/<path d="M/g)).toHaveLength(2);
});

test('Li and Lim’s files use the fewest vehicles, though more would be shorter', async () => {
  const tight = LI_LIM.replace('3 4  6 0  90', '3 4  6 0   5')
    .replace('1 1 -6 0 ', '3 5 -6 60')
    .replace('0 -5 0  90', '0 -5 0  40')
    .replace('2 10 1', '2 11 1');
  const { json, objective } = await solveFile(tight);
  expect(json.routes).toHaveLength(1);
  expect(objective).toBe(29.67);
});

test('a sheet of stops gets times on the clock', async () => {
  const { json, objective, picture } = await solveFile(STOPS, {
    speed: 60,
    capacity: 3.5,
    vehicles: 1,
  });
  expect(objective).toBe(120);
  expect(json.routes).toMatchObject([
    {
      load: 3.5,
      finish: '11:50',
      visits: [{ stop: 'Farm' }, { stop: '<b>Mill</b>', arrival: '11:00' }],
    },
  ]);
  expect(picture).not.toContain('<b>');
  expect((await solveFile(STOPS, { speed: 60, capacity: 3, vehicles: 1 })).status).toBe(
    'infeasible',
  );
});

test('without a setting it stays a round trip, and says how to get more', async () => {
  const { json, warnings } = await solveFile(STOPS);
  expect(json).toMatchObject({ length: 120 });
  expect(warnings.at(-1)).toMatch(/give --vehicles, --capacity or --speed/);
});

test.each([
  ['from/to;A;B;C\nA;-;1,5;4\nB;;-;3\nC;;;-\n', 8.5],
  ['A B C\nA 0\nB 2 0\nC 4 3 0\n', 9],
])('a matrix may be a triangle: %#', async (text, objective) => {
  expect(await solveFile(text)).toMatchObject({
    objective,
    json: { names: expect.arrayContaining(['A', 'C']) },
  });
});

test('VROOM’s priorities come first, and the answer is in its terms', async () => {
  const { json } = await solveFile(vroom({}));
  expect(json.summary).toMatchObject({
    cost: 220,
    duration: 220,
    service: 60,
    priority: 5,
    unassigned: 1,
    waiting_time: 0,
  });
  expect(json.unassigned).toMatchObject([{ type: 'job', id: 2 }]);
  const { vehicle, steps } = json.routes[0];
  expect([vehicle, steps[0].load, steps[1].type, steps[1].load, steps.at(-1).arrival]).toEqual([
    7,
    [3],
    'pickup',
    [4],
    280,
  ]);
});

test.each([
  [{ skills: [1], costs: { fixed: 1000, per_hour: 7200 } }, 1440],
  [{ speed_factor: 2, end_index: undefined }, 60],
  [{ max_tasks: 1 }, 200],
  [{ max_travel_time: 150 }, 110],
])('a vehicle of VROOM with %j', async (change, cost) => {
  expect(
    (await solveFile(vroom({ vehicles: [{ ...VROOM.vehicles[0], ...change }] }))).objective,
  ).toBe(cost);
});

test.each([
  [
    SOLOMON.replace('30  40', '30  20'),
    {},
    '11: the window of stop 2 closes at 20, before it opens at 30',
  ],
  [
    LI_LIM.replace('5 0 2', '5 0 9'),
    {},
    '3: stop 1 has stop 9 as its delivery, but the file has no such stop',
  ],
  [
    LI_LIM.replace('5 1 0', '5 4 0'),
    {},
    '3: stop 1 has stop 2 as its delivery, but that does not name it in return',
  ],
  [
    vrplib('', WINDOWS.replace('4 0 10', '4 11 10')),
    {},
    'the window of node 4 closes at 10, before it opens at 11',
  ],
  [
    STOPS.replace('9 am', '8:40'),
    { speed: 1 },
    '4: the window of "Farm" closes at 08:40, before it opens at 08:50',
  ],
  [
    STOPS.replace('9 am', '9:75'),
    { speed: 1 },
    '4: "9:75" under "window" is no time such as 08:30',
  ],
  [STOPS, { vehicles: 2 }, '1: the column "window" needs --speed'],
  ['x,y\n0,0\n1,1\n', { capacity: 2 }, '1: --capacity needs a column "demand"'],
  [',A,B,C\nA,0,1,2\nB,1,0\nC,2,1,0\n', {}, '3: the row of "B" has 2 distances for 3 places'],
  [',A,B,C\nA,0,1,2\nB,1,0,1\n', {}, '"C" has a column, but no row'],
  [withJob({ setup: 60 }), {}, 'job 1 has the key "setup", which is not supported'],
  [
    withJob({ time_windows: [[9, 3]] }),
    {},
    'job 1: time_windows[0] closes at 3, before it opens at 9',
  ],
  [
    vroom({ vehicles: [{ id: 7, breaks: [] }], jobs: [], shipments: [] }),
    {},
    'vehicle 7 has the key "breaks"',
  ],
  [
    vroom({ shipments: [{ pickup: { id: 3, location_index: 2 } }] }),
    {},
    'pickup 3 has no delivery in its shipment',
  ],
  [
    vroom({
      matrices: {
        car: {
          durations: [
            [0, 1, 1],
            [1, 0],
            [1, 1, 0],
          ],
        },
      },
    }),
    {},
    'has 2 entries for 3 places: it is the row of job 1',
  ],
  [vroom({ matrices: undefined }), {}, 'matrices is needed'],
])('a fault names its stop: %#', async (text, options, message) => {
  expect(await faultOf(text, options)).toContain(message);
});

test('the check drives the routes again by the file', () => {
  const [a, b] = [
    { name: 'A', at: 1, pickup: 2, window: [0, 5] },
    { name: 'B', at: 1, delivery: 2 },
  ];
  const vehicle = { name: 'v', start: 0, end: 0, capacity: 2 };
  const file = {
    ways: waysByMatrix([
      [0, 3],
      [3, 0],
    ]),
    stops: [a, b],
    pairs: [[0, 1]],
  };
  const faultWith = (stops, arrival, change = {}) =>
    faultIn(file, [
      {
        vehicle,
        departure: 0,
        finish: 9,
        distance: 6,
        visits: stops.map((stop) => ({ stop, arrival })),
        ...change,
      },
    ]);
  expect(faultWith([a, b], 3)).toBeUndefined();
  expect(faultWith([a], 3)).toBe('it does not serve B');
  expect(faultWith([b, a], 3)).toBe('vehicle v comes to B before its pickup');
  expect(faultWith([a, b], 2)).toBe('vehicle v cannot reach A in time');
  expect(faultWith([a, b], 6)).toBe('vehicle v misses the window of A');
  expect(faultWith([a, b], 3, { distance: 5 })).toBe('vehicle v covers 6, not 5');
  expect(faultWith([a, b], 3, { vehicle: { ...vehicle, capacity: 1 } })).toBe(
    'vehicle v carries 2, above 1',
  );
});

test.each(['EUC_2D', 'ATT', 'GEO'])(
  'a tour of 3,000 nodes in %s takes linear space',
  async (metric) => {
    const random = new Random(1);
    const nodes = Array.from(
      { length: 3000 },
      (_, i) =>
        `${i + 1} ${(50 * random.fraction()).toFixed(4)} ${(99 * random.fraction()).toFixed(4)}`,
    );
    const text = `TYPE: TSP\nDIMENSION: 3000\nEDGE_WEIGHT_TYPE: ${metric}\nNODE_COORD_SECTION\n${nodes.join('\n')}\n`;
    const problem = await readProblem('a.tsp', Buffer.from(text));
    const { solution } = new Solver(problem.model).solve({ solutionLimit: 1 });
    expect(problem.model.size).toBeLessThan(20 * 3000);
    expect(problem.check(solution)).toBeUndefined();
  },
);
