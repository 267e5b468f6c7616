import { Model, allDifferent, defineConstraint, kinds, parameter, sum } from '@tutti-cp/concert';
import {
  ParallelSolver,
  defineGoal,
  inProcess,
  parallelStrategies,
  workerKinds,
} from '@tutti-cp/parallel';
import { Goal, Solver, extractConstraint, generate } from '@tutti-cp/solver';
import { describe, expect, test } from 'vitest';
import { collect, keys, mortal, pigeons, queens, silent } from './models.js';

const plugin = (...extensions) => ({ name: 'mine', apiVersion: 1, extensions });
const solverOf = (model, workers = 2, ...plugins) =>
  new ParallelSolver(model, workers, { transport: inProcess(plugins), plugins });

test('values, status and workers after a solve', async () => {
  const { model, rows, cost } = queens(6);
  const solver = solverOf(model.minimize(cost), 3);
  expect(solver.getStatus()).toBe('unknown');
  expect(() => solver.getSuccessfulWorkerId()).toThrow(/no solution/);
  const seen = [];
  const result = await solver.solve(generate(rows), { onSolution: (s) => seen.push(s.objective) });
  expect(solver.getObjValue()).toBe(new Solver(model).solve().objective);
  expect(seen.at(-1)).toBe(solver.getValue(cost));
  const worker = solver.getWorker(solver.getSuccessfulWorkerId());
  expect(worker.solution.values(rows)).toEqual(solver.getIntValues(rows));
  const decisions = [0, 1, 2].map((id) => solver.getWorker(id).statistics.decisions);
  expect(result.statistics.decisions).toBe(decisions[0] + decisions[1] + decisions[2]);
  expect([cost, rows[0], rows[0].eq(1)].map((e) => solver.isExtracted(e))).toEqual([
    true,
    true,
    false,
  ]);
  expect(() => solver.getWorker(3)).toThrow(/from 0 to 2/);
  expect(() => solver.clear().getModel()).toThrow(/no model/);
  solver.end();
  await expect(solver.solve()).rejects.toThrow(/ended/);
});

test('progress has the bound', async () => {
  const { model, cost } = queens(6);
  const bounds = [];
  const onProgress = ({ bound }) => bounds.push(bound);
  const { objective } = await solverOf(model.minimize(cost)).solve({ onProgress });
  expect(bounds.at(-1)).toBeLessThanOrEqual(objective);
});

test('a proof that rests on a limit of the solver is withheld, with the reason', async () => {
  const model = new Model();
  const [x, y] = model.intVars(2, 0, 2 ** 30);
  model.add(x.ge(2 ** 27).or(x.eq(0)), x.eq(y)).maximize(x.times(y));
  expect(await solverOf(model).solve()).toMatchObject({
    status: 'feasible',
    stoppedBy: 'goal',
    reason: expect.stringContaining('kept within'),
  });
});

test('bad arguments are refused', async () => {
  const { model, rows } = queens(4);
  expect(() => solverOf(model, 0)).toThrow(/number of workers/);
  const solver = solverOf(model);
  expect(() => solver.setTimeLimit(-1)).toThrow(/seconds/);
  await expect(solver.solve({ seed: 0.5 })).rejects.toThrow(/seed/);
  await expect(solver.solve({ strategy: 'x' })).rejects.toThrow(/sharedTree, portfolio/);
  await expect(solver.solve(queens(4).rows[0].eq(1))).rejects.toThrow(/another model/);
  await expect(solver.solve(() => true)).rejects.toThrow(/the goal holds a function.*defineGoal/);
  const choice = generate(rows, { chooseValue: () => 0 });
  await expect(solver.solve(choice)).rejects.toThrow(/chooseValue .*defineGoal/);
  const running = solver.solve();
  await expect(solver.solve()).rejects.toThrow(/already/);
  expect((await running).status).toBe('feasible');
});

test('the trace and the time go to the output stream', async () => {
  const lines = [];
  const solver = solverOf(queens(5).model).setOut({ write: (line) => lines.push(line) });
  await solver.solve();
  expect(lines).toEqual([]);
  await solver.setTrace(true).solve();
  solver.resetTime().printTime();
  expect(lines.join('')).toMatch(/worker \d has found a solution\n[^]*Elapsed time/);
});

