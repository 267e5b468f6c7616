/** Every kind under every method, against brute force. */
import * as cp from '@tutti-cp/all';
import { describe, expect, test } from 'vitest';
import { CASES, CONTEXTS, boxes } from './kinds.js';

const { Box, kinds } = cp;

/** A plugin's kind, whose meaning reads the operands of its operands. */
const sameCorner = cp.defineConstraint({
  name: 'sameCorner',
  parameters: { first: cp.parameter.constraint, second: cp.parameter.constraint },
  holds: ({ first, second }, value) =>
    first.args.origins.every((at, d) => value(at) === value(second.args.origins[d])),
});
const decompose = ({ first, second }) =>
  cp.and(first.args.origins.map((at, d) => at.eq(second.args.origins[d])));
const descending = cp.defineConstraint({
  name: 'descending',
  parameters: { total: cp.parameter.operand },
  holds: ({ total }, value) => value(total.args.terms[0]) > value(total.args.terms[1]),
});
const extensions = [
  cp.extractConstraint(sameCorner, { decompose }),
  cp.extractConstraint(descending, {
    decompose: ({ total: { args } }) => args.terms[0].gt(args.terms[1]),
  }),
];
const plugins = [{ name: 'corners', apiVersion: 1, extensions }];

const PLUGIN_CASES = {
  descending: ([x, y]) => descending.create({ total: cp.sum([x, y]) }),
  sameCorner: (xs) => sameCorner.create({ first: boxes(xs)[0], second: boxes(xs)[1] }),
};

/** Every assignment, and the costs of those that are solutions. */
function instanceOf(build, context) {
  const model = new cp.Model();
  const xs = model.intVars(4, 0, 3);
  const flag = model.boolVar();
  model.add(CONTEXTS[context](build(xs), flag));
  model.minimize(cp.scalarProduct([3, -5, 2, -1, -7], [...xs, flag]));
  const assignments = Array.from(
    { length: 512 },
    (_, code) =>
      new cp.Solution(
        model,
        [0, 2, 4, 6, 8].map((shift) => (code >> shift) & 3),
      ),
  );
  const solutions = assignments.filter(isSolution);
  const optimum = Math.min(...solutions.map(({ objective }) => objective));
  return { model, assignments, solutions, optimum };
}

const isSolution = (assignment) => assignment.violations().length === 0;
const solverOf = (model) => new cp.Solver(model, { plugins });

/** A heuristic must find a solution, and may call only the optimum optimal. */
function expectSound({ status, solution, objective }, optimum) {
  expect(solution.violations()).toEqual([]);
  expect(objective).toBe(solution.objective);
  expect(objective === optimum ? ['feasible', 'optimal'] : ['feasible']).toContain(status);
}

const METHODS = {
  exact({ model, solutions, optimum }) {
    expect(solverOf(model).solve()).toMatchObject({ status: 'optimal', objective: optimum });
    model.clearObjectives();
    const texts = (list) => list.map((each) => String(each.toArray())).sort();
    expect(texts([...solverOf(model).solutions()])).toEqual(texts(solutions));
  },
  local({ model, assignments, solutions, optimum }) {
    expectSound(cp.localSearch(solverOf(model)), optimum);
    const moves = { neighbourhood: ['changeValue', 'swap'], metaHeuristic: 'tabu', moveLimit: 20 };
    const onMove = (solution) => expect(solution.violations()).toEqual([]);
    expectSound(cp.localSearch(solverOf(model), { ...moves, onMove }), optimum);

    // The evaluator may leave a constraint to the engine, but never refuses a solution.
    const working = new cp.WorkingSolution(solutions[0]);
    const isLeft = model.occurrences(kinds.boxNotOverlap).length > 0;
    const misjudged = assignments.filter((assignment) => {
      const delta = new cp.SolutionDelta(model);
      for (const variable of model.variables) delta.set(variable, assignment.value(variable));
      const isAllowed = working.allows(delta);
      if (!isSolution(assignment)) return isAllowed && !isLeft;
      working.store(assignment);
      return !isAllowed;
    });
    expect(misjudged.map((each) => each.toArray())).toEqual([]);
  },
  evolve({ model, optimum }) {
    const result = cp.evolve(solverOf(model), { populationSize: 4, generationLimit: 2 });
    expectSound(result, optimum);
    expect(result.population.toArray().every(isSolution)).toBe(true);
  },
  async workers({ model, optimum }) {
    const transport = cp.inProcess([...cp.allPlugins, ...plugins]);
    const solver = new cp.ParallelSolver(model, 3, { plugins, transport });
    expect(await solver.solve()).toMatchObject({ status: 'optimal', objective: optimum });
    solver.end();
  },
};

test('each built-in kind has a case', () => {
  expect(Object.keys(CASES).sort()).toEqual(Object.keys(kinds).sort());
});

describe.each(Object.entries({ ...CASES, ...PLUGIN_CASES }))('%s', (name, build) => {
  const kind = { ...kinds, sameCorner, descending }[name];
  const contexts = kind.logical === false ? ['plain'] : Object.keys(CONTEXTS);

  test('the case has the kind, and is neither always true nor always false', () => {
    const { model, assignments, solutions } = instanceOf(build, 'plain');
    expect(cp.postOrder(model.constraints).some(kind.matches)).toBe(true);
    expect(solutions.length).toBeGreaterThan(0);
    expect(solutions.length).toBeLessThan(assignments.length);
  });

  test.each(contexts.flatMap((context) => Object.keys(METHODS).map((each) => [context, each])))(
    '%s, by %s',
    (context, method) => METHODS[method](instanceOf(build, context)),
  );
});

test('the predicate alone cannot enforce a kind that reads nested operands, and says so', () => {
  const { model } = instanceOf(PLUGIN_CASES.descending, 'plain');
  const bare = { name: 'bare', apiVersion: 1, extensions: [cp.extractConstraint(descending, {})] };
  expect(() => new cp.Solver(model, { plugins: [bare] }).solve()).toThrow(/"descending" reads/);
});

describe('a job shop in which one task must lie in a window', () => {
  function shop(size) {
    const random = new cp.Random(7);
    const model = new cp.Model();
    const machines = Array.from({ length: size }, () => []);
    const ends = machines.map(() => {
      const job = random.shuffle([...machines]).map((machine) => {
        machine.push(cp.intervalVar(model, { start: [0, 5000], duration: 1 + random.below(99) }));
        return machine.at(-1);
      });
      model.add(job.slice(1).map((task, i) => job[i].endsBeforeStart(task)));
      return job.at(-1).end;
    });
    model.add(machines.map((each) => cp.noOverlap(each)));
    model.add(new Box([0], [4000]).contains(new Box([machines[0][0].start], [5])));
    return model.minimize(cp.max(ends));
  }

  test('local search finds the optimum of a small one', () => {
    const { objective } = solverOf(shop(3)).solve();
    expect(cp.localSearch(solverOf(shop(3))).objective).toBe(objective);
  });

  test('free search gets past the waking of its local method', () => {
    const { solution } = solverOf(shop(15)).solve({ failureLimit: 15_000 });
    expect(solution.violations()).toEqual([]);
  });
});
