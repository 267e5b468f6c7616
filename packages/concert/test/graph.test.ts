import { expect, test } from 'vitest';
import {
  type Constraint,
  Model,
  Solution,
  circuit,
  inverse,
  modelFromJson,
  modelToJson,
  routes,
  subCircuit,
} from '../src/index.js';

function holds(constraint: Constraint): boolean {
  return new Solution(new Model(), []).value(constraint) === 1;
}

test.each([
  [[], true, true],
  [[0], true, true],
  [[1], false, false],
  [[1, 2, 0], true, true],
  [[0, 1, 2], false, true],
  [[0, 2, 1], false, true],
  [[1, 0, 3, 2], false, false],
  [[1, 1], false, false],
  [[1, 2, 1], false, false],
  [[1, -1], false, false],
  [[1, 0, 3], false, false],
])('%j as a circuit is %s, and as a subcircuit %s', (next, ...expected) => {
  expect([holds(circuit(next)), holds(subCircuit(next))]).toEqual(expected);
});

test.each([
  [[1, 0], [1, 0], true],
  [[2, 0], [1, 7, 0], true],
  [[-1, 5], [2, 2], true],
  [[0], [], true],
  [[0, 0], [0], false],
  [[5], [0], false],
])('inverse(%j, %j) is %s', (f, invf, expected) => {
  expect(holds(inverse(f, invf))).toBe(expected);
});

test('each vehicle has its own capacity, and loads start again at the depot', () => {
  const next = [2, 4, 3, 1, 0];
  const demands = [0, 0, 2, 3, 4];
  expect(holds(routes(next, { demands, capacities: [5, 4], loads: [0, 0, 2, 5, 4] }))).toBe(true);
  expect(holds(routes(next, { demands, capacities: [5, 4], loads: [0, 0, 2, 5, 9] }))).toBe(false);
  expect(holds(routes(next, { demands, capacities: [4, 5] }))).toBe(false);
  expect(holds(routes([1, 2, 3, 4, 0], { demands, capacities: [0, 9] }))).toBe(true);
  expect(holds(routes([1, 0, 3, 4, 2], { demands, capacities: [9, 9] }))).toBe(false);
});

test.each([
  [undefined, 'must be an object'],
  [{ capacities: [], demands: [0, 0] }, 'at least one vehicle'],
  [{ capacities: [1, 1, 1], demands: [0, 0] }, '3 vehicles for 2 nodes'],
  [{ capacities: [1], demands: [0] }, '1 demands for 2 nodes'],
  [{ capacities: [1], demands: [0, 0], loads: [0] }, '1 loads for 2 nodes'],
  [{ capacities: [1], demands: [1, 0] }, 'demands[0] must be 0'],
  [{ capacities: [1], demands: [0, -1] }, 'demands[1] is negative'],
  [{ capacities: [-1], demands: [0, 1] }, 'capacities[0] is negative'],
])('routes refuses the fleet %j', (fleet, message) => {
  expect(() => routes([1, 0], fleet)).toThrow(message);
});

test('the kinds survive JSON', () => {
  const model = new Model();
  const next = model.intVars(2, 0, 1);
  const fleet = { capacities: [3], demands: [0, 2] };
  model.add(circuit(next), subCircuit(next), inverse(next, next), routes(next, fleet));
  const copy = modelFromJson(JSON.parse(JSON.stringify(modelToJson(model))));
  expect(new Solution(copy, [1, 0]).violations()).toHaveLength(0);
  expect(new Solution(copy, [0, 1]).violations()).toHaveLength(2);
});
