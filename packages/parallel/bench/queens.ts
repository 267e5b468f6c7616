import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { modelToJson } from '@tutti-cp/concert';
import type { Statistics } from '@tutti-cp/solver';
import { formatTable } from '@tutti-cp/tools/benchmark';
import { countingQueens } from './queens-model.js';

const PROGRAM = fileURLToPath(new URL('count-queens.js', import.meta.url));

/**
 * Each count runs in a fresh process and checks every solution, and the parallel time includes starting
 * the threads. As a control, one sequential count runs for each worker, all at once: what they lose
 * to each other, the machine loses whatever the solver does.
 */
export async function compareOnQueens(
  size: number,
  workers: number,
  rounds: number,
): Promise<void> {
  const model = JSON.stringify(modelToJson(countingQueens(size).model));
  const figures: number[][] = [];
  for (let round = 0; round < rounds; round++) {
    const alone = await count(model, 0);
    const together = await count(model, workers);
    if (together.solutions !== alone.solutions) throw new Error('the counts differ');
    const copies = await Promise.all(
      Array.from({ length: workers }, (): Promise<Statistics> => count(model, 0)),
    );
    const ceiling = copies.reduce(
      (sum: number, { seconds }: Statistics): number => sum + alone.seconds / seconds,
      0,
    );
    figures.push([alone.seconds, together.seconds, alone.seconds / together.seconds, ceiling]);
  }
  const medians = figures[0].map((_: number, column: number): number =>
    median(figures.map((row: number[]): number => row[column])),
  );
  const rows = [...figures, medians].map((row: number[], i: number): string[] => [
    i < rounds ? `round ${i + 1}` : 'median',
    ...row.map((figure: number): string => figure.toFixed(2)),
  ]);
  const header = [
    `${size} queens`,
    'sequential, s',
    `${workers} workers, s`,
    'speed-up',
    'control',
  ];
  console.log(`${formatTable(header, rows)}\n`);
}

async function count(model: string, workers: number): Promise<Statistics> {
  const running = promisify(execFile)(process.execPath, [PROGRAM, `${workers}`]);
  running.child.stdin?.end(model);
  return JSON.parse((await running).stdout) as Statistics;
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a: number, b: number): number => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
