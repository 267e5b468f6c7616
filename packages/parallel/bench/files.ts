import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { SolveResult } from '@tutti-cp/solver';
import { formatTable, shiftedGeometricMean } from '@tutti-cp/tools/benchmark';

const TUTTI = fileURLToPath(new URL('../../../tutti.js', import.meta.url));
/** A file counts if one worker needs longer than this, as the mean over the seeds. */
const MIN_SECONDS = 3;
/** One that the first seed does not finish, or finishes sooner than this, gets no further seeds. */
const SCREENING_SECONDS = 1;

export interface Trial {
  readonly workers: number;
  readonly seeds: number;
  readonly limitSeconds: number;
}

type Answer = Pick<SolveResult, 'status' | 'objective'> & {
  readonly stoppedBy: string | null;
  readonly seconds: number;
};

/**
 * Times the whole of `tutti solve` on each FlatZinc file, or file with no ending, in the folders. One
 * worker that runs out of time counts as having finished then, and several get twice as long, so a
 * limit can only lower the speed-up of a file that they finish.
 */
export function compareOnFiles(folders: readonly string[], trial: Trial): void {
  const rows: string[][] = [];
  const speedUps: number[][] = [];
  for (const path of folders.flatMap(filesIn)) {
    const first = solve(path, 1, 0, trial.limitSeconds);
    if (first.stoppedBy !== null || first.seconds < SCREENING_SECONDS) continue;
    const alone = Array.from(
      { length: trial.seeds },
      (_: unknown, seed: number): number =>
        (seed === 0 ? first : agreeing(first, solve(path, 1, seed, trial.limitSeconds))).seconds,
    );
    if (mean(alone) < MIN_SECONDS) continue;
    const together = alone.map(
      (_: number, seed: number): number =>
        agreeing(first, solve(path, trial.workers, seed, 2 * trial.limitSeconds)).seconds,
    );
    const ratios = alone.map((seconds: number, seed: number): number => seconds / together[seed]);
    speedUps.push(ratios);
    rows.push([
      basename(path),
      listed(alone),
      listed(together),
      listed(ratios),
      listed([mean(ratios)]),
    ]);
  }
  if (rows.length === 0) return console.log(`No file takes ${MIN_SECONDS} s or more.\n`);
  const bySeed = speedUps[0].map((_: number, seed: number): number =>
    mean(speedUps.map((ratios: number[]): number => ratios[seed])),
  );
  rows.push(['geometric mean', '', '', listed(bySeed), listed([mean(bySeed)])]);
  const header = ['file', '1 worker, s', `${trial.workers} workers, s`, 'speed-ups', 'mean'];
  console.log(`${formatTable(header, rows)}\n`);
}

function filesIn(folder: string): string[] {
  const names = readdirSync(folder).filter((name: string): boolean => /^[^.]+$|\.fzn$/.test(name));
  return names.map((name: string): string => join(folder, name));
}

function solve(path: string, workers: number, seed: number, limitSeconds: number): Answer {
  const flags = ['--workers', `${workers}`, '--seed', `${seed}`, '--time-limit', `${limitSeconds}`];
  const output = execFileSync(process.execPath, [TUTTI, 'solve', path, '--json', ...flags], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
    maxBuffer: Infinity,
  });
  return JSON.parse(output) as Answer;
}

function agreeing(proof: Answer, answer: Answer): Answer {
  const agrees = answer.status === proof.status && answer.objective === proof.objective;
  if (agrees || answer.stoppedBy !== null) return answer;
  throw new Error(`one run proves ${proof.objective}, and another ${answer.objective}`);
}

function mean(values: readonly number[]): number {
  return shiftedGeometricMean(values, 0);
}

function listed(values: readonly number[]): string {
  return values.map((value: number): string => value.toFixed(2)).join(' ');
}
