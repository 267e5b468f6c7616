/** Every kind under every method, against brute force. */
import * as cp from '@tutti-cp/all';
import { describe, expect, test } from 'vitest';

const { Box, kinds } = cp;

const room = () => new Box([0, 0], [4, 3]);
const boxes = ([x, y, z, w]) => [new Box([x, y], [2, 1]), new Box([z, 1], [w.minus(1), 2])];
const tasks = ([x, y, z, w]) => [
  { start: x, duration: 2 },
  { start: y, duration: w },
  { start: z, duration: 1, presence: w.ne(2) },
];

/** For each kind, a constraint that has it, on four variables from 0 to 3. */
const CASES = {
  abs: ([x, y, z]) => kinds.abs.create({ term: x.minus(y) }).eq(z),
  conditional: ([x, y, z, w]) => cp.conditional(x.le(1), y, z.div(w)).eq(2),
  count: ([x, y, z, w]) => cp.count([x, y, z], w).eq(2),
  div: ([x, y, z]) => x.plus(3).div(y.minus(1)).eq(z),
  element: ([x, y, z, w]) => cp.element([y, 2, z], x).eq(w),
  linear: (xs) => cp.scalarProduct([2, -3, 1, 1], xs).eq(1),
  max: ([x, y, z, w]) => cp.max([x, y, z]).eq(w.minus(1)),
  min: ([x, y, z, w]) => cp.min([x, y, z]).eq(w.plus(1)),
  mod: ([x, y, z]) => x.minus(5).mod(y).eq(z.minus(2)),
  pow: ([x, y, z]) => kinds.pow.create({ left: x.minus(2), right: y }).eq(z.minus(1)),
  times: ([x, y, z, w]) => x.times(y.minus(1)).eq(z.plus(w)),
  and: ([x, y, z]) => cp.and([x.lt(y), y.ne(z)]),
  compare: ([x, y]) => x.gt(y),
  iff: ([x, y, z]) => x.lt(y).iff(z.eq(2)),
  member: ([x, y]) => x.plus(y).in([1, 4, 5]),
  not: ([x, y]) => kinds.not.create({ operand: x.eq(y) }),
  or: ([x, y, z]) => cp.or([x.gt(y), z.eq(2)]),
  xor: ([x, y, z]) => cp.xor([x.lt(y), y.lt(z), z.eq(1)]),
  allDifferent: (xs) => cp.allDifferent(xs),
  binPacking: ([x, y, z, w]) => cp.binPacking([x, y], [1, 2], [z, w]),
  cardinality: ([x, y, z, w]) => cp.cardinality([x, y, z], [1, 2], [w, 1]),
  lexicographic: ([x, y, z, w]) => cp.lexLess([x, y], [z, w]),
  regular: (xs) => {
    const transitions = [0, 1, 2].flatMap((from) =>
      [1, 2].map((by) => [from, by, (from + by) % 3]),
    );
    return cp.regular(xs, { start: 0, accepting: [0], transitions });
  },
  table: ([x, y, z]) =>
    cp.table(
      [x, y, z],
      [0, 1, 3].map((first) => [first, 3 - first, 2]),
    ),
  circuit: (xs) => cp.circuit(xs),
  subCircuit: (xs) => cp.subCircuit(xs),
  inverse: ([x, y, z, w]) => cp.inverse([x, y], [z, w]),
  routes: (xs) => cp.routes(xs, { capacities: [2, 3], demands: [0, 0, 1, 2] }),
  cumulative: (xs) => cp.cumulative(tasks(xs), [2, 1, 2], 2),
  noOverlap: (xs) => cp.noOverlap(tasks(xs)),
  box: (xs) => boxes(xs)[1],
  boxContains: (xs) => room().contains(boxes(xs)[1]),
  disjointBoxes: (xs) => cp.disjointBoxes(boxes(xs)),
  boxesInDimension: (xs) => room().precedenceInDimension(...boxes(xs), 0),
  boxNotOverlap(xs) {
    const container = room();
    xs[0].model.add(boxes(xs).map((box) => container.contains(box)));
    return container.getNotOverlapConstraint();
  },
};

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

const CONTEXTS = {
  plain: (constraint) => constraint,
  negated: (constraint) => constraint.not(),
  implied: (constraint, flag) => flag.implies(constraint),
  reified: (constraint, flag) => flag.iff(constraint),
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
