/** A sheet of places, in the plane or on the Earth. */
import { InputError } from '../input/input-error.js';
import { cellError, readNumbers } from '../input/sheet-numbers.js';
import { type Cell, type Layout, readSheet, requireOneUnit } from '../input/sheet.js';
import type { Settings } from '../problem.js';
import type { Metric, Point } from '../routing/metrics.js';
import { MAX_NODES } from '../routing/tsplib-file.js';
import { NAME_HEADINGS, namesOf } from './names.js';

type Key = 'name' | 'x' | 'y' | 'latitude' | 'longitude';

const EARTH_RADIUS_KILOMETRES = 6371.0088;
const RADIANS = Math.PI / 180;
const MAX_COORDINATE = 1e15;

export const POINTS: Layout<Key> = {
  headings: {
    name: [...NAME_HEADINGS, 'city', 'town', 'place', 'location', 'stop', 'point', 'customer'],
    x: ['x', 'x coordinate', 'x coord', 'easting'],
    y: ['y', 'y coordinate', 'y coord', 'northing'],
    latitude: ['latitude', 'lat'],
    longitude: ['longitude', 'lon', 'lng', 'long'],
  },
  suffices: (has: (key: Key) => boolean): boolean =>
    (has('x') && has('y')) || (has('latitude') && has('longitude')),
  needs: 'the columns x and y, or latitude and longitude',
};

export interface Places {
  readonly names: readonly string[];
  /** On the Earth, `x` is the longitude and `y` the latitude. */
  readonly points: readonly Point[];
  readonly isOnEarth: boolean;
  readonly warnings: readonly string[];
}

export function readPlaces(text: string, { decimal }: Settings): Places {
  const { columns, separator, headerLine, warnings } = readSheet(text, POINTS);
  const { name, x, y, latitude, longitude } = columns;
  const isOnEarth = latitude !== undefined && longitude !== undefined;
  if (isOnEarth && x !== undefined && y !== undefined) {
    throw new InputError('there are both x, y and latitude, longitude: keep one pair', headerLine);
  }
  const axes = (isOnEarth ? [longitude, latitude] : [x, y]) as (readonly Cell[])[];
  if (!isOnEarth) requireOneUnit(axes, headerLine);
  if (axes[0].length > MAX_NODES) {
    throw new InputError(`the limit is ${MAX_NODES} points`, axes[0][MAX_NODES].line);
  }
  const values = readNumbers(axes, { decimal, separator, areSmall: isOnEarth });
  for (const [axis, limit] of (isOnEarth
    ? [180, 90]
    : [MAX_COORDINATE, MAX_COORDINATE]
  ).entries()) {
    const row = values[axis].findIndex((value: number): boolean => Math.abs(value) > limit);
    if (row >= 0) throw cellError(axes[axis][row], `must be from -${limit} to ${limit}`);
  }
  const points = values[0].map((x: number, row: number): Point => ({ x, y: values[1][row] }));
  return { names: namesOf(name, points.length), points, isOnEarth, warnings };
}

export const straightLine: Metric = (from: Point, to: Point): number =>
  Math.hypot(from.x - to.x, from.y - to.y);

/** In kilometres, by the haversine formula. */
export const greatCircle: Metric = (from: Point, to: Point): number => {
  const haversine = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;
  const narrowing = Math.cos(from.y * RADIANS) * Math.cos(to.y * RADIANS);
  const square = haversine(from.y - to.y) + narrowing * haversine(from.x - to.x);
  return 2 * EARTH_RADIUS_KILOMETRES * Math.asin(Math.min(1, Math.sqrt(square)));
};

/** A flat map that is true to scale at the middle latitude, cut open where the places leave room. */
export function flatten(points: readonly Point[]): Point[] {
  const latitudes = points.map(({ y }: Point): number => y);
  const narrowing = Math.cos(((Math.min(...latitudes) + Math.max(...latitudes)) / 2) * RADIANS);
  const eastwards = points
    .map(({ x }: Point): number => x)
    .sort((a: number, b: number): number => a - b);
  const gaps = eastwards.map(
    (x: number, i: number): number => x - (eastwards[i - 1] ?? eastwards[points.length - 1] - 360),
  );
  const west = eastwards[gaps.indexOf(Math.max(...gaps))];
  return points.map(({ x, y }: Point): Point => ({ x: ((x - west + 360) % 360) * narrowing, y }));
}
