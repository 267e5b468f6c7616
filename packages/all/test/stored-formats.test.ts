/** What a release has written must open in every later one, so these files are never rewritten. */
import { readFileSync } from 'node:fs';
import {
  Solver,
  modelFromJson,
  modelToJson,
  poolFromJson,
  scoreOf,
  solutionFromJson,
} from 'tutti-cp';
import { expect, test } from 'vitest';

const read = (name) =>
  JSON.parse(readFileSync(new URL(`fixtures/version-1/${name}.json`, import.meta.url), 'utf8'));

test('a model of version 1 with every kind opens whole', () => {
  const stored = read('every-kind.model');
  const { variables, nodes, constraints, objectives } = stored;
  expect(modelToJson(modelFromJson(stored))).toMatchObject({
    variables,
    nodes,
    constraints,
    objectives,
  });
});

test('a model, a solution and a pool of version 1 mean what they did', () => {
  const model = modelFromJson(read('slots.model'));
  expect(new Solver(model).solve()).toMatchObject({ status: 'optimal', objective: 10 });
  expect(solutionFromJson(read('slots.solution'), model).toArray()).toEqual([1, 2, 3]);
  const pool = poolFromJson(read('slots.pool'), model);
  expect([pool.getName(), ...pool.toArray().map(({ objective }) => objective)]).toEqual([
    'élite',
    10,
    16,
  ]);
});

test('a model of version 1 with a fleet, a plant, soft rules and decimals means what it did', () => {
  const { status, solution } = new Solver(modelFromJson(read('planning.model'))).solve();
  // The second task ends at 10 and is late, and the round trip is 120 long.
  expect([status, solution.objectiveValues]).toEqual(['optimal', [1, 1.5 * 10 + 0.25 * 120]]);
  expect(scoreOf(solution).broken.map(({ name }) => name)).toContain('due');
});
