import type { Engine } from '../../engine/engine.js';
import type { Brancher } from '../../branching/brancher.js';
import type { Episode, EpisodeEnd } from '../method.js';
import { luby } from './luby.js';
import type { Stride } from './stride.js';
import type { Tuning } from './tuning.js';

const RESTART_FAILURES = 200;
/** The failures over which the mean glue is taken. */
const GLUE_MEMORY = 2000;
/** The goal's share when its clauses have this many times less glue than activity's is 1. */
const EVEN_GLUE_RATIO = 2.5;
const MIN_GOAL_SHARE = 0.12;
const MAX_GOAL_SHARE = 4;

/** One way of branching, and how it has done. */
class Arm {
  readonly brancher: Brancher | undefined;
  /** The failures that it has had, each divided by its share at the time. */
  debt: number = 0;
  restarts: number = 0;
  private glue: number = 1;
  private failures: number = 1;

  constructor(brancher: Brancher | undefined) {
    this.brancher = brancher;
  }

  get meanGlue(): number {
    return this.glue / this.failures;
  }

  record(failures: number, glue: number): void {
    const kept = GLUE_MEMORY / (GLUE_MEMORY + failures);
    this.failures = kept * this.failures + failures;
    this.glue = kept * this.glue + glue;
  }
}

/**
 * Complete search with restarts, in turns by the model's own brancher and by activity. Activity is
 * usually the better; the exception shows in clauses of far less glue, so the shares follow that.
 */
export class ExactSearch {
  private readonly engine: Engine;
  private readonly stride: Stride;
  private readonly tuning: Tuning;
  private readonly activity: Arm = new Arm(undefined);
  private readonly goal: Arm | undefined;

  constructor(engine: Engine, own: Brancher | undefined, stride: Stride, tuning: Tuning) {
    this.engine = engine;
    this.stride = stride;
    this.tuning = tuning;
    this.goal = own === undefined || tuning.shares?.goal === 0 ? undefined : new Arm(own);
  }

  next(): Episode {
    const { engine, goal, activity } = this;
    const arm = goal !== undefined && goal.debt <= activity.debt ? goal : activity;
    const unit = this.tuning.restartFailures ?? RESTART_FAILURES;
    const isLeap = this.stride.isLeap;
    const conflicts = engine.conflicts;
    const glue = engine.analysis.totalGlue;
    return {
      brancher: this.stride.demanding(arm.brancher),
      failures: isLeap ? unit / 4 : unit * luby(arm.restarts),
      ended: (end: EpisodeEnd): void => {
        const failures = engine.conflicts - conflicts;
        if (end === 'failures' && !isLeap) arm.restarts++;
        arm.record(failures, engine.analysis.totalGlue - glue);
        arm.debt += (failures + unit / 10) / (arm === activity ? 1 : this.goalShare(arm));
        this.stride.ended(end);
      },
    };
  }

  private goalShare(goal: Arm): number {
    const share = (this.activity.meanGlue / goal.meanGlue / EVEN_GLUE_RATIO) ** 3;
    return this.tuning.shares?.goal ?? Math.max(MIN_GOAL_SHARE, Math.min(MAX_GOAL_SHARE, share));
  }
}
