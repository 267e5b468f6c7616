/** A sheet of places, in the plane or on the Earth. */
import { InputError } from '../input/input-error.js';
import { type Notation, cellError, readNumbers } from '../input/sheet-numbers.js';
import { type Layout, assignmentsOf, wordsOf } from '../input/headings.js';
import { type Cell, type Sheet, requireOneUnit } from '../input/sheet.js';
import { quote } from '../input/text-reader.js';
import { inDegrees, partsOf } from './degrees.js';
import type { Settings } from '../problem.js';
import { Digits } from '../fleets/fields.js';
import { type Point, greatCircle, scaledMetric, straightLine } from '../maps/metrics.js';
import { flatten } from '../maps/projection.js';
import { MAX_CIRCUIT, MAX_PLACES, waysByMetric } from '../maps/ways.js';
import type { Atlas } from './round-trip.js';
import { NAME_HEADINGS, namesOf } from './names.js';

export type PointKey = 'name' | 'x' | 'y' | 'latitude' | 'longitude' | 'position';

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
    position: [
      ...['position', 'coordinates', 'coords', 'gps', 'wkt', 'geometry', 'geo point'],
      ...['lat lon', 'lat lng', 'lat long', 'latlon', 'latlng', 'latitude longitude'],
      ...['lon lat', 'lng lat', 'long lat', 'lonlat', 'longitude latitude'],
    ],
  },
  suffices: (has: (key: PointKey) => boolean): boolean =>
    (has('x') && has('y')) || (has('latitude') && has('longitude')) || has('position'),
  needs: 'the columns x and y, or latitude and longitude',
  extras: ['name'],
};

export interface PointAtlas extends Atlas {
  /** On the Earth, `x` is the longitude and `y` the latitude. */
  readonly points: readonly Point[];
  readonly metric: 'euclidean' | 'greatCircle';
}

export function atlasOf(sheet: Sheet<PointKey>, settings: Settings): PointAtlas {
  const { axes, isOnEarth } = axesOf(sheet, settings);
  const points = pointsOf(axes, isOnEarth, {
    decimal: settings.decimal,
    separator: sheet.separator,
  });
  const unit = isOnEarth ? undefined : requireOneUnit(axes, sheet.headerLine);
  const length = isOnEarth ? greatCircle : straightLine;
  // Among very many places, the one furthest from the first is near enough to an end of the longest leg.
  const furthest = (from: Point): Point =>
    points.reduce((a: Point, b: Point): Point => (length(from, b) > length(from, a) ? b : a));
  const ends = points.length > MAX_CIRCUIT ? [furthest(points[0])] : points;
  let longest = 0;
  for (const from of ends) for (const to of points) longest = Math.max(longest, length(from, to));
  const digits = new Digits(Math.min(MAX_DECIMALS, DIGITS - Math.ceil(Math.log10(longest))));
  const metric = isOnEarth ? 'greatCircle' : 'euclidean';
  const legs = isOnEarth
    ? 'great circles in km'
    : `straight lines${unit ? ` in ${quote(unit)}` : ''}`;
  return {
    ...{ name: 'Tour', names: namesOf(sheet.columns.name, points.length) },
    notes: [
      ...sheet.notes,
      `legs are ${legs}, rounded to ${Number((1 / digits.scale).toPrecision(1))}`,
    ],
    warnings: [
      ...sheet.warnings,
      ...doubtsOf(sheet, axes, isOnEarth ? undefined : points, settings),
    ],
    ...{ points, metric, places: isOnEarth ? flatten(points) : points },
    ways: waysByMetric(points, scaledMetric(metric, digits.scale, 'nearest')),
    inUnits: digits.inUnits,
    unit: isOnEarth ? ' km' : '',
  };
}

type Axes = readonly (readonly Cell[])[];

/** Across and up. Of several ways to give a place, degrees come first, unless the user has chosen `x`. */
function axesOf(
  { columns }: Sheet<PointKey>,
  { column, decimal }: Settings,
): { axes: Axes; isOnEarth: boolean } {
  const { x, y, latitude, longitude, position = [] } = columns;
  const pair = latitude && longitude && [longitude, latitude];
  if (x && y && (pair === undefined || assignmentsOf(column).has('x')))
    return { axes: [x, y], isOnEarth: false };
  const parts = pair
    ? []
    : position.map((cell: Cell): Cell[] => partsOf(cell, /^(lon|lng)/.test(wordsOf(cell.heading))));
  const angles =
    pair ?? [0, 1].map((axis: number): Cell[] => parts.map((both: Cell[]): Cell => both[axis]));
  const hasComma = angles.flat().some(({ text }: Cell): boolean => /^[-\d]+,\d+$/.test(text));
  const mark = decimal === 'comma' || hasComma ? ',' : '.';
  const axes = angles.map((cells: readonly Cell[], axis: number): Cell[] =>
    cells.map((cell: Cell): Cell => inDegrees(cell, axis === 0 ? 'EW' : 'NS', mark)),
  );
  return { axes, isOnEarth: true };
}

/** `plane` has the points, unless they are on the Earth. */
function doubtsOf(
  { columns: { x, y, position } }: Sheet<PointKey>,
  [across, up]: Axes,
  plane: readonly Point[] | undefined,
  { column }: Settings,
): string[] {
  if (plane === undefined && x && y)
    return [
      `latitude and longitude are used: for a plane, give --column ${quote(`x=${x[0].heading}`)}`,
    ];
  const isOrderOpen = ({ text, heading }: Cell): boolean =>
    !/[NS]/i.test(text) && !/lat/i.test(heading);
  if (plane === undefined)
    return across[0].heading === up[0].heading && position?.some(isOrderOpen)
      ? [
          `${quote(position[0].heading)} is taken for latitude, then longitude: for the other order, head it "lon lat"`,
        ]
      : [];
  const isAngle = (point: Point): boolean => Math.abs(point.x) <= 180 && Math.abs(point.y) <= 180;
  const fine = [...across, ...up].filter(({ text }: Cell): boolean => /[.,]\d{3}/.test(text));
  if (fine.length < plane.length || !plane.every(isAngle) || assignmentsOf(column).has('x'))
    return [];
  const [east, north] = [across[0].heading, up[0].heading];
  return [
    `${quote(east)} and ${quote(north)} look like degrees, but are taken for a plane: for the Earth, give --column ${quote(`longitude=${east}`)} --column ${quote(`latitude=${north}`)}`,
  ];
}

function pointsOf(axes: Axes, isOnEarth: boolean, notation: Notation): Point[] {
  if (axes[0].length > MAX_PLACES) {
    throw new InputError(`the limit is ${MAX_PLACES} points`, axes[0][MAX_PLACES].line);
  }
  const values = readNumbers(axes, { ...notation, areSmall: isOnEarth });
  for (const [axis, limit] of (isOnEarth
    ? [180, 90]
    : [MAX_COORDINATE, MAX_COORDINATE]
  ).entries()) {
    const row = values[axis].findIndex((value: number): boolean => Math.abs(value) > limit);
    if (row >= 0) throw cellError(axes[axis][row], `must be from -${limit} to ${limit}`);
  }
  return values[0].map((x: number, row: number): Point => ({ x, y: values[1][row] }));
}