test('the model is extracted again only after a change', async () => {
  const levels = [];
  const post = (extraction, { terms }, level) => {
    levels.push(level);
    extraction.enforce(terms[0].ne(terms[1]));
  };
  const model = new Model();
  const x = model.intVars(2, 0, 2);
  const distinct = allDifferent(x);
  const mine = plugin(extractConstraint(kinds.allDifferent, { priority: 1, post }));
  const solver = solverOf(model.add(distinct), 1, mine);
  const count = async () => (await solver.count()).statistics.solutions;
  expect([await count(), await count(), levels.length]).toEqual([6, 6, 1]);
  model.add(x[0].ne(0));
  expect(await count()).toBe(4);
  await solver.setFilterLevel(distinct, 'extended').solve();
  expect(levels).toEqual(['basic', 'basic', 'extended']);
});

test('limits stop the search without a proof', async () => {
  const solver = solverOf(pigeons(14).model);
  const stopped = (stoppedBy) => ({ status: 'unknown', stoppedBy });
  expect(await solver.setTimeLimit(0.05).solve()).toMatchObject(stopped('time'));
  expect((await solver.solve()).statistics.decisions).toBe(0);
  expect(await solver.unsetLimit().solve({ failureLimit: 50 })).toMatchObject(stopped('failures'));
  expect(await solver.solve({ signal: AbortSignal.timeout(30) })).toMatchObject(stopped('abort'));
  solver.extract(queens(8).model);
  expect(await collect(solver.solutions({ solutionLimit: 5 }))).toHaveLength(5);
  const counted = await solver.count({ solutionLimit: 50 });
  expect(counted).toMatchObject({ stoppedBy: 'solutions', statistics: { solutions: 50 } });
});

test('an endless enumeration is lazy, and makes way for the next solve', async () => {
  const model = new Model();
  model.intVars(30, 0, 9);
  const solver = solverOf(model);
  const solutions = solver.solutions();
  await solutions.next();
  expect((await solver.solve()).status).toBe('feasible');
  expect((await solutions.next()).value.stoppedBy).toBe('abort');
});

test('assumptions, hints and every form of goal cross', async () => {
  const { model, rows, cost } = queens(6);
  const solver = solverOf(model);
  const label = Symbol();
  const goals = [
    Goal.any(Array.from({ length: 3000 }, (_, value) => rows[0].eq(3000 - value))),
    Goal.or(
      Goal.and(Goal.or(rows[0].eq(1), rows[0].eq(2)), Goal.fail(label)),
      rows[0].eq(3),
      label,
    ),
    generate(rows).firstSolution(),
    generate(rows).minimize(cost),
    generate(rows).limit({ failureLimit: Infinity, choicePointLimit: 0 }),
  ];
  for (const goal of goals) {
    const expected = keys(new Solver(model).solutions({ goal }));
    expect(keys(await collect(solver.solutions({ goal })))).toEqual(expected);
  }
  expect(await solver.solve(Goal.fail())).toMatchObject({ status: 'unknown', stoppedBy: 'goal' });
  const assumptions = [sum(rows.slice(0, 2)).le(1)];
  expect(await solver.solve({ assumptions })).toMatchObject({
    status: 'infeasible',
    core: assumptions,
  });
  const hint = [...new Solver(model).solutions()][2];
  expect((await solver.solve({ hint })).solution.toArray()).toEqual(hint.toArray());
});

test("a plugin's constraints, goals and errors reach across", async () => {
  const odd = defineConstraint({
    name: 'odd',
    parameters: { term: parameter.operand },
    holds: ({ term }, value) => value(term) % 2 === 1,
  });
  const atLeast = defineGoal('atLeast', (x, { least }) => () => {
    if (least < 0) throw new RangeError('too low');
    return x.ge(least);
  });
  const decompose = ({ term }) => term.mod(2).eq(1);
  const mine = plugin(extractConstraint(odd, { decompose }), atLeast.extension);
  const model = new Model();
  const x = model.intVar(0, 9);
  const solver = solverOf(model.add(odd.create({ term: x })), 2, mine);
  const found = await collect(solver.solutions({ goal: atLeast(x, { least: 4 }) }));
  expect(keys(found)).toEqual(['5', '7', '9']);
  await expect(solver.solve(atLeast(x, { least: -1 }))).rejects.toThrow('too low');
  await expect(solverOf(model).solve(atLeast(x, {}))).rejects.toThrow(/no plugin of this solver/);
  const unreachable = new ParallelSolver(model, 1, { transport: inProcess(), plugins: [mine] });
  await expect(unreachable.solve()).rejects.toThrow(/"mine".*import.meta.url/);
});

