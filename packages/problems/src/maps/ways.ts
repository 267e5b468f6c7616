import type { Matrix, Place, TravelOptions } from '@tutti-cp/all';
import type { Metric, Point } from './metrics.js';

/** The most places of a file, and of one that lists all their distances. */
export const MAX_PLACES: number = 50_000;
export const MAX_MATRIX: number = 4096;
/** A tour up to this size is a `circuit`, which has a literal for each pair of nodes. A larger one is a `routing`. */
export const MAX_CIRCUIT: number = 2048;

/** The distances between the places of a file, which count from 0. */
export interface Ways {
  readonly count: number;
  /** No distance is greater. */
  readonly longest: number;
  between(from: number, to: number): number;
  /** All of them, which for a metric takes time and space in the square of the places. */
  matrix(): Matrix;
  /** For `routing`. */
  readonly travel: TravelOptions;
  at(place: number): Place;
}

export function waysByMatrix(distances: Matrix): Ways {
  const larger = (a: number, b: number): number => Math.max(a, b);
  return {
    count: distances.length,
    longest: distances.reduce(
      (most: number, row: readonly number[]): number => row.reduce(larger, most),
      0,
    ),
    between: (from: number, to: number): number => distances[from][to],
    matrix: (): Matrix => distances,
    travel: { distances },
    at: (place: number): Place => place,
  };
}

export function waysByMetric(points: readonly Point[], { measure, travel, placeOf }: Metric): Ways {
  const between = (from: number, to: number): number =>
    from === to ? 0 : measure(points[from], points[to]);
  const { low, high } = cornersOf(points);
  const isOnEarth = travel.metric === 'greatCircle';
  return {
    count: points.length,
    longest: isOnEarth
      ? Math.ceil(HALF_EQUATOR_KILOMETRES * (travel.scale ?? 1))
      : measure(low, high),
    between,
    matrix: (): Matrix =>
      points.map((_: Point, from: number): number[] =>
        points.map((_: Point, to: number): number => between(from, to)),
      ),
    travel,
    at: (place: number): Place => placeOf?.(points[place]) ?? [points[place].x, points[place].y],
  };
}

const HALF_EQUATOR_KILOMETRES = 20_016;

export function cornersOf(points: readonly Point[]): { low: Point; high: Point } {
  const corner = (pick: typeof Math.min): Point =>
    points.reduce((a: Point, b: Point): Point => ({ x: pick(a.x, b.x), y: pick(a.y, b.y) }));
  return { low: corner(Math.min), high: corner(Math.max) };
}
