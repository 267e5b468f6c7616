/** Each rule on a case that needs it, and that the level below leaves alone. */
import { type Constraint, type IntVar, Model, cumulative, noOverlap } from '@tutti-cp/concert';
import { type FilterLevel, Goal, Solver } from '@tutti-cp/solver';
import { expect, test } from 'vitest';
import { scheduling } from '../src/index.js';

/** The bounds of the variable before the first decision, or nothing if propagation fails. */
function boundsAt(level: FilterLevel, model: Model, variable: IntVar) {
  let bounds;
  const goal = Goal.fromBrancher((extraction) => ({
    decide() {
      const view = extraction.view(variable);
      bounds ??= [view.min(), view.max()];
      return false;
    },
  }));
  new Solver(model, { plugins: [scheduling] })
    .setDefaultFilterLevel('noOverlap', level)
    .setDefaultFilterLevel('cumulative', level)
    .solve({ goal, solutionLimit: 1 });
  return bounds;
}

/** A window is the earliest start, the latest end and the duration. */
function tasksIn(...windows: number[][]) {
  const model = new Model();
  const tasks = windows.map(([from, to, duration]) => ({
    start: model.intVar(from, to - duration),
    duration,
    presence: undefined as Constraint | undefined,
  }));
  return { model, tasks, first: tasks[0].start };
}

test('overload checking', () => {
  const { model, tasks, first } = tasksIn([0, 11, 3], [0, 11, 3], [0, 11, 3], [0, 11, 3]);
  model.add(noOverlap(tasks));
  expect(boundsAt('low', model, first)).toEqual([0, 8]);
  expect(boundsAt('basic', model, first)).toBeUndefined();
});

test('edge finding, in both directions', () => {
  for (const [window, bounds] of [
    [
      [0, 30, 3],
      [10, 27],
    ],
    [
      [-20, 11, 3],
      [-20, -2],
    ],
  ]) {
    const { model, tasks, first } = tasksIn(window, [1, 10, 3], [1, 10, 3], [1, 10, 3]);
    model.add(noOverlap(tasks));
    expect(boundsAt('low', model, first)).toEqual([window[0], window[1] - 3]);
    expect(boundsAt('basic', model, first)).toEqual(bounds);
  }
});

test('an optional task that would overload a machine is absent', () => {
  const { model, tasks } = tasksIn([0, 11, 3], [0, 11, 3], [0, 11, 3], [0, 11, 3]);
  const presence = (tasks[0].presence = model.boolVar());
  model.add(noOverlap(tasks));
  expect(boundsAt('low', model, presence)).toEqual([0, 1]);
  expect(boundsAt('basic', model, presence)).toEqual([0, 0]);
});

test('detectable precedences', () => {
  const { model, tasks, first } = tasksIn([14, 40, 5], [0, 25, 11], [1, 27, 10]);
  model.add(noOverlap(tasks));
  expect(boundsAt('basic', model, first)).toEqual([14, 35]);
  expect(boundsAt('medium', model, first)).toEqual([21, 35]);
});

test('not-last', () => {
  const { model, tasks, first } = tasksIn([0, 20, 2], [0, 25, 11], [1, 27, 10]);
  model.add(noOverlap(tasks));
  expect(boundsAt('medium', model, first)).toEqual([0, 18]);
  expect(boundsAt('extended', model, first)).toEqual([0, 15]);
});

test('the time-table narrows starts, durations, demands, presences and the capacity', () => {
  const model = new Model();
  const [start, duration, demand, capacity] = [
    [0, 20],
    [1, 9],
    [1, 5],
    [0, 4],
  ].map(([min, max]) => model.intVar(min, max));
  const presence = model.boolVar();
  const tasks = [
    { start: 3, duration: 5 },
    { start, duration: 4 },
    { start: 0, duration },
    { start: 4, duration: 2 },
    { start: model.intVar(2, 6), duration: 2, presence },
  ];
  model.add(cumulative(tasks, [2, 3, 3, demand, 3], capacity));
  const bounds = [start, duration, demand, presence, capacity].map((each) =>
    boundsAt('low', model, each),
  );
  expect(bounds).toEqual([
    [8, 20],
    [1, 3],
    [1, 2],
    [0, 0],
    [3, 4],
  ]);
});

test('time-table edge finding', () => {
  const { model, tasks, first } = tasksIn([0, 20, 3], ...new Array(4).fill([0, 4, 2]));
  model.add(cumulative(tasks, [1, 1, 1, 1, 1], 2));
  expect(boundsAt('low', model, first)).toEqual([0, 17]);
  expect(boundsAt('basic', model, first)).toEqual([4, 17]);
});

test('a clique whose rivalries come from three resources', () => {
  const { model, tasks, first } = tasksIn([0, 8, 3], [0, 8, 3], [0, 8, 3]);
  for (const demands of [
    [2, 2, 1],
    [2, 1, 2],
    [1, 2, 2],
  ])
    model.add(cumulative(tasks, demands, 3));
  expect(boundsAt('low', model, first)).toEqual([0, 5]);
  expect(boundsAt('basic', model, first)).toBeUndefined();
});
