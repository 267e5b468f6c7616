import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { SolveResult } from '@tutti-cp/solver';
import { formatTable, shiftedGeometricMean } from '@tutti-cp/tools/benchmark';

const TUTTI = fileURLToPath(new URL('../../../tutti.js', import.meta.url));
/** A file counts if one worker finishes it, but needs longer than this. */
const MIN_SECONDS = 3;

type Answer = Pick<SolveResult, 'status' | 'objective' | 'statistics'> & {
  readonly stoppedBy: string | null;
  readonly seconds: number;
};

/** Times the whole of `tutti solve` on each FlatZinc file, or file with no ending, in the folder. */
export function compareOnFiles(folder: string, workers: number, limitSeconds: number): void {
  const rows: string[][] = [];
  const speedUps: number[] = [];
  for (const name of readdirSync(folder).filter((file: string): boolean =>
    /^[^.]+(\.fzn)?$/.test(file),
  )) {
    const alone = solve(join(folder, name), 1, limitSeconds);
    if (alone.stoppedBy !== null || alone.seconds < MIN_SECONDS) continue;
    const together = solve(join(folder, name), workers, 2 * limitSeconds);
    const agrees = together.status === alone.status && together.objective === alone.objective;
    if (together.stoppedBy === null && !agrees) throw new Error(`the answers differ on ${name}`);
    speedUps.push(alone.seconds / together.seconds);
    const figures = [alone, together].flatMap(({ seconds, statistics }: Answer): string[] => [
      seconds.toFixed(2),
      `${statistics.failures}`,
    ]);
    rows.push([name, ...figures, (alone.seconds / together.seconds).toFixed(2)]);
  }
  if (rows.length === 0)
    return console.log(`No file in ${folder} takes ${MIN_SECONDS} s or more.\n`);
  rows.push(['geometric mean', '', '', '', '', shiftedGeometricMean(speedUps, 0).toFixed(2)]);
  const header = [
    'file',
    '1 worker, s',
    'failures',
    `${workers} workers, s`,
    'failures',
    'speed-up',
  ];
  console.log(`${formatTable(header, rows)}\n`);
}

function solve(path: string, workers: number, limitSeconds: number): Answer {
  const flags = ['--json', '--workers', `${workers}`, '--time-limit', `${limitSeconds}`];
  const output = execFileSync(process.execPath, [TUTTI, 'solve', path, ...flags], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
    maxBuffer: Infinity,
  });
  return JSON.parse(output) as Answer;
}
