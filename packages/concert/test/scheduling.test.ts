import { describe, expect, test } from 'vitest';
import {
  Interval,
  Model,
  alternative,
  constant,
  cumulative,
  evaluateAt,
  intervalVar,
  modelFromJson,
  modelToJson,
  noOverlap,
} from '../src/index.js';

const [YES, NO] = [constant(1).eq(1), constant(1).eq(0)];
const holds = (constraint) => evaluateAt([])(constraint) === 1;
const at = (start, duration, presence?) => new Interval(start, duration, presence);

describe('intervals', () => {
  test('intervalVar makes only the variables that are asked for', () => {
    const model = new Model();
    expect(intervalVar(model, { start: [0, 9], duration: 2 }).presence).toBeUndefined();
    intervalVar(model, { start: [0, 9], duration: [1, 3], optional: true, name: 'a' });
    expect(model.variables.map((each) => each.getName())).toEqual([
      '',
      'a.start',
      'a.duration',
      'a.presence',
    ]);
  });

  test.each([
    ['endsBeforeStart', 3],
    ['endsBeforeEnd', 7],
    ['startsBeforeStart', 5],
    ['startsBeforeEnd', 9],
  ])('%s allows a delay of %i, and any if one is absent', (method, gap) => {
    expect(holds(at(0, 2)[method](at(5, 4), gap))).toBe(true);
    expect(holds(at(0, 2, YES)[method](at(5, 4), gap + 1))).toBe(false);
    expect(holds(at(0, 2, NO)[method](at(5, 4), gap + 1))).toBe(true);
    expect(holds(at(0, 2)[method](at(5, 4, NO), gap + 1))).toBe(true);
  });

  test('alternative needs exactly one matching option, or none for an absent interval', () => {
    expect(holds(alternative(at(1, 2), [at(1, 2, YES), at(7, 7, NO)]))).toBe(true);
    expect(holds(alternative(at(1, 2, NO), [at(1, 2, NO)]))).toBe(true);
    const wrong = [[], [at(0, 2, YES)], [at(1, 3, YES)], [at(1, 2), at(1, 2, YES)]];
    for (const options of wrong) expect(holds(alternative(at(1, 2), options))).toBe(false);
    expect(holds(alternative(at(1, 2, NO), [at(1, 2, YES)]))).toBe(false);
  });
});

test('noOverlap: touching, absence, zero and negative durations, set-up times', () => {
  expect(holds(noOverlap([at(3, 2), at(0, 3), at(1, 9, NO)]))).toBe(true);
  expect(holds(noOverlap([at(2, 2), at(0, 3)]))).toBe(false);
  expect(holds(noOverlap([at(0, 3), at(1, 0)]))).toBe(true);
  expect(holds(noOverlap([at(0, 3), at(1, 0)], { strict: true }))).toBe(false);
  expect(holds(noOverlap([at(0, 3), at(0, 0), at(3, 0), at(3, 0)], { strict: true }))).toBe(true);
  expect(holds(noOverlap([{ start: 0, duration: -1 }]))).toBe(false);
  const setups = [
    [0, 1],
    [4, 0],
  ];
  expect(holds(noOverlap([at(0, 2), at(3, 2)], { setups }))).toBe(true);
  expect(holds(noOverlap([at(5, 2), at(0, 2)], { setups }))).toBe(false);
});

test('cumulative: touching, absence, zero and negative amounts', () => {
  expect(holds(cumulative([at(0, 2), at(1, 3), at(2, 2)], [2, 1, 2], 3))).toBe(true);
  expect(holds(cumulative([at(0, 3), at(1, 3), at(2, 2)], [2, 1, 1], 3))).toBe(false);
  expect(holds(cumulative([at(0, 0), at(0, 2, NO)], [9, 9], 0))).toBe(true);
  expect(holds(cumulative([at(0, 2)], [-1], 3))).toBe(false);
  expect(holds(cumulative([], [], -1))).toBe(false);
});

test('resources survive a round trip through JSON', () => {
  const model = new Model();
  const tasks = [true, false].map((optional) =>
    intervalVar(model, { start: [0, 5], duration: [1, 2], optional }),
  );
  model.add(
    noOverlap(tasks),
    noOverlap(tasks, {
      setups: [
        [0, 1],
        [2, 0],
      ],
    }),
    cumulative(tasks, [1, 2], 2),
  );
  const saved = JSON.stringify(modelToJson(model));
  expect(JSON.stringify(modelToJson(modelFromJson(JSON.parse(saved))))).toBe(saved);
});

test.each([
  [() => at(0.5, 1), 'start must be an expression or integer, but is 0.5'],
  [() => at(0, -1), 'the duration -1 is negative'],
  [() => at(0, 1, true), 'presence must be a constraint'],
  [() => at(0, 1).endsBeforeStart(3), 'endsBeforeStart: expected an interval, but got 3'],
  [() => alternative(at(0, 1), [null]), 'alternative: expected an interval'],
  [() => intervalVar({ start: [0, 1] }), 'expected a model'],
  [() => intervalVar(new Model(), { start: 3, duration: 1 }), 'start must be two integers'],
  [() => intervalVar(new Model(), { start: [0, 1], duration: [-1, 1] }), 'may not be negative'],
  [() => noOverlap([{ start: 0 }]), 'noOverlap: tasks[0].duration must be'],
  [() => noOverlap([at(0, 1)], { setups: [] }), 'got 0 rows of setups for 1 tasks'],
  [() => noOverlap([at(0, 1)], { setups: [[1, 2]] }), 'setups[0] has 2 entries'],
  [() => noOverlap([at(0, 1)], { setups: [[-1]] }), 'setups[0][0] is negative'],
  [() => cumulative([at(0, 1)], [], 1), 'got 0 demands for 1 tasks'],
])('bad argument %#', (call, message) => expect(call).toThrow(message));
