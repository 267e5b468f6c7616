import type { Solution } from '@tutti-cp/concert';
import { SolverError } from '@tutti-cp/solver';
import { type Steps, runSteps } from '@tutti-cp/solver/orchestration';

/**
 * One run of a processor. `wanted` is how many solutions the next one still needs, if it needs a
 * number. It may give more, or fewer and be run again; to give none is a failed attempt.
 */
export type Stage = (wanted: number | undefined) => readonly Solution[];

type Run = (wanted: number | undefined) => Steps<readonly Solution[]>;

const runs: WeakMap<Stage, Run> = new WeakMap();

/** A stage that `inSteps` can pause. */
export function pausable(run: Run): Stage {
  const stage: Stage = (wanted: number | undefined): readonly Solution[] => runSteps(run(wanted));
  runs.set(stage, run);
  return stage;
}

/** One run of the stage, which pauses if it can. */
export function* inSteps(stage: Stage, wanted: number | undefined): Steps<readonly Solution[]> {
  const run = runs.get(stage);
  return run === undefined ? stage(wanted) : yield* run(wanted);
}

/** The failed attempts in a row after which a processor is given up. */
export const ATTEMPTS = 100;

/** The solutions that reach a processor from the one before it. */
export class Input {
  /** False at the head of a chain. */
  readonly isConnected: boolean;
  private readonly stage: Stage | undefined;
  /** For errors: the processor that supplies it, or at the head of a chain the one that reads it. */
  private readonly owner: object;
  private readonly attempts: number;
  private readonly waiting: Solution[] = [];

  /** @internal */
  constructor(owner: object, stage?: Stage, attempts: number = ATTEMPTS) {
    this.isConnected = stage !== undefined;
    this.owner = owner;
    this.stage = stage;
    this.attempts = attempts;
  }

  /** Exactly `count` solutions. Any more that arrive wait for the next call. */
  take(count: number): Solution[] {
    this.fill(count);
    return this.waiting.splice(0, count);
  }

  /** All that arrives: from one run of the processor before, or from as many as give `least`. */
  batch(least?: number): Solution[] {
    if (least !== undefined) this.fill(least);
    else if (this.waiting.length === 0) this.pull(undefined);
    return this.waiting.splice(0);
  }

  private fill(count: number): void {
    let failed = 0;
    while (this.waiting.length < count) {
      failed = this.pull(count - this.waiting.length) ? 0 : failed + 1;
      if (failed < this.attempts) continue;
      throw new SolverError(
        `the processor "${this.owner}" gave no solution in ${failed} attempts in a row, ` +
          `with ${this.waiting.length} of ${count} made`,
      );
    }
  }

  private pull(wanted: number | undefined): boolean {
    if (this.stage === undefined) {
      throw new SolverError(`the processor "${this.owner}" needs an input, but heads its chain`);
    }
    const arrived = this.stage(wanted);
    for (const solution of arrived) this.waiting.push(solution);
    return arrived.length > 0;
  }
}
