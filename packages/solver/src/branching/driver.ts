import type { Engine } from '../engine/engine.js';
import type { Literal } from '../engine/literal.js';
import type { Brancher, Decision } from './brancher.js';
import type { Projection } from '../search/learning/projection.js';
import type { ObjectiveBound } from '../search/objective.js';
import type { Subproblem } from '../search/sharing/subproblem.js';

/** Why a driver has returned. */
export const enum Step {
  /** Every variable is fixed. */
  Solution,
  Paused,
  Exhausted,
  FailureLimit,
  CloseEnough,
  OutOfMemory,
}

export class Counters {
  decisions: number = 0;
  failures: number = 0;
  restarts: number = 0;
  peakDepth: number = 0;
}

/** What either driver works with. */
export interface Task {
  readonly engine: Engine;
  readonly decision: Decision;
  readonly counters: Counters;
  readonly failureLimit: number;
  /** Whether the best solution is as near to the bound as was asked for. */
  isCloseEnough(): boolean;
  readonly assumptions: readonly Literal[];
  /** Fixes all that other branchers leave open. */
  readonly completion: Brancher;
  /** Present when optimising. */
  readonly objective: ObjectiveBound | undefined;
  /** Present when enumerating. */
  readonly projection: Projection | undefined;
}

/** Walks a search tree. It keeps all its state between calls, so it can stop anywhere. */
export interface Driver {
  /** Whether nothing has been left out, so that exhaustion is a proof. */
  readonly isComplete: boolean;
  /** After exhaustion, the positions of the assumptions that it took. */
  readonly core: readonly number[];
  run(): Step;
  /** Steps past the solution at hand. When optimising, the objective has its new bound already. */
  leaveSolution(): void;
  /** Takes note that the objective's bound has tightened from outside. */
  tighten(): void;
  /** Starts afresh, in the subproblem with this path. */
  restartIn(path: readonly number[]): void;
  /** Gives away a subproblem. Other engines have only the variables below `sharedCount`. */
  split(sharedCount: number): Subproblem | undefined;
}
