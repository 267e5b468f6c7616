import { Solution, Solver } from '@tutti-cp/all';
import { describe, expect, test } from 'vitest';
import { format as oplib } from '../src/routing/orienteering.js';
import { format as tsplib } from '../src/routing/salesman.js';
import { scaledPlaces } from '../src/maps/scaling.js';
import { readTsplibFile } from '../src/routing/tsplib-file.js';
import { format as cvrp } from '../src/routing/vehicles.js';

const lines = (...all) => all.flat().join('\n');
const byNode = (items) => items.map((item, node) => `${node + 1} ${item}`);
const located = (type, metric, points) =>
  lines(
    `TYPE: ${type}`,
    `DIMENSION: ${points.length}`,
    `EDGE_WEIGHT_TYPE: ${metric}`,
    'NODE_COORD_SECTION',
    byNode(points),
  );
const explicit = (type, size, layout, numbers) =>
  lines(
    `TYPE: ${type}`,
    `DIMENSION: ${size}`,
    'EDGE_WEIGHT_TYPE: EXPLICIT',
    `EDGE_WEIGHT_FORMAT: ${layout}`,
    'EDGE_WEIGHT_SECTION',
    numbers,
  );
const distancesIn = (text) => readTsplibFile(text, { types: ['TSP'], keywords: [] }).ways.matrix();

const OBLONG = ['0 0', '30 0', '30 40', '0 40'];
const TOUR = located('TSP', 'EUC_2D', OBLONG);
const outing = (limit) =>
  lines(
    `COST_LIMIT: ${limit}`,
    located('OP', 'EUC_2D', OBLONG),
    'NODE_SCORE_SECTION',
    byNode([5, 1, 2, 9]),
    'DEPOT_SECTION',
    2,
    -1,
  );
const deliveries = (header) =>
  lines(
    header,
    'CAPACITY: 5',
    located('CVRP', 'EUC_2D', OBLONG),
    'DEMAND_SECTION',
    byNode([3, 0, 2, 3]),
    'DEPOT_SECTION',
    2,
    -1,
    'EOF',
  );

function solve(format, text) {
  const problem = format.read(text);
  const result = new Solver(problem.model).solve();
  if (result.solution) expect(problem.check(result.solution)).toBeUndefined();
  return { problem, ...result, json: result.solution && problem.toJson(result.solution) };
}

test.each([
  ['FULL_MATRIX', '9 1 2 3 1 9 4 5 2 4 9 6 3 5 6 9'],
  ['UPPER_ROW', '1 2 3 4 5 6'],
  ['LOWER_COL', '1 2 3 4 5 6'],
  ['LOWER_ROW', '1 2 4 3 5 6'],
  ['UPPER_COL', '1 2 4 3 5 6'],
  ['UPPER_DIAG_ROW', '0 1 2 3 0\n4 5 0 6 0'],
  ['LOWER_DIAG_COL', '0 1 2 3 0 4 5 0 6 0'],
  ['LOWER_DIAG_ROW', '0 1 0 2 4 0 3 5 6 0'],
  ['UPPER_DIAG_COL', '0 1 0 2 4 0 3 5 6 0'],
])('the layout %s', (layout, numbers) => {
  expect(distancesIn(explicit('TSP', 4, layout, numbers)).join(' ')).toBe(
    '0,1,2,3 1,0,4,5 2,4,0,6 3,5,6,0',
  );
});

test.each([
  ['EUC_2D', '0 0', '1 1', 1],
  ['EUC_2D', '0 0', '1.5e0 2', 3],
  ['CEIL_2D', '0 0', '1 1', 2],
  ['CEIL_2D', '0 0', '3 4', 5],
  ['ATT', '0 0', '10 0', 4],
  ['ATT', '0 0', '30 10', 10],
  // One degree of a great circle is 111.3 km, and 0.50 is fifty minutes, not half a degree.
  ['GEO', '0 0', '1.00 0', 112],
  ['GEO', '0 -0.50', '0 0.50', 186],
  ['GEO', '60 0', '60 1', 56],
])('%s from %s to %s is %i', (metric, from, to, distance) => {
  expect(distancesIn(located('TSP', metric, [from, to]))[0][1]).toBe(distance);
});

describe('a salesman', () => {
  test('goes round the oblong, unless an edge is fixed', () => {
    expect(solve(tsplib, TOUR)).toMatchObject({ status: 'optimal', objective: 140 });
    expect(solve(tsplib, lines(TOUR, 'FIXED_EDGES_SECTION', '3 1', -1)).objective).toBe(160);
  });

  test('follows the cheap direction', () => {
    const text = explicit('ATSP', 3, 'FULL_MATRIX', '9999 7 1 1 9999 7 7 1 9999');
    expect(solve(tsplib, text)).toMatchObject({ objective: 3, json: { tour: [1, 3, 2] } });
  });

  test.each([
    [1, 0],
    [2, 60],
    [3, 120],
  ])('with %i nodes travels %i', (size, length) => {
    expect(solve(tsplib, located('TSP', 'EUC_2D', OBLONG.slice(0, size))).objective).toBe(length);
  });
});

