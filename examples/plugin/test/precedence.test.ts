import { Model } from '@tutti-cp/concert';
import { Solver } from '@tutti-cp/solver';
import { between, checkConstraint, smallVariables } from '@tutti-cp/solver/testing';
import { expect, test } from 'vitest';
import { precedence, valuePrecedes } from '../src/index.js';

const plugins = [precedence];

test('pruning and reasons agree with brute force', () => {
  const build = (model, random) =>
    valuePrecedes(0, 1, smallVariables(model, random, between(random, 0, 5), { min: -1, max: 2 }));
  expect(checkConstraint(build, { plugins }).reasons).toBeGreaterThan(0);
});

test('a chain of them leaves one colouring for each partition of five items', () => {
  const model = new Model();
  const colours = model.intVars(5, 0, 4);
  for (let colour = 0; colour < 4; colour++) model.add(valuePrecedes(colour, colour + 1, colours));
  expect([...new Solver(model, { plugins }).solutions()]).toHaveLength(52);
});
