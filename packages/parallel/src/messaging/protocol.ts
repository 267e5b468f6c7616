/** The messages between a coordinator and a worker. */
import { ModelError } from '@tutti-cp/concert';
import { OverflowError, SolverError, type Statistics, type StopCause } from '@tutti-cp/solver';
import type { Incumbent, Remainder, Subproblem } from '@tutti-cp/solver/orchestration';
import type { Job, Problem } from '../job/job.js';

export type Clauses = readonly (readonly number[])[];

/** A message from the coordinator to a worker. */
export type Order =
  /** Begins a solve. Without a problem, the worker keeps the one that it has extracted. */
  | { readonly type: 'start'; readonly job: Job; readonly problem?: Problem }
  /** Gives an idle worker subproblems, to be taken in order. */
  | { readonly type: 'explore'; readonly subproblems: readonly Subproblem[] }
  /** Asks for one part of the current subproblem, as soon as there is one. */
  | { readonly type: 'split' }
  /** Asks for all that is left, in several parts. */
  | { readonly type: 'surrender' }
  | { readonly type: 'incumbent'; readonly incumbent: Incumbent }
  | { readonly type: 'clauses'; readonly clauses: Clauses }
  /** A batch has been used up. A worker waits when it is a few batches ahead. */
  | { readonly type: 'taken' }
  | { readonly type: 'stop' };

/** A message from a worker to the coordinator. */
export type Report =
  | { readonly type: 'hello' }
  /** The model is extracted. Workers can cooperate only if their fingerprints are equal. */
  | { readonly type: 'ready'; readonly fingerprint: string }
  | WorkReport
  | { readonly type: 'stopped'; readonly statistics?: Statistics }
  | Failure;

/** Enumerated solutions, as the values of the model's variables. */
export interface Batch {
  readonly count: number;
  /** All of them; or when counting, and unless they may repeat, the first alone. */
  readonly solutions: readonly (readonly number[])[];
  /** True if the same solution may turn up in another batch. */
  readonly mayRepeat: boolean;
}

/**
 * All that has happened since the last report. It is one message so that it is a checkpoint: whenever
 * a worker dies, its reports and the rest of its subproblems still add up to what it was given.
 */
export interface WorkReport {
  readonly type: 'work';
  /** How many of its subproblems it is done with. */
  readonly finished: number;
  /** What it has given away. */
  readonly parts: readonly Subproblem[];
  /** What is left of its current subproblem. If absent, that is as it was. */
  readonly remainder?: Remainder;
  readonly batch?: Batch;
  /** A better solution; without an objective, any. */
  readonly incumbent?: Incumbent;
  readonly clauses: Clauses;
  /** No solution beats both this and the best that has been reported. */
  readonly bound?: number;
  /** False once its goal has dropped alternatives. */
  readonly isComplete: boolean;
  /** True if better solutions than it knows may lie beyond the solver's range, so that nothing is proved. */
  readonly isOutOfRange?: boolean;
  /** True if the whole tree is done, in whoever's hands its parts are. */
  readonly isRefuted: boolean;
  /** Why it cannot go on, if it cannot. */
  readonly stoppedBy?: StopCause;
  readonly statistics: Statistics;
}

export interface Failure {
  readonly type: 'failed';
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
}

export function failureOf(error: unknown): Failure {
  const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
  return { type: 'failed', name, message, stack };
}

/** The error that a worker threw, with its own class if that is one of Tutti's. */
export function errorOf({ name, message, stack }: Failure): Error {
  const classes: Record<string, new (message: string) => Error> = {
    ModelError,
    OverflowError,
    SolverError,
  };
  const error = Object.hasOwn(classes, name) ? new classes[name](message) : new Error(message);
  return Object.assign(error, { name }, stack === undefined ? {} : { stack });
}

/** The subproblems that a remainder stands for, the nearest to the root first. */
export function subproblemsOf({ path, forks }: Remainder, rank: number): Subproblem[] {
  const others = forks.map(
    ({ length, turn }: Remainder['forks'][number], i: number): Subproblem => ({
      path: [...path.slice(0, length), ...turn],
      rank: rank + i + 1,
    }),
  );
  return [...others, { path, rank: rank + forks.length }];
}
