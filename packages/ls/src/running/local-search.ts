import { type SolveResult, Solver, SolverError } from '@tutti-cp/solver';
import { type Steps, runSteps, runStepsAsync } from '@tutti-cp/solver/orchestration';
import { searchAutomatically } from './automatic.js';
import { searchByMoves } from './moving.js';
import { type LocalSearchOptions, checkOptions } from './options.js';
import { Run } from './run.js';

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
  return runSteps(stepsOf(begin(solver, options)));
}

/** As `localSearch`, but keeps the event loop alive. */
export async function localSearchAsync(
  solver: Solver,
  options: LocalSearchOptions = {},
): Promise<SolveResult> {
  const run = begin(solver, options);
  return runStepsAsync(stepsOf(run), (): void => options.onProgress?.(run.progress));
}
