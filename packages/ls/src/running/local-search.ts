import { type SolveResult, Solver, SolverError } from '@tutti-cp/solver';
import { searchAutomatically } from './automatic.js';
import { searchByMoves } from './moving.js';
import { type LocalSearchOptions, checkOptions } from './options.js';
import { Run, SLICE_SECONDS, type Steps } from './run.js';

function begin(solver: Solver, options: LocalSearchOptions): Run {
  if (!(solver instanceof Solver)) throw new SolverError('localSearch: expected a Solver');
  checkOptions(options, solver.model);
  return new Run(solver, options);
}

function* stepsOf(run: Run): Steps<SolveResult> {
  const { options } = run;
  if (options.initial !== undefined) run.offer(options.initial);
  if (!run.isOver)
    yield* (options.neighbourhood === undefined ? searchAutomatically : searchByMoves)(run);
  return run.result();
}

/** Runs a whole local search on the solver's model. Without a time limit it ends when it stagnates. */
export function localSearch(solver: Solver, options: LocalSearchOptions = {}): SolveResult {
  const steps = stepsOf(begin(solver, options));
  for (;;) {
    const step = steps.next();
    if (step.done === true) return step.value;
  }
}

/** As `localSearch`, but keeps the event loop alive. */
export async function localSearchAsync(
  solver: Solver,
  options: LocalSearchOptions = {},
): Promise<SolveResult> {
  const run = begin(solver, options);
  const steps = stepsOf(run);
  for (let sliceStart = performance.now(); ;) {
    const step = steps.next();
    if (step.done === true) return step.value;
    if (performance.now() - sliceStart < 1000 * SLICE_SECONDS) continue;
    options.onProgress?.(run.progress);
    await new Promise((resolve: (value: void) => void): void => void setTimeout(resolve));
    sliceStart = performance.now();
  }
}
