/** Each fault ends in the optimum or in a message. The tests mostly wait, so they run side by side. */
import { once } from 'node:events';
import { createServer } from 'node:tls';
import { setTimeout as sleep } from 'node:timers/promises';
import { cancelSolve, cluster, listSolves, startWorker } from 'tutti-cp/cluster';
import { ParallelSolver, allPlugins, modelToJson } from 'tutti-cp';
import { describe, expect, test } from 'vitest';
import { pigeons } from '../packages/parallel/test/models.js';
import { TUTTI, sandbox } from './cli-setup.js';
import { PASSWORD, fixturesFor, freePort } from './cluster-setup.js';
import { queens } from './parallel/models.js';

const { write } = sandbox();
const ENDLESS = write('pigeons.model.json', JSON.stringify(modelToJson(pigeons(15).model)));
const QUEENS_11 = 2680;

const withServers = (body) => (context) => {
  const { launch, redisServer } = fixturesFor(context.onTestFinished);
  const tutti = (...args) => launch(process.execPath, [TUTTI, ...args]);
  const endless = (url, id = 'endless') =>
    tutti('solve', ENDLESS, '--cluster', url, '--solve-id', id);
  return body({ redisServer, tutti, endless, onEnd: context.onTestFinished });
};

function count(url, options = {}) {
  const plugins = [cluster(url, { sliceSeconds: 0.02, lockSeconds: 1, ...options })];
  const solver = new ParallelSolver(queens(11).model, 1, {
    plugins,
    strategy: 'cluster',
  }).setWarning({ write() {} });
  return solver.count({ learning: false }).then(({ statistics }) => statistics.solutions);
}

async function until(condition) {
  while (!(await condition())) await sleep(20);
}

