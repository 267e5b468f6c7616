/** Distances between points as files define them, and the same in the terms of `routing`. */
import type { TravelOptions } from '@tutti-cp/all';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Metric {
  /** A whole number. */
  measure(from: Point, to: Point): number;
  /** What gives the same, on the coordinates that `placeOf` gives; without that, on `x` and `y`. */
  readonly travel: TravelOptions;
  placeOf?(point: Point): readonly [number, number];
}

type Rounding = NonNullable<TravelOptions['rounding']>;

/** A length that is whole but for the error of doubles counts as whole. */
const ROUNDINGS = {
  nearest: Math.round,
  down: (length: number): number => Math.floor(length + 1e-9),
  up: (length: number): number => Math.ceil(length - 1e-9) + 0,
} as const;
const EARTH_RADIUS_KILOMETRES = 6371.0088;
export const RADIANS: number = Math.PI / 180;
/** TSPLIB's own values. The published optima depend on them. */
const TSPLIB = { pi: 3.141592, radius: 6378.388 } as const;

export function straightLine(from: Point, to: Point): number {
  return Math.sqrt((from.x - to.x) ** 2 + (from.y - to.y) ** 2);
}

/** In kilometres, by the haversine formula, where `x` is the longitude and `y` the latitude. */
export function greatCircle(from: Point, to: Point): number {
  const haversine = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;
  const narrowing = Math.cos(from.y * RADIANS) * Math.cos(to.y * RADIANS);
  const square = haversine(from.y - to.y) + narrowing * haversine(from.x - to.x);
  return 2 * EARTH_RADIUS_KILOMETRES * Math.asin(Math.min(1, Math.sqrt(square)));
}

export function scaledMetric(
  metric: 'euclidean' | 'greatCircle',
  scale: number,
  rounding: Rounding,
): Metric {
  const [length, round] = [
    metric === 'euclidean' ? straightLine : greatCircle,
    ROUNDINGS[rounding],
  ];
  return {
    measure: (from: Point, to: Point): number => round(scale * length(from, to)),
    travel: { metric, scale, rounding },
  };
}

/** Converts from degrees with minutes after the point. */
export function degrees(coordinate: number): number {
  const whole = Math.trunc(coordinate);
  return whole + (5 * (coordinate - whole)) / 3;
}

function radians(coordinate: number): number {
  return (TSPLIB.pi * degrees(coordinate)) / 180;
}

/** Here `x` is the latitude and `y` the longitude. */
const geographical: Metric = {
  measure(from: Point, to: Point): number {
    const across = Math.cos(radians(from.y) - radians(to.y));
    const apart = Math.cos(radians(from.x) - radians(to.x));
    const together = Math.cos(radians(from.x) + radians(to.x));
    const cosine = 0.5 * ((1 + across) * apart - (1 - across) * together);
    return Math.trunc(TSPLIB.radius * Math.acos(Math.max(-1, Math.min(1, cosine))) + 1);
  },
  travel: { metric: 'greatCircle', scale: TSPLIB.radius / EARTH_RADIUS_KILOMETRES, rounding: 'up' },
  placeOf: ({ x, y }: Point): [number, number] => [radians(y) / RADIANS, radians(x) / RADIANS],
};

/** By the names of Reinelt's TSPLIB 95. */
export const METRICS: ReadonlyMap<string, Metric> = new Map<string, Metric>([
  ['EUC_2D', scaledMetric('euclidean', 1, 'nearest')],
  ['CEIL_2D', scaledMetric('euclidean', 1, 'up')],
  ['ATT', scaledMetric('euclidean', Math.sqrt(0.1), 'up')],
  ['GEO', geographical],
]);
