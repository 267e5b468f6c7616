import { Box, Model, ParallelSolver, Solver, disjointBoxes, pack, threads } from 'tutti-cp';
import { expect, test } from 'vitest';
import { collect, keys, mortal, randomModel, silent } from '../packages/parallel/test/models.js';
import { FZN_TUTTI, TUTTI, sandbox } from './cli-setup.js';
import { queens } from './parallel/models.js';
import { backwards, plugin, trap } from './parallel/plugin.js';

const { node, run, write } = sandbox();

test.each([1, 2, 4, 8])('%i threads give the sequential answers', async (workers) => {
  const solver = new ParallelSolver(undefined, workers);
  for (let seed = 0; seed < 50; seed++) {
    const { model, terms } = randomModel(1000 * workers + seed);
    const found = await collect(solver.extract(model).solutions());
    expect(keys(found)).toEqual(keys(new Solver(model).solutions()));
    model.minimize(terms(5));
    const { status, objective } = await solver.solve({
      strategy: seed % 2 ? 'portfolio' : 'sharedTree',
    });
    const expected = new Solver(model).solve();
    expect([status, objective]).toEqual([expected.status, expected.objective]);
  }
  solver.end();
});

test('threads that are killed after giving work away leave no hole and no repeat', async () => {
  const { transport, fate } = mortal(threads());
  const solver = new ParallelSolver(queens(12).model, 3, { transport }).setWarning(silent);
  Object.assign(fate, { deaths: 2, strikes: ({ batch }) => batch && fate.parts > 2 * fate.died });
  const found = keys(await collect(solver.solutions({ learning: false })));
  expect([found.length, new Set(found).size, fate.died]).toEqual([14200, 14200, 2]);
  solver.end();
});

test("a user's goal runs by way of its module, and Tutti's own need none", async () => {
  const { model, rows } = queens(8);
  const solver = new ParallelSolver(model, 1, { plugins: [plugin] });
  await solver.solve(backwards(rows));
  expect(solver.getValue(rows[0])).toBe(7);
  const boxes = new Model();
  boxes.add(disjointBoxes([0, 1].map(() => new Box(boxes.intVars(2, 0, 1), [1, 2]))));
  expect((await solver.extract(boxes).solve(pack({ strategy: 'axis' }))).status).toBe('feasible');
  solver.end();
});

test.each([
  ['exit', /exited with code 7.*none is left/],
  ['hoard', /memory limit.*none is left/],
])('a crash that every worker meets fails the solve: %s', async (how, cause) => {
  const options = { plugins: [plugin], transport: threads({ heapMegabytes: 48 }) };
  const solver = new ParallelSolver(queens(6).model, 2, options).setWarning(silent);
  await expect(solver.solve(trap(how))).rejects.toThrow(cause);
});

test('a worker that does not obey is ended by force', async () => {
  const solver = new ParallelSolver(queens(6).model, 1, { plugins: [plugin] });
  await solver.solve();
  expect((await solver.solve(trap('hang'), { timeLimitSeconds: 0.2 })).stoppedBy).toBe('time');
  expect((await solver.solve()).status).toBe('feasible');
  solver.end();
});

test('the process exits by itself, even from an enumeration that was left half way', () => {
  const script = `
    import { Model, ParallelSolver } from 'tutti-cp';
    const model = new Model();
    model.intVars(30, 0, 9);
    const solver = new ParallelSolver(model, 2);
    console.log((await solver.solve()).status, (await solver.solutions().next()).done);`;
  const { stdout, status } = run(process.execPath, ['--input-type=module'], script);
  expect([stdout, status]).toEqual(['feasible false\n', 0]);
});

test('a plugin in the module that solves is an error, and no endless chain of workers', () => {
  const script = write(
    'main.mjs',
    `import { Model, ParallelSolver, defineGoal } from '${new URL('../entries/index.js', import.meta.url)}';
    const extensions = [defineGoal('none', () => () => true).extension];
    export const plugin = { name: 'main', apiVersion: 1, module: import.meta.url, extensions };
    await new ParallelSolver(new Model(), 1, { plugins: [plugin] }).solve();`,
  );
  expect(node(script).stderr).toMatch(
    /cannot load the plugin "main": a worker cannot start workers/,
  );
});

test('--workers and -p', () => {
  const constraint =
    'var 1..9: x :: output_var; var 1..9: y :: output_var; constraint int_lt(x, y);';
  const best = write('best.fzn', `${constraint} solve maximize x;`);
  const result = JSON.parse(node(TUTTI, 'solve', best, '--workers', '2', '--json').stdout);
  expect(result).toMatchObject({ status: 'optimal', objective: 8 });
  const { stdout } = node(
    FZN_TUTTI,
    '-p',
    '2',
    '-a',
    write('all.fzn', `${constraint} solve satisfy;`),
  );
  expect([stdout.match(/^-+$/gm).length, stdout.endsWith('==========\n')]).toEqual([36, true]);
  expect(node(TUTTI, 'solve', best, '--workers', '0').status).toBe(2);
});
