import { Model, scalarProduct } from '@tutti-cp/concert';
import { generate } from '@tutti-cp/solver';
import { describe, expect, test } from 'vitest';
import { evolve } from '../../pool/src/index.js';
import { headStart, improveSolution, localSearch } from '../src/index.js';
import {
  jobShop,
  knapsack,
  optimumOf,
  orienteering,
  salesman,
  solverOf,
  vehicles,
} from './models.js';

/** The model with its objective times a factor and one variable added, so that no variable holds it. */
function magnified({ model }, factor) {
  const [{ sense, expression }] = model.objectives;
  const optimum = optimumOf(model) * factor + 2 ** 40;
  const bonus = model.intVar(0, 1);
  model[sense](
    expression
      .times(factor)
      .plus(2 ** 40)
      .plus(bonus.times(sense === 'minimize' ? 1 : -1)),
  );
  return { model, optimum };
}

describe.each([1e7 + 1, 1e12 + 1])('with costs times %d', (factor) => {
  test.each([
    ['a tour', () => salesman(7)],
    ['an orienteering', () => orienteering(7)],
    ['a fleet', () => vehicles(6)],
    ['a shop', () => jobShop(3, 3)],
    ['a knapsack', () => knapsack(10)],
  ])('every search finds the optimum of %s', (_, make) => {
    const { model, optimum } = magnified(make(), factor);
    const first = generate(model.variables);
    expect(solverOf(model).solve()).toMatchObject({ status: 'optimal', objective: optimum });
    expect(localSearch(solverOf(model)).objective).toBe(optimum);
    expect(evolve(solverOf(model), { generationLimit: 3 }).objective).toBe(optimum);
    expect(solverOf(model).solve({ goal: improveSolution(first) }).objective).toBe(optimum);
  });
});

test.each(['improve', 'tabu', 'annealing', 'guided'])(
  '%s tells costs beyond 32 bits apart',
  (metaHeuristic) => {
    const model = new Model();
    const flags = model.boolVars(3);
    const slack = model.intVar(0, 9);
    model.add(slack.ge(flags[0].plus(flags[1]).times(2)));
    model.maximize(scalarProduct([2 ** 45, 2 ** 45 + 1, -1, -(2 ** 33)], [...flags, slack]));
    const initial = solverOf(model).solve({
      goal: generate(model.variables),
      solutionLimit: 1,
    }).solution;
    const options = {
      initial,
      neighbourhood: 'flip',
      variables: flags,
      metaHeuristic,
      moveLimit: 50,
    };
    expect(localSearch(solverOf(model), options).objective).toBe(2 ** 46 + 1 - 2 ** 35);
  },
);

test('a specialist prices arcs beyond 32 bits', () => {
  const { model, length } = salesman(9);
  const shortest = optimumOf(model);
  model.minimize(length.times(1e9 + 1));
  expect(headStart(model).objective).toBe(shortest * (1e9 + 1));
});
