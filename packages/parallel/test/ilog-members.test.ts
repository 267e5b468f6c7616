/** The members of ILOG's classes that the other tests do not reach. */
import { Model, sum } from '@tutti-cp/concert';
import { ParallelSolver, defineGoal, inProcess, parallelStrategies } from '@tutti-cp/parallel';
import { generate } from '@tutti-cp/solver';
import { expect, onTestFinished, test, vi } from 'vitest';
import { pigeons, queens } from './models.js';

const solverOf = (model, ...plugins) =>
  new ParallelSolver(model, 2, { transport: inProcess(plugins), plugins });

/** Stops the clock, which then moves only by `clock.now`. */
function stoppedClock() {
  const clock = { now: 0 };
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => clock.now);
  onTestFinished(() => spy.mockRestore());
  return clock;
}

test('the model and the values are those of the last solve', async () => {
  const { model, rows } = queens(4);
  const solver = solverOf(undefined).extract(model);
  expect(solver.getModel()).toBe(model);
  await solver.solve(rows[0].eq(1));
  expect(solver.getValues(rows)).toEqual([1, 3, 0, 2]);
  expect(solver.getIntValue(rows[1].plus(4))).toBe(7);
  expect(() => solver.getObjValue()).toThrow(/no objective/);
  model.add(rows[0].eq(0));
  await solver.solve();
  expect(solver.getStatus()).toBe('infeasible');
  expect(() => solver.getValues(rows)).toThrow(/no solution/);
});

test('the time counts from the constructor, and then from resetTime', () => {
  const clock = stoppedClock();
  const solver = solverOf(undefined);
  clock.now = 2500;
  expect(solver.getTime()).toBe(2.5);
  solver.resetTime();
  clock.now = 3000;
  expect(solver.getTime()).toBe(0.5);
});

test('each of the three streams is set on its own', () => {
  const [out, warning, error] = [0, 1, 2].map(() => ({ write() {} }));
  const solver = solverOf(undefined).setOut(out).setWarning(warning).setError(error);
  expect(solver.out()).toBe(out);
  expect(solver.warning()).toBe(warning);
  expect(solver.error()).toBe(error);
  expect(() => solver.setError({} as never)).toThrow(/error stream must have a write method/);
});

test('a Boolean in place of the options sets the trace', () => {
  // Without options there is no choice of transport, and threads need a build; so no solve is run.
  const isTracing = (trace) => new ParallelSolver(new Model(), 2, trace)['isTracing'];
  expect([true, false].map(isTracing)).toEqual([true, false]);
});

test('at the deadline the best solution is kept, without a proof', async () => {
  const { model, x } = pigeons(14);
  const clashes = [...model.constraints];
  model.remove(clashes).maximize(sum(clashes));
  const solver = solverOf(model);
  const onSolution = () => void solver.setTimeLimit(0);
  const result = await solver.solve(generate(x), { onSolution });
  expect(result).toMatchObject({ status: 'feasible', stoppedBy: 'time' });
  expect(solver.getObjValue()).toBe(result.solution.value(sum(clashes)));
});

test('with an objective, the last goal of concurrentSolve sees the optimum', async () => {
  const seen = [];
  const note = defineGoal('note', (x) => (context) => void seen.push(context.variable(x).value()));
  const { model, rows, cost } = queens(6);
  const plugin = { name: 'notes', apiVersion: 1, extensions: [note.extension] };
  const solver = solverOf(model.minimize(cost), plugin);
  const goals = [generate(rows), generate(rows, { chooseValue: 'max' })];
  const result = await solver.concurrentSolve(goals, true, note(cost));
  expect(result).toMatchObject({ status: 'optimal', lastSucceeded: true });
  expect(seen).toEqual([result.objective]);
});

test('a solve that is ended can still write its trace, though the streams are no longer given out', async () => {
  const lines = [];
  const run = async (solve) => (solver.end(), solve.trace('winding down'), 'abort');
  const extensions = [parallelStrategies.of({ name: 'ending', run })];
  const plugins = [{ name: 'ending', apiVersion: 1, extensions }];
  const solver = new ParallelSolver(new Model(), 1, { plugins, strategy: 'ending', trace: true });
  const { stoppedBy } = await solver.setOut({ write: (line) => lines.push(line) }).solve();
  expect([stoppedBy, lines]).toEqual(['abort', [expect.stringContaining('winding down')]]);
  expect(() => solver.out()).toThrow('has been ended');
});
