import { cluster, startWorker } from 'tutti-cp/cluster';
import { ParallelSolver, Solver, allPlugins, generate, modelToJson } from 'tutti-cp';
import { expect, onTestFinished, test } from 'vitest';
import { collect, keys, pigeons } from '../packages/parallel/test/models.js';
import { TUTTI, sandbox } from './cli-setup.js';
import { PASSWORD, launch, redisServer } from './cluster-setup.js';
import { queens } from './parallel/models.js';
import { backwards, plugin } from './parallel/plugin.js';

const { write } = sandbox();
const QUEENS_12 = 14200;
const COUNTING = { learning: false };

/** `onJob` is called with the number of jobs that workers have done. */
function solverOn({ url }, model, { onJob = (_jobs) => {}, id = undefined, plugins = [] } = {}) {
  const strategy = cluster(url, { id, sliceSeconds: 0.02, lockSeconds: 1 });
  const options = { plugins: [strategy, ...plugins], strategy: 'cluster', trace: true };
  const solver = Object.assign(new ParallelSolver(model, 1, options), { jobs: 0, warnings: '' });
  solver.setOut({ write: (line) => /worker [1-9]\d* took/.test(line) && onJob(++solver.jobs) });
  return solver.setWarning({ write: (line) => (solver.warnings += line) });
}

/** Its proof takes many times as long as the opening of the coordinator, so workers get jobs. */
function cheapestQueens() {
  const { model, cost } = queens(12);
  return model.minimize(cost);
}
const optimum = { status: 'optimal', objective: new Solver(cheapestQueens()).solve().objective };

test('solves share a Redis, get the sequential answers, and leave no keys', async () => {
  const redis = await redisServer();
  const workers = await Promise.all([redis.worker(), redis.worker()]);
  const { model, rows } = queens(10);
  const solvers = [queens(12).model, cheapestQueens(), model].map((each) => solverOn(redis, each));
  const [counted, best, listed] = await Promise.all([
    solvers[0].count(COUNTING),
    solvers[1].solve(),
    collect(solvers[2].solutions({ goal: generate(rows), order: 'limitedDiscrepancy' })),
  ]);
  expect(counted.statistics.solutions).toBe(QUEENS_12);
  expect(best).toMatchObject(optimum);
  expect(keys(listed)).toEqual(keys(new Solver(model).solutions()));
  expect(solvers.map(({ jobs }) => jobs > 0)).toEqual([true, true, true]);

  const controller = new AbortController();
  const endless = solverOn(redis, pigeons(15).model, { onJob: () => controller.abort() });
  expect((await endless.solve({ signal: controller.signal })).stoppedBy).toBe('abort');
  expect(await Promise.all(workers.map((worker) => worker.kill('SIGTERM')))).toEqual([0, 0]);
  expect(await redis.call('KEYS', '*')).toEqual([]);
  expect(workers[0].output).not.toContain(PASSWORD);
});

test.each(['a worker is killed', 'a worker leaves', 'Redis is restarted'])('%s', async (mishap) => {
  const redis = await redisServer();
  let worker = await redis.worker();
  let recovery;
  const strike = async () => {
    if (mishap === 'Redis is restarted') return redis.kill().then(redis.start);
    await worker.kill(mishap === 'a worker is killed' ? 'SIGKILL' : 'SIGTERM');
    worker = await redis.worker();
  };
  const onJob = (jobs) => jobs === 3 && (recovery = strike());
  const listed = keys(
    await collect(solverOn(redis, queens(12).model, { onJob }).solutions(COUNTING)),
  );
  expect([listed.length, new Set(listed).size]).toEqual([QUEENS_12, QUEENS_12]);
  await recovery;
  recovery = undefined;
  expect(await solverOn(redis, cheapestQueens(), { onJob }).solve()).toMatchObject(optimum);
  expect(recovery).toBeDefined();
  await recovery;
});

test('Redis comes back without its last writes', async () => {
  const redis = await redisServer();
  await redis.worker();
  let restore, recovery;
  const onJob = (jobs) => {
    if (jobs === 1) restore = redis.backUp();
    if (jobs === 12) recovery = redis.kill().then(restore).then(redis.start);
  };
  const counted = await solverOn(redis, queens(12).model, { onJob }).count(COUNTING);
  expect([counted.statistics.solutions, recovery]).toEqual([QUEENS_12, expect.anything()]);
  await recovery;
  expect(await solverOn(redis, cheapestQueens(), { onJob }).solve()).toMatchObject(optimum);
  await recovery;
});

test('a killed coordinator is replaced by id, on the same model only', async () => {
  const redis = await redisServer();
  await redis.worker();
  for (const id of ['count', 'best']) {
    const first = launch(process.execPath, ['integration/parallel/coordinator.js', redis.url, id]);
    await first.prints(/under way/);
    await first.kill();
  }
  await expect(solverOn(redis, queens(5).model, { id: 'best' }).solve()).rejects.toThrow(
    /another model/,
  );
  expect(await redis.call('SCARD', 'tutti:solves')).toBe(2);
  const counted = await solverOn(redis, queens(12).model, { id: 'count' }).count(COUNTING);
  expect(counted.statistics.solutions).toBe(QUEENS_12);
  expect(await solverOn(redis, cheapestQueens(), { id: 'best' }).solve()).toMatchObject(optimum);
  expect(await redis.call('SCARD', 'tutti:solves')).toBe(0);
});

test('a worker runs only the plugins that it has, and says which it lacks', async () => {
  const redis = await redisServer();
  await redis.worker();
  const { model, rows } = queens(12);
  const count = () =>
    solverOn(redis, model, { plugins: [plugin] }).count({ ...COUNTING, goal: backwards(rows) });
  await expect(count()).rejects.toThrow(/refuse.*does not have the plugin "test-plugin"/);
  const equipped = await startWorker(redis.url, { plugins: [...allPlugins, plugin], workers: 2 });
  onTestFinished(() => equipped.close());
  expect((await count()).statistics.solutions).toBe(QUEENS_12);
});

test('the command says what is missing, and never the password', async () => {
  const redis = await redisServer();
  const file = write('pigeons.model.json', JSON.stringify(modelToJson(pigeons(15).model)));
  const solve = (url) => launch(process.execPath, [TUTTI, 'solve', file, '--cluster', url]);
  const lonely = solve(redis.url);
  await lonely.prints(/no worker has joined/);
  expect(await lonely.kill('SIGINT')).toBe(0);
  expect(await redis.call('KEYS', '*')).toEqual([]);
  const denied = solve(redis.url.replace(PASSWORD, `${PASSWORD}-either`));
  expect([await denied.exited, denied.output]).toEqual([2, expect.stringMatching(/WRONGPASS/)]);
  await redis.kill();
  const absent = launch(process.execPath, [TUTTI, 'worker', redis.url]);
  expect([await absent.exited, absent.output]).toEqual([
    2,
    expect.stringMatching(/cannot use Redis/),
  ]);
  expect(lonely.output + denied.output + absent.output).not.toContain(PASSWORD);
});
