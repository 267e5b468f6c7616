/**
 * Shows that memory stays level, and that reading and extraction grow in proportion to the model.
 * Run with `node --expose-gc --import tsx`, and optionally the seconds of the long search.
 */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Model, allDifferent, sum } from '@tutti-cp/concert';
import { Solver } from '@tutti-cp/solver';
import { formatTable, measureProcess } from '@tutti-cp/tools/benchmark';
import { ruler } from './ruler.js';

const FZN_TUTTI = fileURLToPath(new URL('../../cli/bin/fzn-tutti.js', import.meta.url));
const SAMPLES = 5;

function memory(): string[] {
  if (globalThis.gc === undefined) throw new Error('run this with node --expose-gc');
  globalThis.gc();
  const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
  return [heapUsed + arrayBuffers, rss].map((bytes: number): string =>
    (bytes / 2 ** 20).toFixed(1),
  );
}

function golomb(marks: number): Model {
  const { model, at, distances } = ruler(marks);
  return model.add(allDifferent(distances)).minimize(sum(at));
}

function smallSolves(): void {
  const rows: string[][] = [];
  for (let count = 1; count <= 10_000; count++) {
    new Solver(golomb(4)).solve({ seed: count });
    if (count % (10_000 / SAMPLES) === 0) rows.push([`${count}`, ...memory()]);
  }
  console.log(`${formatTable(['small solves', 'allocated MiB', 'resident MiB'], rows)}\n`);
}

function longSearch(seconds: number): void {
  const search = new Solver(golomb(14)).start();
  const rows: string[][] = [];
  for (let sample = 1; sample <= SAMPLES; sample++) {
    while (
      search.statistics.seconds < (sample * seconds) / SAMPLES &&
      search.advance(0.1) !== 'ended'
    );
    const { seconds: elapsed, failures, learntClauses } = search.statistics;
    rows.push([elapsed.toFixed(0), `${failures}`, `${learntClauses}`, ...memory()]);
  }
  console.log(
    `${formatTable(['seconds of search', 'failures', 'clauses', 'allocated MiB', 'resident MiB'], rows)}\n`,
  );
}

/** A satisfiable mix of linear, reified and Boolean constraints, a quarter of each kind. */
function flatZinc(constraints: number): string {
  const size = constraints / 4;
  const lines: string[] = [];
  for (let i = 0; i < size; i++) lines.push(`var 0..100: x${i};`, `var bool: b${i};`);
  for (let i = 0; i < size; i++) {
    const [j, k] = [(i + 1) % size, (i + 7) % size];
    lines.push(
      `constraint int_lin_le([2,-3,1],[x${i},x${j},x${k}],50);`,
      `constraint int_lin_le([1,-1],[x${i},x${k}],20);`,
      `constraint int_le_reif(x${i},x${j},b${i});`,
      `constraint bool_clause([b${i},b${j}],[b${k}]);`,
    );
  }
  return `${lines.join('\n')}\nsolve satisfy;\n`;
}

async function growth(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'tutti-scaling-'));
  const rows: string[][] = [];
  for (const constraints of [10_000, 100_000, 1_000_000]) {
    writeFileSync(join(folder, 'model.fzn'), flatZinc(constraints));
    const { stdout, peakMebibytes } = await measureProcess(
      [process.execPath, FZN_TUTTI, '-s', join(folder, 'model.fzn')],
      120,
    );
    rows.push([
      `${constraints}`,
      Number(/initTime=(\S+)/.exec(stdout)?.[1]).toFixed(2),
      `${peakMebibytes?.toFixed(0)}`,
    ]);
  }
  rmSync(folder, { recursive: true });
  console.log(`${formatTable(['constraints', 'seconds to read and extract', 'peak MiB'], rows)}\n`);
}

await growth();
smallSolves();
longSearch(Number(process.argv[2] ?? 300));
