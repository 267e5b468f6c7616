/**
 * Usage: index.ts [--queens 14]
 *
 * Counts queens with one and with two worker processes, on a Redis server that it starts on loopback,
 * and projects the speed-up to more workers from what it has measured.
 */
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { cluster } from '@tutti-cp/cluster';
import { ParallelSolver } from '@tutti-cp/parallel';
import { formatTable } from '@tutti-cp/tools/benchmark';
import { Redis } from 'ioredis';
import { countingQueens } from '../../parallel/bench/queens-model.js';
import { type Run, SLICE_SECONDS, projectionTable } from './projection.js';

const TUTTI = fileURLToPath(new URL('../../../tutti.js', import.meta.url));

const { values } = parseArgs({ options: { queens: { type: 'string', default: '14' } } });
const children: ChildProcess[] = [];

async function launch(program: string, args: string[], greeting: RegExp): Promise<void> {
  const child = spawn(program, args);
  children.push(child);
  await new Promise((resolve: (value: void) => void, reject: (error: Error) => void): void => {
    const hear = (text: Buffer): void => void (greeting.test(`${text}`) && resolve());
    child.on('error', reject).on('exit', (): void => reject(new Error(`${program} has exited`)));
    child.stdout.on('data', hear);
    child.stderr.on('data', hear);
  });
}

async function freePort(): Promise<number> {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** The bytes that Redis has carried, and the seconds that it has computed. */
async function usageOf(url: string): Promise<[number, number]> {
  const redis = new Redis(url);
  const info = await redis.info().finally((): void => redis.disconnect());
  const field = (name: string): number => Number(new RegExp(`^${name}:(.*)$`, 'm').exec(info)?.[1]);
  return [
    field('total_net_input_bytes') + field('total_net_output_bytes'),
    field('used_cpu_sys') + field('used_cpu_user'),
  ];
}

async function count(url: string, workers: number): Promise<Run> {
  await launch(process.execPath, [TUTTI, 'worker', url], /waiting for solves/);
  const { model, options } = countingQueens(Number(values.queens));
  const plugins = [cluster(url, { sliceSeconds: SLICE_SECONDS })];
  const solver = new ParallelSolver(model, 1, { plugins, strategy: 'cluster', trace: true });
  solver.setDefaultFilterLevel('allDifferent', 'low');
  const jobSeconds: number[] = [];
  let openingSeconds = 0;
  let opened = process.cpuUsage();
  const write = (line: string): void => {
    const seconds = /worker [1-9]\d* took (\S+) s/.exec(line)?.[1];
    if (seconds !== undefined) jobSeconds.push(Number(seconds));
    if (line.includes('is queued'))
      [openingSeconds, opened] = [parseFloat(line), process.cpuUsage()];
  };
  const before = await usageOf(url);
  const { solutions, seconds } = (await solver.setOut({ write }).count(options)).statistics;
  const { user, system } = process.cpuUsage(opened);
  const [bytes, redisSeconds] = (await usageOf(url)).map(
    (after: number, i: number): number => after - before[i],
  );
  const coordinatorSeconds = (user + system) / 1e6;
  return {
    workers,
    solutions,
    seconds,
    openingSeconds,
    jobSeconds,
    bytes,
    redisSeconds,
    coordinatorSeconds,
  };
}

try {
  const port = `${await freePort()}`;
  await launch('redis-server', ['--port', port, '--bind', '127.0.0.1', '--save', ''], /Ready/);
  const url = `redis://127.0.0.1:${port}`;
  const runs = [await count(url, 1), await count(url, 2)];
  if (runs[0].solutions !== runs[1].solutions) throw new Error('the counts differ');
  const rows = runs.map(({ workers, solutions, seconds, jobSeconds, bytes }: Run): string[] => [
    ...[workers, solutions, jobSeconds.length, Math.round(bytes / 1000)].map(String),
    seconds.toFixed(2),
    (runs[0].seconds / seconds).toFixed(2),
  ]);
  const header = ['workers', 'solutions', 'jobs', 'Redis traffic, kB', 'seconds', 'speed-up'];
  console.log(`${formatTable(header, rows)}\n\n${projectionTable(runs[1])}\n`);
} finally {
  for (const child of children) child.kill();
}
