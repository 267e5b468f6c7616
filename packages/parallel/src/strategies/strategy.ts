import type { Model } from '@tutti-cp/concert';
import {
  ExtensionPoint,
  type Registry,
  type SolveOptions,
  type Statistics,
  type StopCause,
} from '@tutti-cp/solver';
import type { Incumbent } from '@tutti-cp/solver/orchestration';
import type { Job, SolveMode, Problem } from '../job/job.js';
import type { ParallelOptions } from '../options.js';
import type { Batch } from '../messaging/protocol.js';
import type { Transport } from '../messaging/transport.js';

/** How one worker's search differs from what the caller asked for. */
export type RoleOptions = Omit<
  SolveOptions,
  'timeLimitSeconds' | 'failureLimit' | 'solutionLimit' | 'assumptions' | 'check' | 'onSolution'
>;

/** What one worker does. */
export interface Role {
  /**
   * Workers with the same number divide one tree among them, and must have the same goal and order.
   * The solve is over when any tree is done. To enumerate, all must be in the same.
   */
  readonly tree: number;
  readonly options?: RoleOptions;
  /** The default is true. */
  readonly exchangesClauses?: boolean;
}

/** `exhausted` claims that the whole tree has been searched, and so makes the proof. */
export type Ending = 'exhausted' | StopCause;

/** One solve, as a strategy sees it. */
export interface ParallelSolve {
  readonly model: Model;
  readonly registry: Registry;
  readonly options: ParallelOptions;
  readonly mode: SolveMode;
  readonly workers: number;

  /** Runs the solver's workers, one for each role. For most strategies this is all there is to call. */
  runTeam(roles: readonly Role[]): Promise<Ending>;

  // The rest is for strategies that have workers of their own.

  /** Aborted when a limit is reached or the answer is known. The strategy must then end. */
  readonly signal: AbortSignal;
  readonly transport: Transport;
  problem(): Problem;
  job(role: Role): Job;
  /** Takes a solution, and returns whether it is the best so far. */
  improve(incumbent: Incumbent, worker: number): boolean;
  /** Takes enumerated solutions, and resolves when the caller has had them. */
  deliver(batch: Batch, worker: number): Promise<void>;
  /** Takes a worker's statistics in place of its earlier ones, its bound, and its `isOutOfRange`. */
  account(worker: number, statistics: Statistics, bound?: number, isOutOfRange?: boolean): void;
  trace(line: string): void;
  warn(line: string): void;
}

/** A way to put workers on a solve. */
export interface ParallelStrategy {
  /** How the option `strategy` refers to it. */
  readonly name: string;
  run(solve: ParallelSolve): Promise<Ending>;
}

/** Where plugins add strategies. Of several with one name, the last counts. */
export const parallelStrategies: ExtensionPoint<ParallelStrategy> = new ExtensionPoint(
  'parallel strategies',
);
