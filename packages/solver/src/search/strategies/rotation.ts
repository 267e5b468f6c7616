import type { Engine } from '../../engine/engine.js';
import { Constant, type Variable } from '../../engine/literal.js';
import type { Episode, EpisodeEnd, Episodes } from '../method.js';
import type { MethodStatistics } from '../result.js';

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
/** The work after which a turn is cut short for the sake of a heuristic. It doubles each time. */
const FIRST_ALLOWANCE = { optimising: 500_000, satisfying: 10_000_000 } as const;

export interface Method {
  readonly name: string;
  readonly episodes: Episodes;
  /** A share that it has as things stand, if it is not to earn one. With 0 it waits. */
  share(): number | undefined;
  /** The share that it earns if it has a credit of 1 and has had all the work so far. */
  readonly trust: number;
}

interface Player extends Method {
  /** The work that it has had, each part divided by its share at the time. */
  debt: number;
  work: number;
  credit: number;
  allowance: number;
  readonly tally: { -readonly [Key in keyof MethodStatistics]: MethodStatistics[Key] };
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
  /** The time and the work up to which the tallies go. */
  private talliedAt: number = 0;
  private talliedWork: number = 0;

  /** With no objective, `cost` is a constant. The first method never waits. */
  constructor(engine: Engine, cost: Variable, methods: readonly Method[], hasHeuristics: boolean) {
    this.engine = engine;
    this.cost = cost;
    const allowance = FIRST_ALLOWANCE[cost === Constant.Zero ? 'satisfying' : 'optimising'];
    this.players = methods.map((method: Method): Player => ({
      ...method,
      debt: 0,
      work: 0,
      credit: FIRST_CREDIT,
      allowance: hasHeuristics && methods.length > 1 ? allowance : Infinity,
      tally: { name: method.name, seconds: 0, work: 0, solutions: 0, bounds: 0 },
    }));
  }

  get statistics(): MethodStatistics[] {
    return this.players
      .filter(({ tally }: Player): boolean => tally.work > 0)
      .map(({ tally }: Player): MethodStatistics => ({ ...tally }));
  }

  /** The episode of the method that is furthest behind, or nothing if that one passes. */
  next(): Episode | undefined {
    this.settleCredit();
    let player = this.players[0];
    for (const other of this.players) {
      if (other.share() === 0) other.debt = Math.max(other.debt, this.players[0].debt);
      else if (other.debt < player.debt) player = other;
    }
    if (player !== this.last) this.tally();
    this.current = this.last = player;
    this.startedAt = this.engine.clock.work;
    const episode = player.episodes();
    this.claim = episode?.share ?? 0;
    if (episode === undefined) this.ended('abandoned', PASS_COST);
    return episode;
  }

  /** Whether the episode is to end although it has failures left. */
  isOverdue(): boolean {
    const { current } = this;
    return current !== undefined && this.engine.clock.work - this.startedAt > current.allowance;
  }

  ended(end: EpisodeEnd, extraWork: number = 0): void {
    const player = this.current;
    if (player === undefined) return;
    const work = this.engine.clock.work - this.startedAt + extraWork + 1;
    if (work > player.allowance) player.allowance *= 2;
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

  /** A solution has turned up in the latest turn. No episode ends with one that `isOffered`. */
  found(isOffered: boolean): void {
    const player = this.last ?? this.players[0];
    // What a method was charged while it had to wait for a solution says nothing of its worth.
    if (this.players.every(({ tally }: Player): boolean => tally.solutions === 0))
      for (const each of this.players) each.debt = Math.min(each.debt, this.players[0].debt);
    player.tally.solutions++;
    if (isOffered) player.credit += SOLUTION_CREDIT;
  }

  /** Books the time and work since the last call to the latest turn; unless the search has been idle. */
  tally(wasIdle: boolean = false): void {
    const { tally } = this.last ?? this.players[0];
    const [now, { work }] = [performance.now(), this.engine.clock];
    if (!wasIdle) {
      tally.seconds += (now - this.talliedAt) / 1000;
      tally.work += work - this.talliedWork;
    }
    this.talliedAt = now;
    this.talliedWork = work;
  }

  private settleCredit(): void {
    const { store } = this.engine;
    const min = store.min(this.cost);
    const max = store.max(this.cost);
    if (this.last !== undefined && this.max > this.min) {
      const closed = Math.max(0, this.max - this.min - (max - min));
      this.last.credit += closed / (this.max - this.min + 1);
      if (min > this.min) this.last.tally.bounds++;
    }
    this.min = min;
    this.max = max;
  }

  private shareOf({ share, trust, credit, work }: Player): number {
    const total = this.players.reduce((sum: number, each: Player): number => sum + each.work, 0);
    return (
      share() ||
      Math.max(this.claim, MIN_SHARE, Math.min(MAX_SHARE, (trust * credit * total) / work))
    );
  }
}
