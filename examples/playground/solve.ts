import { type ReadOptions, checkFileSize, readProblem } from 'tutti-cp/problems';
import { ParallelSolver, type Progress, type Solution } from 'tutti-cp';
import { View } from './view.js';

/** One core is left for the page. */
const WORKERS = Math.max(1, Math.min(4, navigator.hardwareConcurrency - 1));

/** Solves a file on Web Workers until it is done or `signal` stops it, and shows how it goes. */
export async function solve(file: File, options: ReadOptions, signal: AbortSignal): Promise<void> {
  const view = new View();
  let solver: ParallelSolver | undefined;
  try {
    checkFileSize(file.size);
    const problem = await readProblem(file.name, new Uint8Array(await file.arrayBuffer()), options);
    view.showProblem(problem);
    solver = new ParallelSolver(problem.model, WORKERS);
    problem.configure?.(solver);
    const result = await solver.solve({
      goal: problem.goal,
      hint: problem.hint,
      freeSearch: true,
      signal,
      onSolution: (solution: Solution): void => view.showSolution(solution),
      onProgress: ({ bound }: Progress): void => view.showBound(bound),
    });
    const fault = result.solution && problem.check(result.solution);
    if (fault !== undefined) throw new Error(`the solution does not fit: ${fault}`);
    view.showBound(result.bound);
    const { status, stoppedBy } = problem.conclude?.(result) ?? result;
    view.end(stoppedBy === 'abort' ? 'stopped' : status);
  } catch (error) {
    const { line, message } = error as Error & { readonly line?: number };
    view.end('error', `${file.name}${line === undefined ? '' : `:${line}`}: ${message}`);
  } finally {
    solver?.end();
  }
}
