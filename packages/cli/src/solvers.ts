import {
  type Constraint,
  type FilterLevel,
  type Model,
  type ParallelOptions,
  ParallelSolver,
  type Plugin,
  type Solution,
  type SolveResult,
  Solver,
} from '@tutti-cp/all';
import type { AnySolver } from '@tutti-cp/flatzinc';

/** A sequential solver for one worker, and else a parallel one; as also for a strategy by name. */
export function solverFor(
  model: Model,
  plugins: readonly Plugin[],
  workers: number = 1,
  strategy?: string,
): AnySolver {
  if (workers === 1 && strategy === undefined) return new Solver(model, { plugins });
  const solver = new ParallelSolver(model, workers, { plugins, strategy });
  return {
    solveAsync: (options: ParallelOptions): Promise<SolveResult> => solver.solve(options),
    solutionsAsync: (options: ParallelOptions): AsyncGenerator<Solution, SolveResult, void> =>
      solver.solutions(options),
    setFilterLevel: (constraint: Constraint, level: FilterLevel): unknown =>
      solver.setFilterLevel(constraint, level),
  };
}
