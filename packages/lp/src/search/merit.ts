import type { EpisodeEnd, MethodContext } from '@tutti-cp/solver';
import { difficultyOf } from './difficulty.js';
import type { Explorer } from './explorer.js';

/** So much work is granted at the start, which is enough for the root of a small model. */
const ADVANCE = 500_000;
/** The trial of a root has as much work as the rest of the search once the difficulty is this high. */
const EVEN_TRIAL = 25e6;
const MAX_TRIAL_SHARE = { optimising: 2, satisfying: 0.15 } as const;
/** A root that has had more work than this loses its share in proportion. */
const LONG_TRIAL = 150e6;
const MIN_SHARE = 0.015;
const MAX_SHARE = 3;
/** The share that a solution earns, and what each later turn leaves of it. */
const SOLUTION_SHARE = 0.3;
const FADING = 0.9;

/**
 * The share of the work that the relaxation has earned, against 1 for all other methods together.
 *
 * Until its root is solved and cut, little is known of its worth, and it gets the more the longer the search
 * has failed to finish. Then it goes by the part of the gap that the root has closed, or without an
 * objective by the part of its solves that refute their node. It passes its turns while it is overdrawn.
 */
export class Merit {
  share: number = MIN_SHARE;
  private readonly context: MethodContext;
  private readonly patience: number;
  private readonly difficulty: () => number;
  /** The work that it may still do, as of the given work of the whole search. */
  private balance: number = ADVANCE;
  private settledAt: number = 0;
  private spent: number = 0;
  private reward: number = 0;
  /** The objective's bound before the first turn. */
  private firstBound: number | undefined = undefined;

  /** With no `patience` it never passes, and only the shares that the options give hold it back. */
  constructor(context: MethodContext, patience: number) {
    this.context = context;
    this.patience = patience;
    this.difficulty = difficultyOf(context);
  }

  /** At the root, returns whether to take a turn. There is no explorer until the rows are built. */
  begin(explorer: Explorer | undefined): boolean {
    const { context } = this;
    if (this.spent === 0 && this.difficulty() < this.patience) return false;
    this.firstBound ??= context.objective?.min(context.extraction.store);
    const earned = explorer === undefined ? 0 : MAX_SHARE * this.strengthOf(explorer) ** 4;
    const trial = (explorer?.root.isNew ?? true) ? this.trialShare : 0;
    this.share = Math.max(MIN_SHARE, earned, trial, this.reward);
    const others = this.settle();
    if (this.spent > 0) this.balance += this.share * others;
    return this.balance > 0 || this.patience === 0;
  }

  end(end: EpisodeEnd): void {
    const work = this.settle() + 1;
    this.spent += work;
    this.balance -= work;
    this.reward = end === 'solution' ? SOLUTION_SHARE : FADING * this.reward;
  }

  /** The work of the search since the last call. */
  private settle(): number {
    const before = this.settledAt;
    return (this.settledAt = this.context.work()) - before;
  }

  private get trialShare(): number {
    const most =
      MAX_TRIAL_SHARE[this.context.objective === undefined ? 'satisfying' : 'optimising'];
    const share = Math.min(most, (this.difficulty() / EVEN_TRIAL) ** 2);
    return share * Math.min(1, LONG_TRIAL / this.spent);
  }

  /** From 0 to 1. */
  private strengthOf({ relaxation, root }: Explorer): number {
    const { objective, extraction } = this.context;
    if (objective === undefined) return relaxation.refutations / (1 + relaxation.solves);
    const first = this.firstBound as number;
    const bound = Math.min(root.bound, objective.min(extraction.store));
    const part = (bound - first) / (1 + objective.max(extraction.store) - first);
    return Math.max(0, Math.min(1, part));
  }
}
