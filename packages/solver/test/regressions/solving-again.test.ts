import { Model } from '@tutti-cp/concert';
import { Goal, Solver } from '@tutti-cp/solver';
import { expect, test } from 'vitest';

test('the label of a search that was stopped does not reach the next one', () => {
  const model = new Model();
  const x = model.intVar(0, 1);
  const solver = new Solver(model);
  let hasFailed = false;
  const escape = (context) => {
    hasFailed = true;
    return context.fail('out');
  };
  const search = solver.start({ goal: escape });
  while (!hasFailed) expect(search.advance(0)).toBe('paused');
  search.end();
  const goal = Goal.or(Goal.and(x.eq(0), x.eq(1)), x.eq(1));
  expect(solver.solve({ goal, goalIsComplete: true }).solution?.value(x)).toBe(1);
});

test('a solution is tested against the constraints that it was found under', () => {
  const model = new Model();
  const x = model.intVar(0, 1);
  const search = new Solver(model).start({ hint: [[x, 0]] });
  expect(search.advance()).toBe('solution');
  model.add(x.eq(1));
  expect(search.end().solution?.value(x)).toBe(0);
});
