import type { EpisodeEnd, MethodContext } from '@tutti-cp/solver';
import type { Explorer } from './explorer.js';

/** Without a solution, the first turn waits so many times longer. */
const WAIT_FOR_SOLUTION = 2;
/**
 * Shares of the work, where activity search has 1. Until the root is solved nothing is known of its
 * worth, and it gets more the longer the rest of the search has failed to finish.
 */
const LEAST_TRIAL_SHARE = 0.15;
const MOST_TRIAL_SHARE = 2;
const WORK_FOR_EVEN_TRIAL = 15e6;
/** A root that has had more work than this loses its share in proportion. */
const LONG_TRIAL = 100e6;
const MAX_SHARE = 6;
/** With a share below this it sleeps between turns, for so many times their length. */
const LEAST_SHARE = 0.04;
const SLEEP = 60;

/**
 * What the relaxation has earned. With an objective, that goes by the part of the gap which its root
 * has closed. Without one, it goes by the part of its solves that refute their node.
 */
export class Merit {
  share: number = LEAST_TRIAL_SHARE;
  private readonly context: MethodContext;
  private readonly patience: number;
  private wakeAt: number;
  private startedAt: number = 0;
  /** The objective's bound before the first turn. */
  private firstBound: number | undefined = undefined;

  constructor(context: MethodContext, patience: number) {
    this.context = context;
    this.wakeAt = this.patience = patience;
  }

  get isDue(): boolean {
    const { context } = this;
    const work = context.work();
    if (work < this.wakeAt) return false;
    return work >= WAIT_FOR_SOLUTION * this.patience || context.best() !== undefined;
  }

  /** Sets the share of a turn that begins, at the root. There is no explorer until the rows are built. */
  begin(explorer: Explorer | undefined): void {
    const { objective, extraction } = this.context;
    this.startedAt = this.context.work();
    this.firstBound ??= objective?.min(extraction.store);
    const earned = explorer === undefined ? 0 : MAX_SHARE * this.strengthOf(explorer) ** 3;
    this.share = Math.max(earned, explorer?.searches ? 0 : this.trialShare(explorer?.work ?? 0));
  }

  end(end: EpisodeEnd): void {
    const work = this.context.work();
    const isIdle = this.share < LEAST_SHARE && end !== 'solution';
    if (isIdle) this.wakeAt = work + SLEEP * (work - this.startedAt);
  }

  private trialShare(spent: number): number {
    const share = Math.max(LEAST_TRIAL_SHARE, this.startedAt / WORK_FOR_EVEN_TRIAL);
    return Math.min(MOST_TRIAL_SHARE, share) * Math.min(1, LONG_TRIAL / spent);
  }

  /** From 0 to 1. */
  private strengthOf({ relaxation, root }: Explorer): number {
    const { objective, extraction } = this.context;
    if (objective === undefined) return relaxation.refutations / (1 + relaxation.solves);
    const first = this.firstBound as number;
    const part = (root.bound - first) / (1 + objective.max(extraction.store) - first);
    return Math.max(0, Math.min(1, part));
  }
}
