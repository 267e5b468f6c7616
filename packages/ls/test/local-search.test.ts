import { Model, element } from '@tutti-cp/concert';
import { Goal, generate } from '@tutti-cp/solver';
import { describe, expect, test } from 'vitest';
import {
  Improve,
  headStart,
  improveSolution,
  localSearch,
  localSearchAsync,
  namedMetaHeuristics,
  namedNeighbourhoods,
  neighbourhoods,
} from '../src/index.js';
import { jobShop, knapsack, optimumOf, salesman, solverOf } from './models.js';

/** Runs until the objective is reached, or the search stagnates. */
function reach(model, objective, options = {}) {
  const signal = { aborted: false };
  const onSolution = (solution) => void (signal.aborted = solution.objective === objective);
  return localSearch(solverOf(model), { ...options, signal, onSolution });
}

describe('moves', () => {
  test.each(['tabu', 'annealing'])('%s gets past where descent ends', (metaHeuristic) => {
    const { model, empty } = knapsack(14, 2);
    const options = { initial: empty, neighbourhood: 'flip', moveLimit: 80 };
    const descent = localSearch(solverOf(model), options);
    const result = localSearch(solverOf(model), { ...options, metaHeuristic });
    expect(result.objective).toBeGreaterThan(descent.objective);
    expect([descent.stoppedBy, result.stoppedBy]).toEqual(['stagnation', 'moves']);
  });

  test('guided local search finds the shortest tour', () => {
    const { model, inOrder } = salesman(24, 3);
    const optimum = optimumOf(model);
    const options = { initial: inOrder(), neighbourhood: 'twoOpt' };
    expect(reach(model, optimum, options).objective).toBeGreaterThan(optimum);
    expect(reach(model, optimum, { ...options, metaHeuristic: 'guided' }).objective).toBe(optimum);
  });

  test('side constraints hold in every accepted move, also those that only the engine can judge', () => {
    const { model, next } = salesman(10);
    const rank = model.intVars(10, 0, 30);
    model.add(next[1].eq(7).or(next[7].eq(1)), rank[4].lt(rank[2]));
    model.add(next.map((to, from) => to.eq(0).or(element(rank, to).gt(rank[from]))));
    const tours = [];
    const onMove = (solution) => {
      const tour = [0];
      while (tour.length < 10) tour.push(solution.value(next[tour.at(-1)]));
      tours.push(tour);
    };
    const neighbourhood = ['twoOpt', 'orOpt', 'exchange'];
    localSearch(solverOf(model), {
      neighbourhood,
      metaHeuristic: 'annealing',
      moveLimit: 100,
      onMove,
    });
    expect(new Set(tours.map(String)).size).toBeGreaterThan(10);
    for (const tour of tours) {
      expect(Math.abs(tour.indexOf(1) - tour.indexOf(7))).toBe(1);
      expect(tour.indexOf(4)).toBeLessThan(tour.indexOf(2));
    }
  });

  test('a plugin registers a metaheuristic and a neighbourhood by name', () => {
    const { model, taken, empty } = knapsack(8);
    const extensions = [
      namedMetaHeuristics.of({ name: 'steep', selector: 'best', create: () => new Improve() }),
      namedNeighbourhoods.of({
        name: 'firstOnly',
        create: ([first]) => neighbourhoods.flip([first]),
      }),
    ];
    const solver = solverOf(model, { name: 'mine', apiVersion: 1, extensions });
    const { solution } = localSearch(solver, {
      initial: empty,
      neighbourhood: 'firstOnly',
      metaHeuristic: 'steep',
    });
    expect(solution.values(taken)).toEqual([1, 0, 0, 0, 0, 0, 0, 0]);
    expect(() => localSearch(solver, { neighbourhood: 'flop' })).toThrow(
      /"flop" is not among the neighbourhoods.*flip/,
    );
  });
});

describe('without configuration', () => {
  test('a plain tour never reaches the engine, and a seed gives the same run', () => {
    const run = (seed) => localSearch(solverOf(salesman(200).model), { seed, solutionLimit: 2 });
    expect(run(1)).toMatchObject({
      stoppedBy: 'solutions',
      statistics: { variables: 0, solutions: 2 },
    });
    expect(run(1).solution.toArray()).toEqual(run(1).solution.toArray());
    expect(run(2).solution.toArray()).not.toEqual(run(1).solution.toArray());
  });

  test('a head start needs a specialist', () => {
    const { model } = salesman(12);
    expect(headStart(model).objective).toBe(optimumOf(model));
    expect(headStart(knapsack(5).model)).toBeUndefined();
  });

  test('a tour with side constraints', () => {
    const { model, next } = salesman(14);
    model.add(next[1].eq(7).or(next[7].eq(1)), next[3].plus(next[4]).eq(11));
    const optimum = optimumOf(model);
    expect(reach(model, optimum).objective).toBe(optimum);
  });

  test('the engine proves what it can', () => {
    const { model } = knapsack(12);
    expect(localSearch(solverOf(model))).toMatchObject({
      status: 'optimal',
      objective: optimumOf(model),
    });
    const tour = salesman(6);
    tour.model.add(tour.length.le(1));
    expect(localSearch(solverOf(tour.model)).status).toBe('infeasible');
    expect(localSearch(solverOf(new Model())).status).toBe('feasible');
  });

  test('an abort from the event loop ends it', async () => {
    const controller = new AbortController();
    const onSolution = () => void setTimeout(() => controller.abort());
    const result = await localSearchAsync(solverOf(salesman(50).model), {
      signal: controller.signal,
      onSolution,
    });
    expect(result).toMatchObject({ status: 'feasible', stoppedBy: 'abort' });
  });

  test('bad options are named', () => {
    const { model, next, inOrder } = salesman(6);
    const attempt = (options) => () => localSearch(solverOf(model), options);
    expect(attempt({ timeLimitSeconds: -1 })).toThrow('timeLimitSeconds');
    expect(attempt({ metaHeuristic: 'tabu' })).toThrow('"metaHeuristic" needs a neighbourhood');
    expect(attempt({ neighbourhood: 'twoOpt', selector: 'worst' })).toThrow('a selector is');
    model.add(next[0].ne(1).setName('detour'));
    expect(attempt({ initial: inOrder() })).toThrow('the initial solution breaks "detour"');
    expect(attempt({ timeLimitSeconds: 0 })()).toMatchObject({
      status: 'unknown',
      stoppedBy: 'time',
    });
  });
});

describe('improveSolution', () => {
  const leafOf = (model, goal) => solverOf(model).solve({ goal, solutionLimit: 1 }).solution;

  test('a given solution, a late one, and the leaf of a goal', () => {
    const { model, next, inOrder } = salesman(12);
    for (const from of [inOrder(), inOrder, generate(next)]) {
      expect(leafOf(model, improveSolution(from, { workLimit: 20_000 })).objective).toBe(
        optimumOf(model),
      );
    }
    expect(leafOf(model, improveSolution(inOrder, { workLimit: 0 })).objective).toBe(
      inOrder().objective,
    );
    expect(leafOf(model, improveSolution(Goal.fail()))).toBeUndefined();
  });

  test('a job shop', () => {
    const { model } = jobShop(5, 4);
    expect(
      leafOf(model, improveSolution(Goal.and(generate(model.variables.slice(1))))).objective,
    ).toBe(optimumOf(model));
  });

  test('a model with no structure is improved by fragments', () => {
    const { model, empty } = knapsack(15);
    expect(leafOf(model, improveSolution(empty)).objective).toBeGreaterThan(0.9 * optimumOf(model));
  });
});
