import type {
  AsyncOptions,
  EnumerationOptions,
  SolveResult,
  SolverOptions,
} from '@tutti-cp/solver';
import type { Transport } from './messaging/transport.js';

/** The last argument of `new ParallelSolver`. */
export interface ParallelSolverOptions extends Pick<SolverOptions, 'plugins'> {
  /** The name of the strategy for solves that name none. The default is `auto`. */
  readonly strategy?: string;
  /** As `setTrace`. */
  readonly trace?: boolean;
  /** Where the workers run. The default is `threads()`. */
  readonly transport?: Transport;
}

/** The options of a sequential solve, and the strategy. `failureLimit` is for all workers together. */
export interface ParallelOptions extends EnumerationOptions, AsyncOptions {
  /** `auto`, `sharedTree`, `portfolio`, or the name of a plugin's strategy. */
  readonly strategy?: string;
}

/** What `concurrentSolve` gives. */
export interface ConcurrentResult extends SolveResult {
  /** Whether the goal `last` succeeded, if it was run. */
  readonly lastSucceeded?: boolean;
}

export interface NodeFileOptions {
  readonly maxSize: number;
  readonly prefix: string;
  readonly useCompression: boolean;
  readonly useDisk: boolean;
}
