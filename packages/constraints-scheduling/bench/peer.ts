/** Runs another MiniZinc solver on a job-shop or PSPLIB file. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { measureProcess } from '@tutti-cp/tools/benchmark';

const GRACE_SECONDS = 30;
/** The readers are part of the command, which this package cannot depend on. */
const READERS = new URL('../../cli/src/formats/scheduling/', import.meta.url);

interface Operation {
  readonly machine: number;
  readonly duration: number;
}

interface Job {
  readonly duration: number;
  readonly demands: number[];
  readonly successors: number[];
}

export interface PeerRun {
  readonly isProven: boolean;
  readonly objective: string;
  /** MiniZinc's compilation is included. */
  readonly seconds: number;
}

async function jobShopData(text: string): Promise<object> {
  const { readJobShop } = await import(new URL('job-shop-file.ts', READERS).href);
  const { jobs, machineCount } = readJobShop(text);
  const matrix = (part: keyof Operation): number[][] =>
    jobs.map((job: Operation[]): number[] => job.map((each: Operation): number => each[part]));
  return {
    jobs: jobs.length,
    machines: machineCount,
    machine: matrix('machine'),
    duration: matrix('duration'),
  };
}

async function projectData(text: string): Promise<object> {
  const { readPsplib } = await import(new URL('psplib-file.ts', READERS).href);
  const { jobs, capacities } = readPsplib(text);
  return {
    jobs: jobs.length,
    resources: capacities.length,
    duration: jobs.map(({ duration }: Job): number => duration),
    demand: jobs.map(({ demands }: Job): number[] => demands),
    capacity: capacities,
    precedence: jobs.flatMap(({ successors }: Job, job: number): number[][] =>
      successors.map((next: number): number[] => [job + 1, next + 1]),
    ),
  };
}

export async function runPeer(solver: string, file: string, limit: number): Promise<PeerRun> {
  const isProject = file.endsWith('.sm');
  const model = fileURLToPath(new URL(isProject ? 'project.mzn' : 'job-shop.mzn', import.meta.url));
  const values = await (isProject ? projectData : jobShopData)(readFileSync(file, 'utf8'));
  const scratch = mkdtempSync(join(tmpdir(), 'tutti-schedules-'));
  try {
    const data = join(scratch, 'data.json');
    writeFileSync(data, JSON.stringify(values));
    const flags = [
      '--solver',
      solver,
      '--free-search',
      '--time-limit',
      `${Math.ceil(1000 * limit)}`,
    ];
    const run = await measureProcess(['minizinc', ...flags, model, data], limit + GRACE_SECONDS);
    if (run.exitCode !== 0) throw new Error(`${solver} failed on ${file}:\n${run.stderr}`);
    const objective = run.stdout.match(/^\d+$/gm)?.at(-1) ?? '';
    return { isProven: run.stdout.includes('=========='), objective, seconds: run.seconds };
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
