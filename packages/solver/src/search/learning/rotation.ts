import type { Clock } from '../../engine/clock.js';
import type { Episode, EpisodeEnd, Episodes } from '../method.js';

/** The least share of the work that a method gets, against 1 for the first. */
const MIN_SHARE = 0.1;
const MAX_SHARE = 4;
/** What a turn costs that is passed, so that its method is not asked again at once. */
const PASS_COST = 2000;

interface Player {
  readonly episodes: Episodes;
  /** The work it has had, each part divided by its share at the time. */
  debt: number;
  /** The work it has had since it last found a solution, and before. */
  barren: number;
  fruitful: number;
}

/**
 * Shares the work among search methods. The first keeps a fixed share; each other's falls as it goes
 * on without finding a solution.
 */
export class Rotation {
  private readonly clock: Clock;
  private readonly players: readonly Player[];
  private current: Player | undefined = undefined;
  private startedAt: number = 0;

  constructor(clock: Clock, methods: readonly Episodes[]) {
    this.clock = clock;
    this.players = methods.map((episodes: Episodes): Player => ({
      episodes,
      debt: 0,
      barren: 0,
      fruitful: 0,
    }));
  }

  /** The episode of the method that is furthest behind, or nothing if that one passes. */
  next(): Episode | undefined {
    let player = this.players[0];
    for (const other of this.players) if (other.debt < player.debt) player = other;
    this.current = player;
    this.startedAt = this.clock.work;
    const episode = player.episodes();
    if (episode === undefined) {
      this.clock.tick(PASS_COST);
      this.ended('abandoned');
    }
    return episode;
  }

  ended(end: EpisodeEnd): void {
    const player = this.current;
    if (player === undefined) return;
    const work = this.clock.work - this.startedAt + 1;
    player.debt += work / (player === this.players[0] ? 1 : shareOf(player));
    player.barren += work;
    if (end === 'solution') {
      player.fruitful += player.barren;
      player.barren = 0;
    }
    this.current = undefined;
  }
}

function shareOf({ barren, fruitful }: Player): number {
  return Math.max(MIN_SHARE, Math.min(MAX_SHARE, (fruitful + 100 * PASS_COST) / (barren + 1)));
}