describe.concurrent('the cluster', () => {
  test(
    'Redis restarts while a worker is joining',
    withServers(async ({ redisServer }) => {
      const redis = await redisServer();
      const counted = count(redis.url);
      await until(async () => (await redis.call('SCARD', 'tutti:solves')) === 1);
      const worker = await redis.worker();
      await until(
        async () =>
          (
            await redis
              .call('PUBSUB', 'CHANNELS', 'tutti:best:*')
              .then(([channel]) => redis.call('PUBSUB', 'NUMSUB', channel))
          )[1] === 2,
      );
      await redis.kill();
      await sleep(2000);
      await redis.start();
      expect([await counted, worker.output]).toEqual([
        QUEENS_11,
        expect.stringContaining('Redis is back'),
      ]);
    }),
  );

  test(
    'Redis is frozen, and then the only worker',
    withServers(async ({ redisServer, endless }) => {
      const redis = await redisServer();
      const worker = await redis.worker();
      const solve = endless(redis.url);
      await worker.prints(/joined/);
      redis.signal('SIGSTOP');
      await Promise.all([
        solve.prints(/Redis at .* does not answer/),
        worker.prints(/Redis does not answer/),
      ]);
      void worker.kill('SIGSTOP');
      redis.signal('SIGCONT');
      await solve.prints(/connected, but none answers/);
      expect(await solve.kill('SIGHUP')).toBe(0);
      expect(await redis.call('SCARD', 'tutti:solves')).toBe(0);
    }),
  );

  test(
    'abandoned solves make way, and are listed, cancelled or expire',
    withServers(async ({ redisServer, tutti, endless }) => {
      const redis = await redisServer();
      const abandoned = ['a', 'b', 'c', 'd'].map((id) => endless(redis.url, id));
      await until(async () => (await listSolves(redis.url)).length === 4);
      await Promise.all(abandoned.map((solve) => solve.kill()));
      await sleep(7000);
      const worker = await redis.worker();
      expect(await count(redis.url)).toBe(QUEENS_11);
      expect(await tutti('cluster', 'cancel', redis.url, 'a').exited).toBe(0);
      const listed = tutti('cluster', 'list', redis.url);
      expect([await listed.exited, listed.output]).toEqual([
        0,
        expect.stringMatching(/^b: without a coordinator for \d+ s\nc: /),
      ]);
      await expect(cancelSolve(redis.url, 'a')).rejects.toThrow('has no solve "a"');
      for (const id of 'bcd') await redis.call('HINCRBY', `tutti:solve:${id}`, 'attended', -86_400);
      await worker.prints(/(has expired[^]*){3}/);
      await until(async () => (await redis.call('KEYS', '*')).length === 0);
    }),
  );

  test.for([
    ['noeviction', /OOM command not allowed.*Raise it/],
    ['allkeys-lru', /has evicted keys: give it more memory/],
  ])('Redis is full under %s', ([policy, message], context) =>
    withServers(async ({ redisServer, endless }) => {
      const redis = await redisServer();
      const worker = await redis.worker();
      const solve = endless(redis.url);
      await worker.prints(/joined/);
      await redis.call('CONFIG', 'SET', 'maxmemory-policy', policy, 'maxmemory', 1);
      expect([await solve.exited, solve.output]).toEqual([2, expect.stringMatching(message)]);
      await until(async () => (await redis.call('KEYS', '*')).length === 0);
    })(context),
  );

  test(
    'an old refusal does not end a solve whose worker restarts',
    withServers(async ({ redisServer, endless, onEnd }) => {
      const redis = await redisServer();
      const worker = await redis.worker();
      const solve = endless(redis.url);
      await worker.prints(/joined/);
      const outdated = await startWorker(redis.url, { plugins: allPlugins.slice(1) });
      onEnd(() => outdated.close());
      await solve.prints(/a worker refuses/);
      await worker.kill();
      await solve.prints(/no worker is left/);
      await (await redis.worker()).prints(/joined/);
      expect(await solve.kill('SIGINT')).toBe(0);
    }),
  );

  test(
    'a server or a user that will not do is named, and the stated permissions are enough',
    withServers(async ({ redisServer, tutti, onEnd }) => {
      const clustered = await redisServer({
        'cluster-enabled': 'yes',
        'cluster-port': await freePort(),
      });
      await expect(count(clustered.url)).rejects.toThrow('it is a Redis Cluster');
      const redis = await redisServer();
      const url = redis.url.replace('//:', '//ann:');
      await redis.call('ACL', 'SETUSER', 'ann', 'on', `>${PASSWORD}`, '~*', '&*', '+@all', '-info');
      const refused = tutti('worker', url);
      expect(await refused.exited).toBe(2);
      const permissions = /the user needs (.*)/.exec(refused.output)[1].split(' ');
      await redis.call('ACL', 'SETUSER', 'ann', 'reset', 'on', `>${PASSWORD}`, ...permissions);
      const equipped = await startWorker(url, { plugins: allPlugins });
      onEnd(() => equipped.close());
      expect(await count(url)).toBe(QUEENS_11);
    }),
  );

  test(
    'a URL is read whatever its case, and TLS names the server',
    withServers(async ({ redisServer, onEnd }) => {
      const redis = await redisServer();
      expect(await listSolves(` ${redis.url.replace('redis', 'REDIS')}\n`)).toEqual([]);
      const failure = await listSolves(`redis://:${PASSWORD}%@127.0.0.1:1`).catch(String);
      expect([failure.includes('percent-encoded'), failure.includes(PASSWORD)]).toEqual([
        true,
        false,
      ]);
      const server = createServer({
        SNICallback: (name, done) => (server.emit('name', name), done(new Error('no certificate'))),
      });
      await once(server.listen(0, 'localhost'), 'listening');
      onEnd(() => void server.close());
      const [[name]] = await Promise.all([
        once(server, 'name'),
        expect(
          listSolves(` REDISS://:${PASSWORD}@localhost:${server.address().port}`),
        ).rejects.toThrow('cannot use Redis at rediss://localhost'),
      ]);
      expect(name).toBe('localhost');
    }),
  );
});
