import { Model } from '@tutti-cp/concert';
import { Solver } from '@tutti-cp/solver';
import { expect, test } from 'vitest';

const smallestSum = () => {
  const model = new Model();
  const [x, y] = model.intVars(2, 0, 5);
  model.minimize(x.plus(y));
  return { solver: new Solver(model), x, y };
};

test.each([
  ['the extraction', ({ extraction }, x, y) => extraction.enforce(x.plus(y).ge(3))],
  [
    'the store',
    ({ extraction, store }, x, y) =>
      store.addClause([x, y].map((each) => store.atLeast(extraction.variable(each), 3))),
  ],
])('a goal that adds a constraint through %s proves nothing', (_, restrict) => {
  const { solver, x, y } = smallestSum();
  const result = solver.solve({ goal: (context) => restrict(context, x, y) });
  expect(result).toMatchObject({ status: 'feasible', stoppedBy: 'goal', objective: 3 });
  expect(solver.solve().objective).toBe(0);
});

test('a goal that only reads a compound expression still gives a proof', () => {
  const { solver, x, y } = smallestSum();
  const goal = (context) => context.variable(x.minus(y)).max() === 5;
  expect(solver.solve({ goal })).toMatchObject({ status: 'optimal', objective: 0 });
});
