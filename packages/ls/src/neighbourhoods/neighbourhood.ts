import type { SolutionDelta } from '../evaluation/delta.js';
import type { WorkingSolution } from '../evaluation/working-solution.js';

/** The moves from a solution, by number. */
export abstract class Neighbourhood {
  /** Begins a scan, and returns the number of neighbours. Called again, it must offer the same. */
  abstract start(solution: WorkingSolution): number;

  /** Writes a neighbour into the empty delta. Returns false if that number is no move just now. */
  abstract define(index: number, delta: SolutionDelta): boolean;

  /**
   * Passes over neighbours that surely change the cost by more than `limit`, without making their
   * deltas. Returns the next number that is worth defining, from `index` on, or else the size.
   */
  skip(index: number, _limit: number): number {
    return index;
  }

  /** The move of that number is taken. The old solution is still stored. */
  notify(_index: number): void {}

  /** Forgets what earlier moves have left behind. */
  reset(): void {}
}