test('plugins add strategies and kinds of worker, and cannot break the books', async () => {
  const { model, rows, cost } = queens(6);
  const trees = { name: 'trees', run: (solve) => solve.runTeam([{ tree: 0 }, { tree: 1 }]) };
  const named = { name: 'named', searches: () => [{ methods: ['missing'] }] };
  const plugins = [plugin(parallelStrategies.of(trees), workerKinds.of(named))];
  const solver = new ParallelSolver(model.minimize(cost), 8, { transport: inProcess(), plugins });
  expect((await solver.solve(generate(rows), { strategy: 'trees' })).status).toBe('optimal');
  await expect(solver.count({ strategy: 'trees' })).rejects.toThrow(/one tree/);
  solver.extract(pigeons(14).model);
  await expect(solver.solve({ strategy: 'portfolio' })).rejects.toThrow(/"missing"/);
});

test('with no worker left the solve fails with the cause, and the next has new ones', async () => {
  const { transport, fate } = mortal(inProcess());
  const solver = new ParallelSolver(pigeons(6).model, 2, { transport }).setWarning(silent);
  Object.assign(fate, { deaths: 2, strikes: () => true });
  await expect(solver.solve()).rejects.toThrow(/killed.*none is left/);
  expect((await solver.solve()).status).toBe('infeasible');
});

describe('concurrentSolve', () => {
  const calls = [];
  const note = defineGoal('note', (x) => (context) => void calls.push(context.variable(x).min()));
  const spin = () => spin;
  const endless = defineGoal('endless', () => spin);
  const mine = plugin(note.extension, endless.extension);

  test('needs a goal for each worker, and uses no more', async () => {
    const { model, rows } = queens(6);
    const solver = solverOf(model);
    await expect(solver.concurrentSolve([rows[0].eq(1)], true)).rejects.toThrow(/as many goals/);
    await solver.concurrentSolve([rows[0].eq(1), rows[0].eq(3), () => true], true);
    expect([0, 1].map((id) => solver.getWorker(id).solution.value(rows[0]))).toEqual([1, 3]);
  });

  test('waits for all, or only for the first, which runs the last goal', async () => {
    const { model, rows } = queens(6);
    const solver = solverOf(model, 3, mine);
    const goals = [endless(), Goal.fail(), rows[0].eq(3)];
    const result = await solver.concurrentSolve(goals, false, note(rows[0]));
    expect(result).toMatchObject({ status: 'feasible', lastSucceeded: true });
    expect([solver.getSuccessfulWorkerId(), calls]).toEqual([2, [3]]);
    const waited = await solver.concurrentSolve(goals, true, undefined, { timeLimitSeconds: 0.1 });
    expect(waited.stoppedBy).toBe('time');
  });

  test('cooperates only with an objective', async () => {
    const { transport, fate } = mortal(inProcess());
    const { model, x } = pigeons(6);
    const solver = new ParallelSolver(model, 2, { transport });
    const goals = [generate(x), generate(x, { chooseValue: 'max' })];
    expect((await solver.concurrentSolve(goals, true)).status).toBe('infeasible');
    expect(fate.clauses + fate.parts).toBe(0);

    const free = new Model();
    const y = free.intVar(0, 1_000_000_000);
    solver.extract(free.maximize(y));
    // Alone, the first goal would climb through every value.
    const result = await solver.concurrentSolve([generate([y]), y.eq(1_000_000_000)], true);
    expect(result).toMatchObject({ status: 'optimal', objective: 1_000_000_000 });
  });
});

test('a gap stops all workers', async () => {
  const model = new Model();
  const holes = model.intVars(30, 0, 40);
  for (const [i, hole] of holes.entries()) model.add(holes.slice(0, i).map((h) => h.ne(hole)));
  const result = await solverOf(model.minimize(sum(holes))).solve({ absoluteGap: 700 });
  expect(result).toMatchObject({ status: 'feasible', stoppedBy: 'target' });
  expect(result.objective - result.bound).toBeLessThanOrEqual(700);
});
