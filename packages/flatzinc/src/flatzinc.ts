import type { Constraint, IntVar, Model } from '@tutti-cp/concert';
import type { FilterLevel, Goal, Restarts, SolveResult, Solver } from '@tutti-cp/solver';
import type { Value } from './value.js';

/** A variable or array that solutions must show. */
export interface Output {
  readonly name: string;
  /**
   * For `Solution.value`. Where the file needs more than 32 bits, a variable here is an expression
   * that stands for it, and has no `domain` or `index`.
   */
  readonly value: Value;
  /** The index sets of an array, as `[first, last]`. */
  readonly dimensions: readonly (readonly [number, number])[] | undefined;
}

/** What running a file needs of a solver, which may be a parallel one. */
export interface AnySolver extends Pick<Solver, 'solveAsync' | 'solutionsAsync'> {
  setFilterLevel(constraint: Constraint, level: FilterLevel): unknown;
}

/** What a FlatZinc file asks for. */
export interface FlatZinc {
  readonly model: Model;
  readonly outputs: readonly Output[];
  /** The search annotations. */
  readonly goal: Goal | undefined;
  /** The annotations `restart_*` and `relax_and_reconstruct`. */
  readonly restarts?: Restarts | undefined;
  /** The warm-start annotations. */
  readonly hint: ReadonlyMap<IntVar, number> | undefined;
  /** What the user should know: annotations that are ignored. */
  readonly warnings: readonly string[];
  /** False if a domain had to be cut to the range of the engine, so that solutions may be missing. */
  readonly isExact: boolean;
  /** Sets the filter levels that the constraints' annotations ask for. */
  configure(solver: AnySolver): void;
  /**
   * What a result for the model says about the file. The two differ when a domain reaches beyond the
   * engine's range: solutions still hold, but proofs may not. `enumerates` is for a list of solutions.
   */
  conclude(result: SolveResult, enumerates?: boolean): SolveResult;
}
