import type { Tour } from './tour.js';

/** Looks for a tour that is cheap by its cost, or without an objective by its first budget. */
export interface TourHeuristic<Random> {
  /** The successors in the best tour so far, and its cost, which is infinite while there is none. */
  readonly best: Int32Array;
  readonly bestCost: number;
  random: Random;
  /** Searches for about that much work, and returns how much it took. */
  run(work: number): number;
}

/** For the state of an extraction: where a plugin that has heuristics leaves them for one that branches. */
export function tourHeuristics<Random>(): WeakMap<Tour, TourHeuristic<Random>> {
  return new WeakMap();
}
