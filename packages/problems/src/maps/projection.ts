import { type Point, RADIANS } from './metrics.js';
import { cornersOf } from './ways.js';

/** A flat map that is true to scale at the middle latitude, cut open where the places leave room. */
export function flatten(points: readonly Point[]): Point[] {
  const { low, high } = cornersOf(points);
  const narrowing = Math.cos(((low.y + high.y) / 2) * RADIANS);
  const eastwards = points
    .map(({ x }: Point): number => x)
    .sort((a: number, b: number): number => a - b);
  const gaps = eastwards.map(
    (x: number, i: number): number => x - (eastwards[i - 1] ?? eastwards[points.length - 1] - 360),
  );
  const west =
    eastwards[gaps.indexOf(gaps.reduce((a: number, b: number): number => Math.max(a, b)))];
  return points.map(({ x, y }: Point): Point => ({ x: ((x - west + 360) % 360) * narrowing, y }));
}
