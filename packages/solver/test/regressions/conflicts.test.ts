import { Model } from '@tutti-cp/concert';
import { Solver } from '@tutti-cp/solver';
import { expect, test } from 'vitest';

test('a conflict is found although some subsets of the model could overflow', () => {
  const model = new Model();
  const [x, y, z] = model.intVars(3);
  const needed = [x.ge(0), x.le(5), y.ge(0), y.le(5), x.times(y).plus(x).ge(99)];
  model.add(z.ge(0), ...needed);
  const { status, constraints, isMinimal } = new Solver(model).findConflict();
  expect({ status, isMinimal }).toEqual({ status: 'infeasible', isMinimal: false });
  expect(constraints.map((each) => needed.indexOf(each))).toEqual([0, 1, 2, 3, 4]);
});
