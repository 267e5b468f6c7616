import { Model } from '@tutti-cp/concert';
import { Solver } from '@tutti-cp/solver';
import { expect, test } from 'vitest';

test('a conflict is found although some subsets of the model could overflow', () => {
  const model = new Model();
  const [x, y, z] = model.intVars(3);
  const needed = [x.ge(0), x.le(5), y.ge(0), y.le(5), x.times(y).plus(x).ge(99)];
  model.add(z.ge(0), ...needed);
  const { status, constraints, isMinimal } = new Solver(model).findConflict();
  expect({ status, isMinimal }).toEqual({ status: 'infeasible', isMinimal: true });
  expect(constraints.map((each) => needed.indexOf(each))).toEqual([0, 1, 3, 4]);
});

test('a conflict is not called minimal if a subset has solutions only beyond 2^53', () => {
  const model = new Model();
  const x = model.intVar();
  const needed = [
    x.le(5),
    x
      .times(x)
      .div(2 ** 30)
      .ge(2 ** 25),
    x.ge(0),
  ];
  const { status, constraints, isMinimal } = new Solver(model.add(needed)).findConflict();
  expect({ status, constraints, isMinimal }).toEqual({
    status: 'infeasible',
    constraints: needed,
    isMinimal: false,
  });
});
