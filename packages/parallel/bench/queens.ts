import { ParallelSolver } from '@tutti-cp/parallel';
import { type Statistics, Solver } from '@tutti-cp/solver';
import { formatTable } from '@tutti-cp/tools/benchmark';
import { countingQueens } from './queens-model.js';

/** Both check every solution, and the parallel time includes starting the threads. */
export async function compareOnQueens(size: number, workers: number): Promise<void> {
  const { model, options } = countingQueens(size);
  const solutions = new Solver(model)
    .setDefaultFilterLevel('allDifferent', 'low')
    .solutions(options);
  let step = solutions.next();
  while (!step.done) step = solutions.next();
  const alone = step.value.statistics;
  const solver = new ParallelSolver(model, workers).setDefaultFilterLevel('allDifferent', 'low');
  const together = (await solver.count(options)).statistics;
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
