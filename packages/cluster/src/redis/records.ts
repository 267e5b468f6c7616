/** What goes through Redis. All of it is JSON. */
import manifest from '@tutti-cp/cluster/package.json' with { type: 'json' };
import type { Objective } from '@tutti-cp/concert';
import type { Batch, Job, Problem } from '@tutti-cp/parallel/transport';
import type { Statistics, StopCause } from '@tutti-cp/solver';
import type { Incumbent, Subproblem } from '@tutti-cp/solver/orchestration';

/** Subproblems mean the same only to the same release. */
export const RELEASE: string = manifest.version;

/** A solve. Plugins appear by name alone, so nothing here can make a worker load code. */
export interface Definition {
  readonly release: string;
  readonly problem: Problem;
  readonly job: Job;
  readonly objectives: readonly Pick<Objective, 'sense'>[];
}

/** What the first coordinator has settled for all who take part. */
export interface Terms {
  /** Tells this solve from an earlier one with the same id, and names its queue and channel. */
  readonly run: string;
  /** A hash of the definition. */
  readonly digest: string;
  readonly fingerprint: string;
  readonly sliceSeconds: number;
  readonly lockSeconds: number;
  readonly expirySeconds: number;
}

/** The data of a queued job. */
export type Task = readonly Subproblem[];

/**
 * The result of a job: its solutions and its children together account for all of its task. Nothing of
 * a job counts until this does, so a job may be cut short or repeated.
 */
export interface Outcome {
  /** Names the engine that did it. */
  readonly explorer: string;
  readonly batches: readonly Batch[];
  readonly children: readonly Task[];
  /** The values of the objectives that it took to be reached already. */
  readonly restsOn?: readonly number[];
  readonly isComplete: boolean;
  readonly isOutOfRange?: boolean;
  readonly isRefuted: boolean;
  readonly stoppedBy?: StopCause;
  readonly bound?: number;
  readonly seconds: number;
  /** Of the engine, over all of its jobs so far. */
  readonly statistics: Statistics;
}

/** The best solution, and the engine that found it. */
export interface Find {
  readonly explorer: string;
  readonly incumbent: Incumbent;
}
