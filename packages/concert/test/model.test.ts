import { describe, expect, test } from 'vitest';
import { MAX_VALUE, MIN_VALUE, Model, Solution, isVariable } from '../src/index.js';

describe('Model', () => {
  test('declares variables with domains, names and objects', () => {
    const model = new Model();
    const task = {};
    const x = model.intVar([5, 1, 2], 'x').setObject(task);
    model.intVars(2, -1, 1, 'y');
    model.boolVars(1, 'b');
    model.intVar();
    expect(model.variables.map((v) => `${v.index} ${v} ${v.domain}`)).toEqual([
      '0 x {1..2, 5}',
      '1 y[0] {-1..1}',
      '2 y[1] {-1..1}',
      '3 b[0] {0..1}',
      `4 variable 4 {${MIN_VALUE}..${MAX_VALUE}}`,
    ]);
    expect(x.getObject()).toBe(task);
    expect([...model.variables, x.plus(1), 1].map(isVariable)).toEqual([
      ...new Array(5).fill(true),
      false,
      false,
    ]);
  });

  test.each([
    [(m) => m.intVar(3, 2, 'x'), 'intVar "x": the domain 3..2 is empty'],
    [(m) => m.intVar([]), 'the domain is empty'],
    [(m) => m.intVar(0, MAX_VALUE + 1), 'goes beyond'],
    [(m) => m.intVar(0, 1.5), 'but got 1.5'],
    [(m) => m.intVars(-1, 0, 1), 'the count must be a whole number'],
    [(m) => m.boolVar(7), 'expected a string'],
    [(m) => m.add(true), 'add: expected a constraint, but got true'],
    [(m) => m.add(new Model().boolVar('b')), 'add: "b" belongs to another model'],
    [(m) => m.minimize('x'), 'minimize: expected an expression'],
    [(m) => m.maximize(new Model().intVar()), 'belongs to another model'],
  ])('refuses bad input and stays as it was: %#', (call, message) => {
    const model = new Model();
    expect(() => call(model)).toThrow(message);
    expect([model.revision, model.variables.length]).toEqual([0, 0]);
  });

  test('adds and removes all or nothing, and counts the changes', () => {
    const model = new Model();
    const [a, b, c] = model.boolVars(3);
    model.add([a, b], a);
    const { revision } = model;
    expect(() => model.add(c, c.plus(1))).toThrow('an integer expression');
    expect(() => model.remove(a, c)).toThrow('no such constraint');
    model.add(a);
    expect([[...model.constraints], model.revision, model.removals]).toEqual([[a, b], revision, 0]);
    model.remove(a);
    expect([[...model.constraints], model.removals]).toEqual([[b], 1]);
    expect(model.revision).toBeGreaterThan(revision);
  });

  test('replaces, ranks and clears objectives', () => {
    const model = new Model();
    const [x, y] = model.intVars(2, 0, 9);
    model.minimize(y).maximize(x).thenMinimize(y).thenMaximize(4);
    expect(model.objectives.map(({ sense }) => sense)).toEqual([
      'maximize',
      'minimize',
      'maximize',
    ]);
    const solution = new Solution(model, [7, 2]);
    model.clearObjectives();
    expect([solution.objective, solution.objectiveValues]).toEqual([7, [7, 2, 4]]);
    expect(new Solution(model, [7, 2]).objective).toBeUndefined();
  });
});

describe('Solution', () => {
  test('lists what it breaks', () => {
    const model = new Model();
    const [x, y] = model.intVars(2, 0, 3);
    const [less, ratio] = [x.lt(y), x.div(y)];
    model.add(less).minimize(ratio);
    expect(new Solution(model, [1, 2]).violations()).toEqual([]);
    expect(new Solution(model, [4, 0]).violations()).toEqual([x, less, ratio]);
  });

  test('is a snapshot, which knows no later variable', () => {
    const model = new Model();
    const x = model.intVar(0, 3);
    const values = [2];
    const solution = new Solution(model, values);
    values[0] = 3;
    const late = model.intVar(0, 3, 'late');
    expect(solution.values([x, x.eq(2), 9])).toEqual([2, 1, 9]);
    expect(() => solution.value(x.plus(late))).toThrow('"late" was made after this solution');
    expect(solution.violations()).toEqual([late]);
  });

  test('refuses what has no value', () => {
    const model = new Model();
    const x = model.intVar(0, 3);
    const solution = new Solution(model, [0]);
    expect(() => solution.value(x.div(x))).toThrow('"div(variable 0, variable 0)" is undefined');
    expect(() => solution.value(new Model().intVar())).toThrow('another model');
    expect(() => solution.value(undefined)).toThrow('expected an expression');
    expect(() => new Solution(model, [])).toThrow('got 0 values for 1 variables');
    expect(() => new Solution(model, [2 ** 31])).toThrow('not a 32-bit integer');
  });
});
