import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { onTestFinished } from 'vitest';
import { TUTTI } from './cli-setup.js';

export const PASSWORD = 'not-to-be-printed';

/** A program that lives until the test ends, at the most. */
export function launch(program, args, options = {}, onEnd = onTestFinished) {
  const child = spawn(program, args, options);
  const exited = once(child, 'close').then(([status]) => status);
  const handle = {
    output: '',
    exited,
    kill: (signal = 'SIGKILL') => (child.kill(signal), exited),
    async prints(pattern) {
      const failed = exited.then(() => Promise.reject(new Error(handle.output)));
      failed.catch(() => {});
      while (!pattern.test(handle.output)) await Promise.race([once(child, 'printed'), failed]);
    },
  };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => ((handle.output += text), child.emit('printed')));
  }
  onEnd(async () => void (await handle.kill()));
  return handle;
}

export async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** For tests that run side by side, each with its own `onTestFinished`. */
export const fixturesFor = (onEnd) => ({
  launch: (program, args) => launch(program, args, {}, onEnd),
  redisServer: (more = {}) => redisServer(more, onEnd),
});

/** A Redis server of the test's own, with a password and an append-only file. */
export async function redisServer(more = {}, onEnd = onTestFinished) {
  const port = await freePort();
  const dir = mkdtempSync(join(tmpdir(), 'tutti-redis-'));
  onEnd(() => rmSync(dir, { recursive: true, force: true }));
  const settings = {
    port,
    dir,
    bind: '127.0.0.1',
    appendonly: 'yes',
    requirepass: PASSWORD,
    ...more,
  };
  const flags = Object.entries(settings).flatMap(([key, value]) => [`--${key}`, `${value}`]);
  const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  let server;
  const start = () => (server = launch('redis-server', flags, {}, onEnd)).prints(/Ready to accept/);
  await start();
  return {
    url,
    start,
    kill: () => server.kill(),
    signal: (name) => void server.kill(name),
    /** Copies the append-only files, and returns a way to put them back. */
    backUp() {
      const [files, copy] = [join(dir, 'appendonlydir'), join(dir, 'copy')];
      cpSync(files, copy, { recursive: true });
      return () => cpSync(copy, files, { recursive: true });
    },
    async call(command, ...args) {
      const client = new Redis(url);
      return client.call(command, ...args).finally(() => client.disconnect());
    },
    async worker() {
      const worker = launch(process.execPath, [TUTTI, 'worker', url], {}, onEnd);
      await worker.prints(/waiting for solves/);
      return worker;
    },
  };
}
