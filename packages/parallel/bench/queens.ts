import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { modelToJson } from '@tutti-cp/concert';
import type { Statistics } from '@tutti-cp/solver';
import { formatTable } from '@tutti-cp/tools/benchmark';
import { countingQueens } from './queens-model.js';

const PROGRAM = fileURLToPath(new URL('count-queens.js', import.meta.url));

/** Each runs in a fresh process and checks every solution, and the parallel time includes starting the threads. */
export function compareOnQueens(size: number, workers: number): void {
  const input = JSON.stringify(modelToJson(countingQueens(size).model));
  const count = (threads: number): Statistics =>
    JSON.parse(
      execFileSync(process.execPath, [PROGRAM, `${threads}`], { input, encoding: 'utf8' }),
    );
  const alone = count(0);
  const together = count(workers);
  if (together.solutions !== alone.solutions) throw new Error('the counts differ');

  const rowOf = (name: string, { solutions, failures, seconds }: Statistics): string[] => [
    name,
    `${solutions}`,
    `${failures}`,
    seconds.toFixed(2),
    (alone.seconds / seconds).toFixed(2),
  ];
  const header = [`${size} queens`, 'solutions', 'failures', 'seconds', 'speed-up'];
  const rows = [rowOf('sequential', alone), rowOf(`${workers} workers`, together)];
  console.log(`${formatTable(header, rows)}\n`);
}