test.each([
  [0, 1],
  [59, 1],
  [60, 6],
  [120, 15],
  [140, 17],
])('an outing of at most %i scores %i', (limit, score) => {
  const { objective, json } = solve(oplib, outing(limit));
  expect([objective, json.tour[0]]).toEqual([score, 2]);
});

test.each([
  ['NAME: free', 'optimal', 180],
  ['NAME: A-n4-k2', 'optimal', 180],
  ['NAME: A-n4-k1', 'infeasible', undefined],
  ['NAME: A-n4-k1\nVEHICLES: 2', 'optimal', 180],
])('deliveries with %j are %s', (header, ...expected) => {
  const { status, objective } = solve(cvrp, deliveries(header));
  expect([status, objective]).toEqual(expected);
});

test('the check goes by the file', () => {
  const faultOf = (format, text, values) => {
    const problem = format.read(text);
    return problem.check(new Solution(problem.model, values));
  };
  expect(faultOf(tsplib, TOUR, [1, 0, 3, 2])).toBe('it visits 2 of 4 nodes');
  expect(faultOf(tsplib, TOUR, [1, 2, 3, 1])).toBe('its length is 140, not 150');
  expect(faultOf(oplib, outing(100), [1, 2, 3, 0])).toBe('its length is 140, above 100');
  expect(faultOf(cvrp, deliveries('VEHICLES: 2'), [1, 2, 3, 4, 0])).toBe(
    'a vehicle carries 8, above 5',
  );
  expect(faultOf(cvrp, deliveries('VEHICLES: 2'), [1, 2, 0, 4, 3])).toBe(
    'it serves 1 of 3 customers',
  );
});

test('each format recognises only its own files', () => {
  const texts = [TOUR, outing(9), deliveries('')];
  const answers = [tsplib, oplib, cvrp].map((format) =>
    texts.map((text) => Number(format.recognise(text))),
  );
  expect(answers.join(' ')).toBe('1,0,0 0,1,0 0,0,1');
});

test.each([
  [tsplib, TOUR.replace('EUC_2D', 'XRAY1'), 'EDGE_WEIGHT_TYPE must be one of', 3],
  [tsplib, TOUR.replace('TSP', 'SOP'), 'TYPE must be one of TSP, ATSP', 1],
  [tsplib, TOUR.replace(': 4', ': 999999'), 'DIMENSION must be at most', 2],
  [tsplib, TOUR.replace(': 4', ': 5'), '4 of 5 were read', 8],
  [tsplib, TOUR.replace('DIMENSION: 4', ''), 'DIMENSION must come before', 4],
  [tsplib, TOUR.replace('2 30 0', '1 30 0'), 'node 1 is listed twice', 6],
  [tsplib, TOUR.replace('2 30 0', '2 30 0 7'), 'too much on the line of node 2', 6],
  [tsplib, TOUR.replace('2 30 0', '2 30'), 'needs two coordinates', 6],
  [tsplib, TOUR.replace('2 30 0', '2 3,5 0'), 'expected a coordinate', 6],
  [tsplib, TOUR.replace('2 30 0', '2 1e300 0'), 'nodes 1 and 2 are more than', undefined],
  [tsplib, lines(TOUR, '5 1 1'), 'expected a keyword', 9],
  [tsplib, lines(TOUR, 'DIMENSION: 3'), 'comes twice', 9],
  [tsplib, explicit('TSP', 3, 'UPPER_ROW', '1 2'), 'the file ends', 6],
  [tsplib, explicit('TSP', 3, 'FUNCTION', '1 2 3'), 'names a layout', 5],
  [oplib, outing(9).replace('COST_LIMIT: 9', ''), 'no COST_LIMIT', undefined],
  [cvrp, deliveries('BACKHAUL: 9'), '"BACKHAUL" is not supported', 1],
  [cvrp, deliveries('').replace('-1', '3'), 'the depot, node 3, has a demand', undefined],
  [cvrp, deliveries('').replace('2 0\n', '2 1\n'), 'the depot, node 2, has a demand', undefined],
])('bad file %#: $2', (format, text, message, line) => {
  const error = { name: 'InputError', message: expect.stringContaining(message), line };
  expect(() => format.read(text)).toThrow(expect.objectContaining(error));
});

test('a picture has a line a route, and the name as text', () => {
  const { problem, solution } = solve(cvrp, deliveries('NAME: <script>'));
  const picture = problem.picture(solution);
  expect(picture.match(/<polygon/g)).toHaveLength(2);
  expect(picture).not.toMatch(/<script|NaN/);
});

test('places are recovered from distances alone', () => {
  const distances = distancesIn(TOUR);
  const [a, b, c] = scaledPlaces(distances);
  const apart = (p, q) => Math.hypot(p.x - q.x, p.y - q.y);
  expect(apart(a, b) / apart(a, c)).toBeCloseTo(30 / 50, 3);
  expect(scaledPlaces([[0]])).toEqual([{ x: 0, y: 0 }]);
});
