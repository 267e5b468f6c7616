import type { Engine } from '../../engine/engine.js';
import type { Variable } from '../../engine/literal.js';
import type { Episode, EpisodeEnd, Episodes } from '../method.js';

/** The least and the greatest share of the work that a method earns, against 1 for the first. */
const MIN_SHARE = 0.04;
const MAX_SHARE = 4;
/** The credit that a method starts with, and what a solution earns besides the gap it closes. */
const FIRST_CREDIT = 0.2;
const SOLUTION_CREDIT = 0.1;
/** What is left of past credit and work each time the work has doubled, from `FIRST_EPOCH` on. */
const FADING = 0.5;
const FIRST_EPOCH = 100_000;
/** What a turn costs that is passed, so that its method is not asked again at once. */
const PASS_COST = 2000;

export interface Method {
  readonly episodes: Episodes;
  /** A fixed share, if it is not to earn one. */
  readonly share: number | undefined;
  /** The share that it earns if it has a credit of 1 and has had all the work so far. */
  readonly trust: number;
}

interface Player extends Method {
  /** The work that it has had, each part divided by its share at the time. */
  debt: number;
  work: number;
  credit: number;
}

/**
 * Shares the work among search methods. A method earns credit by closing the gap between the cost's
 * bounds, from either side, and its share is its credit over its part of the work so far.
 */
export class Rotation {
  private readonly engine: Engine;
  private readonly cost: Variable;
  private readonly players: readonly Player[];
  private current: Player | undefined = undefined;
  /** The player whose effect on the bounds is not known yet, and what they were before. */
  private last: Player | undefined = undefined;
  private min: number = 0;
  private max: number = 0;
  /** The least share that the current episode asks for. */
  private claim: number = 0;
  private startedAt: number = 0;
  private work: number = 0;
  private epoch: number = FIRST_EPOCH;

  /** With no objective, `cost` is a constant. */
  constructor(engine: Engine, cost: Variable, methods: readonly Method[]) {
    this.engine = engine;
    this.cost = cost;
    this.players = methods
      .filter(({ share }: Method): boolean => share !== 0)
      .map((method: Method): Player => ({ ...method, debt: 0, work: 0, credit: FIRST_CREDIT }));
  }

  /** The episode of the method that is furthest behind, or nothing if that one passes. */
  next(): Episode | undefined {
    this.settleCredit();
    let player = this.players[0];
    for (const other of this.players) if (other.debt < player.debt) player = other;
    this.current = this.last = player;
    this.startedAt = this.engine.clock.work;
    const episode = player.episodes();
    this.claim = episode?.share ?? 0;
    if (episode === undefined) this.ended('abandoned', PASS_COST);
    return episode;
  }

  ended(end: EpisodeEnd, extraWork: number = 0): void {
    const player = this.current;
    if (player === undefined) return;
    const work = this.engine.clock.work - this.startedAt + extraWork + 1;
    player.work += work;
    player.debt += work / this.shareOf(player);
    if (end === 'solution') player.credit += SOLUTION_CREDIT;
    this.current = undefined;
    if ((this.work += work) < this.epoch) return;
    this.epoch *= 2;
    for (const each of this.players) {
      each.credit *= FADING;
      each.work *= FADING;
    }
  }

  private settleCredit(): void {
    const { store } = this.engine;
    const min = store.min(this.cost);
    const max = store.max(this.cost);
    if (this.last !== undefined && this.max > this.min) {
      const closed = Math.max(0, this.max - this.min - (max - min));
      this.last.credit += closed / (this.max - this.min + 1);
    }
    this.min = min;
    this.max = max;
  }

  private shareOf({ share, trust, credit, work }: Player): number {
    if (share !== undefined) return share;
    const total = this.players.reduce((sum: number, each: Player): number => sum + each.work, 0);
    return Math.max(this.claim, MIN_SHARE, Math.min(MAX_SHARE, (trust * credit * total) / work));
  }
}
