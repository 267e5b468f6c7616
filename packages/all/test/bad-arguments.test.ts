import * as cp from 'tutti-cp';
import { expect, test } from 'vitest';

const model = new cp.Model();
const [x, y] = [model.intVar(0, 9, 'x'), model.intVar(0, 9, 'y')];
const task = cp.intervalVar(model, { start: [0, 5], duration: 2 });
const foreign = new cp.Model().boolVar('foreign');
const solver = new cp.Solver(model);
const { solution } = solver.solve();

const FAULTS = {
  NaN: [
    () => model.intVar(NaN, 3),
    () => x.plus(NaN),
    () => model.minimize(NaN),
    () => cp.Box.rotatable([x, y], [1, NaN]),
    () => solution.value(NaN),
    () => solver.solve({ timeLimitSeconds: NaN }),
    () => solver.solutions({ failureLimit: NaN }),
    () => cp.Goal.and().minimize(NaN),
  ],
  '0.5': [
    () => model.intVar([1, 0.5]),
    () => model.boolVars(0.5),
    () => x.in([0.5]),
    () => cp.circuit([x, 0.5]),
    () => new cp.Interval(x, 0.5),
    () => new cp.SolutionDelta(model).set(x, 0.5),
    () => cp.preferValues([[x, 0.5]]),
  ],
  'is empty': [
    () => model.intVar(3, 2),
    () => model.intVars(2, []),
    () => cp.intervalVar(model, { start: [3, 2], duration: 1 }),
  ],
  'got \\d \\w+ for \\d': [
    () => cp.scalarProduct([1], [x, y]),
    () => cp.binPacking([x], [1, 2], [y]),
    () => cp.cardinality([x], [1], []),
    () => cp.cumulative([task], [1, 2], 3),
    () => cp.routes([x, y], { capacities: [1], demands: [0] }),
    () => new cp.Box([x], [1, 2]),
    () => new cp.Solution(model, [1]),
  ],
  'foreign.* belongs to another model': [
    () => x.eq(foreign),
    () => cp.allDifferent([x, foreign]),
    () => model.add(foreign.eq(1)),
    () => model.maximize(foreign),
    () => new cp.Interval(x, 1, foreign),
    () => solution.value(foreign),
    () => cp.generate([3, x, foreign]),
    () => solver.setFilterLevel(foreign, 'low'),
    () => solver.solve({ assumptions: [foreign] }),
    () => solver.solve({ hint: [[foreign, 1]] }),
    () => cp.neighbourhoods.swap([x, foreign]),
    () => new cp.SolutionPool(model, { unique: [foreign] }),
  ],
  'there is no option "typo"': [
    () => cp.noOverlap([task], { typo: 1 }),
    () => cp.cardinality([x], [1], [y], { typo: 1 }),
    () => cp.disjointBoxes([], { typo: 1 }),
    () => new cp.Solver(model, { typo: 1 }),
    () => solver.solve({ typo: 1 }),
    () => solver.solve({ tuning: { typo: 1 } }),
    () => solver.findConflict({ typo: 1 }),
    () => cp.generate([x], { typo: 1 }),
    () => cp.generate([x]).limit({ typo: 1 }),
    () => new cp.ParallelSolver(model, 2, { typo: 1 }),
    () => cp.localSearch(solver, { typo: 1 }),
    () => cp.improveSolution(solution, { typo: 1 }),
    () => new cp.TabuSearch({ typo: 1 }),
    () => cp.evolve(solver, { typo: 1 }),
    () => cp.diverseSolutions(solver, { count: 1, typo: 1 }),
  ],
  'must be .*, but is 3': ['learning', 'onSolution', 'assumptions', 'hint'].map(
    (name) => () => solver.solve({ [name]: 3 }),
  ),
};

test.each(Object.entries(FAULTS))('the call that is at fault says: %s', (cause, calls) => {
  for (const call of calls) expect(call, `${call}`).toThrow(new RegExp(cause));
});

test('a sum of 100,000 terms, built by chaining, is solved, checked and saved', () => {
  const long = new cp.Model();
  const total = long.boolVars(100_000).reduce((sum, term) => sum.plus(term), cp.constant(0));
  long.add(total.eq(7));
  expect(new cp.Solver(long).solve().solution.value(total)).toBe(7);
  expect(cp.modelFromJson(cp.modelToJson(long)).variables).toHaveLength(100_000);
});
