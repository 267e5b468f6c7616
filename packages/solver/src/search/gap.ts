import type { SolveOptions } from './options.js';

/**
 * Whether the options are content with an objective this far from its bound. No distance at all does
 * not count, since the search then has its proof at hand, or later objectives to improve.
 */
export function isWithinGap(
  { absoluteGap = 0, relativeGap = 0 }: SolveOptions,
  objective: number = NaN,
  bound: number = NaN,
): boolean {
  const gap = Math.abs(objective - bound);
  return gap > 0 && (gap <= absoluteGap || gap <= relativeGap * Math.abs(objective));
}
