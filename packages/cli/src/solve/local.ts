import {
  type AsyncOptions,
  type SolveOptions,
  type SolveResult,
  Solver,
  localSearchAsync,
  localTuning,
} from '@tutti-cp/all';
import type { AnySolver } from '@tutti-cp/flatzinc';

/** `--method local`. Several workers run free search, with most of its work on the local methods. */
export function solveLocally(
  solver: AnySolver,
  options: SolveOptions & AsyncOptions,
): Promise<SolveResult> {
  return solver instanceof Solver
    ? localSearchAsync(solver, options)
    : solver.solveAsync({ ...options, tuning: localTuning });
}
