/** Large resources: their lighter encodings, and that their work comes in small steps. */
import { Model, cumulative, noOverlap } from '@tutti-cp/concert';
import { Solver } from '@tutti-cp/solver';
import { between } from '@tutti-cp/solver/testing';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { scheduling } from '../src/index.js';
import { checkerAt } from './checker.js';
import { oddTasks, padding, smallAmount } from './random-tasks.js';

const range = (count) => [...Array(count).keys()];
const solverOf = (model) => new Solver(model, { plugins: [scheduling] });
const tasksOf = (model, count) =>
  range(count).map((i) => ({ start: model.intVar(0, 9 * count), duration: 1 + (i % 7) }));

const resources = {
  noOverlap: (tasks) => noOverlap(tasks),
  strict: (tasks) =>
    noOverlap([...tasks, { start: tasks[0].start, duration: 0 }], { strict: true }),
  cumulative: (tasks) =>
    cumulative(
      tasks,
      tasks.map((_, i) => 1 + (i % 3)),
      4,
    ),
};

let storePrototype;
solverOf(new Model()).solve({
  goal: ({ store }) => void (storePrototype = Object.getPrototypeOf(store)),
});

afterEach(() => vi.restoreAllMocks());

describe('the negation of a resource too large to decompose', () => {
  const check = checkerAt('low');

  test.each([false, true])('noOverlap, with set-up times: %s', (hasSetups) => {
    check(4, { logical: true }, (model, random) => {
      const tasks = [...oddTasks(model, random, between(random, 2, 3)), ...padding(39)];
      const gap = (i, j) => (i < 3 && j < 3 ? between(random, 0, 2) : 0);
      const setups = hasSetups ? tasks.map((_, i) => tasks.map((_, j) => gap(i, j))) : undefined;
      return noOverlap(tasks, { strict: random.below(2) === 0, setups });
    });
  });

  test('cumulative', () => {
    check(8, { logical: true }, (model, random) => {
      const absent = padding(39).map((task) => ({ ...task, duration: 0 }));
      const tasks = [...oddTasks(model, random, 2), ...absent];
      const demands = tasks.map((_, i) => (i ? between(random, 1, 2) : smallAmount(model, random)));
      return cumulative(tasks, demands, model.intVar([-1, 2, 3]));
    });
  });

  test.each(Object.keys(resources))('%s takes linear space', (name) => {
    const model = new Model();
    model.add(resources[name](tasksOf(model, 1000)).not());
    const { status, statistics } = solverOf(model).solve();
    expect(status).toBe('feasible');
    expect(statistics.variables).toBeLessThan(4000);
  });
});

describe.each(Object.keys(resources))('%s of 10,000 tasks', (name) => {
  /** The most calls of the store's methods between two pauses, up to the third decision. */
  const longestStep = (methods) => {
    const model = new Model();
    const resource = resources[name](tasksOf(model, 10_000));
    const search = solverOf(model.add(resource)).setFilterLevel(resource, 'extended').start();
    let calls = 0;
    const originals = methods.map((method) => [method, storePrototype[method]]);
    for (const [method, original] of originals) {
      storePrototype[method] = function (...args) {
        calls++;
        return original.apply(this, args);
      };
    }
    let longest = 0;
    try {
      while (search.statistics.decisions < 3 && search.advance(0) === 'paused') {
        longest = Math.max(longest, calls);
        calls = 0;
      }
    } finally {
      for (const [method, original] of originals) storePrototype[method] = original;
    }
    return longest;
  };

  test('is extracted in steps', () => {
    const longest = longestStep(['addClause', 'addDifference', 'onMin']);
    expect(longest).toBeGreaterThan(0);
    expect(longest).toBeLessThan(10_000);
  });
});

test('a time limit holds while set-up times are extracted', () => {
  const model = new Model();
  const tasks = tasksOf(model, 300);
  model.add(noOverlap(tasks, { setups: tasks.map(() => tasks.map(() => 1)) }));
  const literals = vi.spyOn(storePrototype, 'newLiteral');
  vi.spyOn(performance, 'now').mockImplementation(() => literals.mock.calls.length);
  expect(solverOf(model).solve({ timeLimitSeconds: 1 }).stoppedBy).toBe('time');
  expect(literals.mock.calls.length).toBeLessThan(2000);
});

test('the rules give a bounded number of long reasons in a branch, and still refute', () => {
  const build = (deadline) => {
    const model = new Model();
    const crowd = range(2000).map(() => ({ start: model.intVar(0, deadline - 1), duration: 1 }));
    const late = range(2000).map(() => ({ start: model.intVar(0, 9000), duration: 2 }));
    const resource = noOverlap([...crowd, ...late]);
    return solverOf(model.add(resource)).setFilterLevel(resource, 'medium');
  };
  const reasons = vi.spyOn(storePrototype, 'reason');
  const search = build(2000).start();
  while (search.statistics.decisions === 0) search.advance(0);
  expect(reasons.mock.calls.length).toBeGreaterThan(100);
  expect(reasons.mock.calls.length).toBeLessThan(1000);
  expect(build(1999).solve().status).toBe('infeasible');
});
