/** A sheet of places, in the plane or on the Earth. */
import { InputError } from '../input/input-error.js';
import { cellError, readNumbers } from '../input/sheet-numbers.js';
import { type Cell, type Layout, type Sheet, requireOneUnit } from '../input/sheet.js';
import type { Settings } from '../problem.js';
import { Digits } from '../fleets/fields.js';
import { type Point, greatCircle, scaledMetric, straightLine } from '../maps/metrics.js';
import { flatten } from '../maps/projection.js';
import { MAX_CIRCUIT, MAX_PLACES, waysByMetric } from '../maps/ways.js';
import type { Atlas } from './round-trip.js';
import { NAME_HEADINGS, namesOf } from './names.js';

export type PointKey = 'name' | 'x' | 'y' | 'latitude' | 'longitude';

/** Legs are rounded so that the longest has this many digits. A good tour then fits in a variable. */
const DIGITS = 6;
const MAX_DECIMALS = 15;
const MAX_COORDINATE = 1e15;

export const POINTS: Layout<PointKey> = {
  headings: {
    name: [...NAME_HEADINGS, 'city', 'town', 'place', 'location', 'stop', 'point', 'customer'],
    x: ['x', 'x coordinate', 'x coord', 'easting'],
    y: ['y', 'y coordinate', 'y coord', 'northing'],
    latitude: ['latitude', 'lat'],
    longitude: ['longitude', 'lon', 'lng', 'long'],
  },
  suffices: (has: (key: PointKey) => boolean): boolean =>
    (has('x') && has('y')) || (has('latitude') && has('longitude')),
  needs: 'the columns x and y, or latitude and longitude',
};

export interface PointAtlas extends Atlas {
  /** On the Earth, `x` is the longitude and `y` the latitude. */
  readonly points: readonly Point[];
  readonly metric: 'euclidean' | 'greatCircle';
}

export function atlasOf(sheet: Sheet<PointKey>, settings: Settings): PointAtlas {
  const { name, latitude, longitude } = sheet.columns;
  const isOnEarth = latitude !== undefined && longitude !== undefined;
  const points = pointsOf(sheet, isOnEarth, settings);
  const length = isOnEarth ? greatCircle : straightLine;
  // Among very many places, the one furthest from the first is near enough to an end of the longest leg.
  const furthest = (from: Point): Point =>
    points.reduce((a: Point, b: Point): Point => (length(from, b) > length(from, a) ? b : a));
  const ends = points.length > MAX_CIRCUIT ? [furthest(points[0])] : points;
  let longest = 0;
  for (const from of ends) for (const to of points) longest = Math.max(longest, length(from, to));
  const digits = new Digits(Math.min(MAX_DECIMALS, DIGITS - Math.ceil(Math.log10(longest))));
  const metric = isOnEarth ? 'greatCircle' : 'euclidean';
  return {
    ...{ name: 'Tour', names: namesOf(name, points.length), warnings: sheet.warnings },
    ...{ points, metric, places: isOnEarth ? flatten(points) : points },
    ways: waysByMetric(points, scaledMetric(metric, digits.scale, 'nearest')),
    inUnits: digits.inUnits,
    unit: isOnEarth ? ' km' : '',
  };
}

function pointsOf(
  { columns, separator, headerLine }: Sheet<PointKey>,
  isOnEarth: boolean,
  { decimal }: Settings,
): Point[] {
  const { x, y, latitude, longitude } = columns;
  if (isOnEarth && x !== undefined && y !== undefined) {
    throw new InputError('there are both x, y and latitude, longitude: keep one pair', headerLine);
  }
  const axes = (isOnEarth ? [longitude, latitude] : [x, y]) as (readonly Cell[])[];
  if (!isOnEarth) requireOneUnit(axes, headerLine);
  if (axes[0].length > MAX_PLACES) {
    throw new InputError(`the limit is ${MAX_PLACES} points`, axes[0][MAX_PLACES].line);
  }
  const values = readNumbers(axes, { decimal, separator, areSmall: isOnEarth });
  for (const [axis, limit] of (isOnEarth
    ? [180, 90]
    : [MAX_COORDINATE, MAX_COORDINATE]
  ).entries()) {
    const row = values[axis].findIndex((value: number): boolean => Math.abs(value) > limit);
    if (row >= 0) throw cellError(axes[axis][row], `must be from -${limit} to ${limit}`);
  }
  return values[0].map((x: number, row: number): Point => ({ x, y: values[1][row] }));
}
