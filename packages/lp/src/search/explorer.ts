import { type Episode, type EpisodeEnd, type MethodContext, withinCost } from '@tutti-cp/solver';
import type { Relaxation } from '@tutti-cp/solver/linear';
import type { Builder } from '../rows/builder.js';
import { guessFrom } from './guess.js';
import { Guide } from './guide.js';
import { Neighbourhoods } from './neighbourhoods.js';
import type { Root } from './root.js';
import { Reliability, diving } from './rules.js';

/** A turn may take this much work, or this part of all that the relaxation has had. */
const LEAST_TURN = 200_000;
const TURN = 0.3;
const DIVE_FAILURES = 20;
const FRAGMENT_FAILURES = 100;
/** A heuristic's share doubles with each solution that it finds, and fades with each turn without. */
const MAX_SHARE = 4;
const MIN_SHARE = 0.05;

/** One way to use the relaxation. */
interface Arm {
  /** Its episode for a turn of so much work. */
  readonly episode: (length: number) => Episode;
  readonly needsSolution: boolean;
  /** What a turn without a solution leaves of its share; with 1, that is fixed. */
  readonly fading: number;
  share: number;
  /** The work that it has had, each part divided by its share at the time. */
  debt: number;
}

/**
 * Shares the relaxation's turns. The root comes first. Then dives and fragments look for solutions,
 * and branch and bound for a proof: of the best solution, or that there is none near the bound.
 */
export class Explorer {
  readonly relaxation: Relaxation;
  readonly root: Root;
  private readonly context: MethodContext;
  private readonly builder: Builder;
  private readonly reliability: Reliability;
  private readonly arms: readonly Arm[];
  /** The work of all its turns. */
  private work: number = 0;
  /** How far above its bound the cost is probed next. */
  private reach: number = 0;
  /** Whether the last solve is worth a guess: that of the root, or the one at which a dive has ended. */
  private hasGuess: boolean = false;

  constructor(context: MethodContext, relaxation: Relaxation, root: Root, builder: Builder) {
    this.builder = builder;
    this.context = context;
    this.relaxation = relaxation;
    this.root = root;
    this.reliability = new Reliability(relaxation);
    const fragments = (isRounding: boolean): Arm['episode'] =>
      this.fragment.bind(this, new Neighbourhoods(context, relaxation.program, isRounding));
    this.arms = [
      { episode: this.dive.bind(this), needsSolution: false, fading: 0.7, share: 0.5, debt: 0 },
      { episode: fragments(true), needsSolution: false, fading: 0.9, share: 1, debt: 0 },
      { episode: fragments(false), needsSolution: true, fading: 0.97, share: 1, debt: 0 },
      { episode: this.probe.bind(this), needsSolution: true, fading: 1, share: 0.6, debt: 0 },
      { episode: this.tree.bind(this), needsSolution: false, fading: 1, share: 0.4, debt: 0 },
    ];
  }

  next(): Episode {
    const { context, root } = this;
    const startedAt = context.work();
    if (this.hasGuess) context.guesses[0] = guessFrom(this.builder, this.relaxation.program.values);
    const isUnsolved = root.values === undefined;
    const length = Math.max(LEAST_TURN, TURN * this.work);
    const arm = root.isDue && !this.isFirstDiveDue ? undefined : this.nextArm();
    const episode = arm?.episode(length) ?? {
      brancher: root.brancher(startedAt + length),
      failures: Infinity,
    };
    const ended = (end: EpisodeEnd): void => {
      const work = context.work() - startedAt;
      episode.ended?.(end);
      this.work += work;
      this.hasGuess = isUnsolved
        ? root.values !== undefined
        : arm === this.arms[0] && end !== 'solution';
      if (arm === undefined) return;
      arm.debt += (1 + work) / arm.share;
      if (arm.fading === 1) return;
      const share = end === 'solution' ? 2 * arm.share : arm.fading * arm.share;
      arm.share = Math.max(MIN_SHARE, Math.min(MAX_SHARE, share));
    };
    return { ...episode, ended };
  }

  /** It comes before the cuts, since a good solution lets reduced costs remove most columns. */
  private get isFirstDiveDue(): boolean {
    return this.root.values !== undefined && this.arms[0].debt === 0;
  }

  private nextArm(): Arm {
    const hasSolution = this.context.best() !== undefined;
    let [next] = this.arms;
    for (const arm of this.arms) {
      if (arm.debt < next.debt && (hasSolution || !arm.needsSolution)) next = arm;
    }
    // An arm that has had to wait does not catch up afterwards.
    for (const arm of this.arms) arm.debt = Math.max(arm.debt, next.debt);
    return next;
  }

  private branchAndBound(length: number): Guide {
    return new Guide(this.context, this.relaxation, this.reliability, length);
  }

  private tree(length: number): Episode {
    return { brancher: this.branchAndBound(length), failures: Infinity };
  }

  /** A dive that is cut short has gained nothing, so it gets a longer turn. */
  private dive(length: number): Episode {
    const { context, relaxation } = this;
    const brancher = new Guide(context, relaxation, diving(relaxation), length + 2 * this.work);
    return { brancher, failures: DIVE_FAILURES };
  }

  private fragment(neighbourhoods: Neighbourhoods, length: number): Episode {
    const relaxed = this.root.values as Float64Array;
    return neighbourhoods.episode(relaxed, this.branchAndBound(length), FRAGMENT_FAILURES);
  }

  /** Under a tight limit, reduced costs fix far more. The limit settles where a turn can just refute it. */
  private probe(length: number): Episode {
    const { store } = this.context.extraction;
    const [cost] = this.context.costs;
    const guide = this.branchAndBound(length);
    this.reach = Math.min(this.reach, Math.floor((store.max(cost) - store.min(cost)) / 2));
    return {
      brancher: withinCost(cost, store.min(cost) + this.reach, guide),
      failures: Infinity,
      ended: (end: EpisodeEnd): void => {
        if (end === 'solution') return;
        this.reach = guide.isLate ? Math.floor(this.reach / 2) : 2 * this.reach + 1;
      },
    };
  }
}
