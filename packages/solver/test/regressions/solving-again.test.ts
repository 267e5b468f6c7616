import { Model, count } from '@tutti-cp/concert';
import { Goal, Solver, generate } from '@tutti-cp/solver';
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

test('an expression of the model keeps its meaning after a branch has used it', () => {
  const model = new Model();
  const flags = model.boolVars(3);
  const ones = count(flags, 1);
  const solver = new Solver(model.add(ones.le(3)));
  const goal = Goal.and(generate([flags[0]]), ones.in([1, 3]));
  expect([...solver.solutions({ goal })]).toHaveLength(4);
  model.add(ones.eq(3));
  expect(solver.solve().solution?.toArray()).toEqual([1, 1, 1]);
});
