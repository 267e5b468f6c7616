/** A node that is entered again must be the same node, or the solve must throw. */
import { Model, defineConstraint, parameter, sum } from '@tutti-cp/concert';
import { Goal, Solver, extractConstraint, generate, instantiate } from '@tutti-cp/solver';
import { describe, expect, test } from 'vitest';

const order = 'limitedDiscrepancy';

/** `y` is 1 or 3. Only the first `keenRuns` runs prune; later ones wait until `y` is fixed. */
function moody(keenRuns, prune) {
  const kind = defineConstraint({
    name: 'odd',
    parameters: { x: parameter.operands, y: parameter.operand },
    holds: ({ y }, value) => value(y) % 2 === 1,
  });
  const extension = extractConstraint(kind, {
    post(extraction, args) {
      const scope = [args.y, ...args.x].map((each) => extraction.variable(each));
      const [y, , second] = scope;
      let runs = 0;
      extraction.store.post({
        scope,
        post: (store) => scope.forEach((variable) => store.onFixed(variable)),
        propagate(store) {
          if (store.isFixed(y)) return store.min(y) % 2 === 1;
          return !store.isFixed(second) || runs++ >= keenRuns || prune(store, y);
        },
      });
    },
  });
  const model = new Model();
  const x = model.intVars(3, 0, 1);
  const y = model.intVar(0, 3);
  model.add(kind.create({ x, y }));
  const plugins = [{ name: 'odd', apiVersion: 1, extensions: [extension] }];
  return { model, x, y, solver: new Solver(model, { plugins }) };
}

const bound = (store, y) => store.setMin(y, 1);
const hole = (store, y) => store.remove(y, 2);

/** Branches on a value in a way that the solver can or cannot see through. */
const choices = {
  constraints: (y, value) => Goal.or(y.eq(value), y.ne(value)),
  functions: (y, value) =>
    Goal.or(
      (context) => context.variable(y).setValue(value),
      (context) => context.variable(y).removeValue(value),
    ),
};

describe.each(Object.keys(choices))('a choice between %s', (name) => {
  const goalOf = ({ x, y }) => {
    const choose = (context) => choices[name](y, context.variable(y).values()[2]);
    return Goal.and(generate(x), choose);
  };

  test.each([
    ['bound', bound],
    ['hole', hole],
  ])('that depends on a %s which does not come back is an error', (_name, prune) => {
    let errors = 0;
    for (let keenRuns = 0; keenRuns < 20; keenRuns++) {
      const problem = moody(keenRuns, prune);
      const count = () => problem.solver.count({ goal: goalOf(problem), order });
      let solutions = 16;
      try {
        solutions = count().statistics.solutions;
      } catch (error) {
        expect(String(error)).toMatch(/run again/);
        errors++;
      }
      expect(solutions).toBe(16);
    }
    expect(errors).toBeGreaterThan(0);
  });

  test('that repeats is followed', () => {
    const problem = moody(Infinity, hole);
    expect(problem.solver.count({ goal: goalOf(problem), order }).statistics.solutions).toBe(16);
  });
});

test('the turn of a Goal.or is not spent on a brancher, and no bound outlives the error', () => {
  let errors = 0;
  for (let keenRuns = 0; keenRuns < 12; keenRuns++) {
    const { model, x, y, solver } = moody(keenRuns, (store, y) => store.setValue(y, 3));
    const z = model.intVar(0, 1);
    model.add(y.ne(1)).maximize(sum([...x, z.times(5)]));
    const goal = Goal.and(generate([...x, y]), Goal.or(z.eq(0), z.ne(0)));
    let objective = 8;
    try {
      objective = solver.solve({ goal, order }).objective;
    } catch (error) {
      expect(String(error)).toMatch(/run again/);
      errors++;
    }
    expect([objective, solver.solve().objective]).toEqual([8, 8]);
  }
  expect(errors).toBeGreaterThan(0);
});

test('a goal that chooses otherwise on the same domains is an error', () => {
  const model = new Model();
  const [x, y, z] = model.intVars(3, 0, 3);
  let runs = 0;
  const goal = Goal.and(generate([x, y]), () => choices.constraints(z, runs++ % 3));
  expect(() => new Solver(model).count({ goal, order })).toThrow(/run again/);
});

test.each([
  ['fails', () => false],
  ['has another cost', (context, cost) => context.variable(cost).setMin(1)],
  ['goes on branching', (_context, cost) => instantiate(cost)],
])('minimize throws if its best leaf %s the second time', (_name, secondTime) => {
  const model = new Model();
  const [x, cost] = model.intVars(2, 0, 3);
  let runs = 0;
  const leaf = (context) => runs++ === 0 || secondTime(context, cost);
  const goal = Goal.and(instantiate(x), leaf).minimize(cost);
  expect(() => new Solver(model).solve({ goal })).toThrow(/run again/);
});

describe('a subproblem from another search', () => {
  const start = (value) => {
    const model = new Model();
    const [x, y] = model.intVars(2, 0, 3);
    const goal = Goal.and(choices.constraints(x, value), instantiate(y));
    return new Solver(model).startShared({ goal }, true);
  };
  const given = () => {
    const search = start(1);
    search.explore({ path: [], rank: 0 });
    expect(search.advance()).toBe('solution');
    return search.split();
  };

  test('is followed by the same goal', () => {
    const search = start(1);
    search.explore(given());
    while (search.advance() === 'solution');
    expect(search.statistics.solutions).toBe(12);
  });

  test('is refused by one that chooses otherwise', () => {
    const search = start(2);
    search.explore(given());
    expect(() => search.advance()).toThrow(/run again/);
  });
});
