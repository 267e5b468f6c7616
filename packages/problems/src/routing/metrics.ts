/** The distance functions of TSPLIB, rounded as it defines them (Reinelt, TSPLIB 95). */

export interface Point {
  readonly x: number;
  readonly y: number;
}

export type Metric = (from: Point, to: Point) => number;

/** TSPLIB's own values. The published optima depend on them. */
const PI = 3.141592;
const EARTH_RADIUS = 6378.388;

function squared(from: Point, to: Point): number {
  return (from.x - to.x) ** 2 + (from.y - to.y) ** 2;
}

/** Converts from degrees with minutes after the point. */
export function degrees(coordinate: number): number {
  const whole = Math.trunc(coordinate);
  return whole + (5 * (coordinate - whole)) / 3;
}

function radians(coordinate: number): number {
  return (PI * degrees(coordinate)) / 180;
}

/** Here `x` is the latitude and `y` the longitude. */
function geographical(from: Point, to: Point): number {
  const across = Math.cos(radians(from.y) - radians(to.y));
  const apart = Math.cos(radians(from.x) - radians(to.x));
  const together = Math.cos(radians(from.x) + radians(to.x));
  const cosine = 0.5 * ((1 + across) * apart - (1 - across) * together);
  return Math.trunc(EARTH_RADIUS * Math.acos(Math.max(-1, Math.min(1, cosine))) + 1);
}

export const METRICS: ReadonlyMap<string, Metric> = new Map<string, Metric>([
  ['EUC_2D', (from: Point, to: Point): number => Math.round(Math.sqrt(squared(from, to)))],
  ['CEIL_2D', (from: Point, to: Point): number => Math.ceil(Math.sqrt(squared(from, to)))],
  ['ATT', (from: Point, to: Point): number => Math.ceil(Math.sqrt(squared(from, to) / 10))],
  ['GEO', geographical],
]);
