/** Reads the file layout of TSPLIB, which OPLib and CVRPLIB extend. */
import { MAX_VALUE } from '@tutti-cp/all';
import { InputError } from '../input/input-error.js';
import { TextReader, quote } from '../input/text-reader.js';
import { type Digits, type Window, toAmount } from '../fleets/fields.js';
import { METRICS, type Point, degrees, scaledMetric } from '../maps/metrics.js';
import {
  MAX_CIRCUIT,
  MAX_MATRIX,
  MAX_PLACES,
  type Ways,
  waysByMatrix,
  waysByMetric,
} from '../maps/ways.js';
import type { Account, Settings } from '../problem.js';
import { exactDigits, roundingOf } from './rounding.js';
import {
  LAYOUTS,
  readAmounts,
  readDepots,
  readHomes,
  readServices,
  readWindows,
  readFixedEdges,
  readMatrix,
  readPoints,
} from './sections.js';

const COMMON_KEYWORDS = [
  ...['NAME', 'COMMENT', 'TYPE', 'DIMENSION', 'EDGE_WEIGHT_TYPE', 'EDGE_WEIGHT_FORMAT'],
  ...['NODE_COORD_TYPE', 'DISPLAY_DATA_TYPE'],
  ...['NODE_COORD_SECTION', 'EDGE_WEIGHT_SECTION', 'DISPLAY_DATA_SECTION'],
];

/** What sets one kind of file apart. */
export interface Dialect {
  /** The values of `TYPE`. */
  readonly types: readonly string[];
  /** Its keywords beyond the common ones. Any other is refused, as it may change the problem. */
  readonly keywords: readonly string[];
}

/** The parts of a file, as far as it has them. */
export interface Parts {
  name?: string;
  type?: string;
  size?: number;
  metric?: string;
  layout?: string;
  matrix?: number[][];
  points?: Point[];
  display?: Point[];
  /** The demands or the scores. */
  amounts?: number[];
  /** The capacity, or the limit on the length. */
  limit?: number;
  vehicles?: number;
  depots?: number[];
  /** The depot of each vehicle. */
  homes?: number[];
  windows?: Window[];
  /** The service time of each node, or of all. */
  services?: number[];
  service?: number;
  /** The most that a route may take: in travel and service, and with waiting too. */
  maxLength?: number;
  maxDuration?: number;
  fixedEdges?: [number, number][];
}

export interface TsplibFile extends Readonly<Parts>, Account {
  /** With `exactDistances`, what `ways` counts in. */
  readonly digits: Digits | undefined;
  readonly name: string;
  readonly size: number;
  readonly ways: Ways;
  /** Where to draw the nodes, with `y` upwards. */
  readonly places: readonly Point[] | undefined;
}

export function speaks(text: string, { types }: Dialect): boolean {
  return types.includes(/^[ \t]*TYPE[ \t:]+(\w+)/im.exec(text)?.[1].toUpperCase() ?? '');
}

export function required<Part>(part: Part | undefined, keyword: string): Part {
  if (part === undefined) throw new InputError(`the file has no ${keyword}`);
  return part;
}

export function readTsplibFile(
  text: string,
  dialect: Dialect,
  { exactDistances }: Settings = {},
): TsplibFile {
  const reader = new TextReader(text);
  const parts: Parts = {};
  const seen = new Set<string>();
  while (!reader.atEnd) {
    const line = reader.restOfLine('a keyword');
    const [, word, value] = /^([A-Z_]+)\b\s*:?\s*(.*)$/is.exec(line) ?? [];
    if (word === undefined) throw reader.error(`expected a keyword, but found ${quote(line)}`);
    const keyword = word.toUpperCase();
    if (keyword === 'EOF') break;
    if (!COMMON_KEYWORDS.includes(keyword) && !dialect.keywords.includes(keyword)) {
      throw reader.error(`${quote(keyword)} is not supported in a ${dialect.types[0]} file`);
    }
    if (seen.has(keyword) && keyword !== 'COMMENT') throw reader.error(`${keyword} comes twice`);
    seen.add(keyword);
    if (!keyword.endsWith('_SECTION')) readEntry(reader, parts, keyword, value, dialect);
    else if (value === '') readSection(reader, parts, keyword);
    else throw reader.error(`the data of ${keyword} must start on the next line`);
  }
  reader.expectEnd();
  if (exactDistances && parts.metric !== 'EUC_2D')
    throw new InputError('--exact-distances applies only to EUC_2D');
  const size = required(parts.size, 'DIMENSION');
  const ways = waysOf(parts);
  const digits = exactDistances ? exactDigits(ways) : undefined;
  return {
    ...parts,
    ...roundingOf(parts, digits, dialect.types[0] !== 'OP'),
    digits,
    name: parts.name ?? '',
    size,
    ways: digits
      ? waysByMetric(parts.points as Point[], scaledMetric('euclidean', digits.scale, 'nearest'))
      : ways,
    places: placesOf(parts),
  };
}

function readEntry(
  reader: TextReader,
  parts: Parts,
  keyword: string,
  value: string,
  dialect: Dialect,
): void {
  const oneOf = (choices: readonly string[]): string => {
    const [choice] = value.toUpperCase().split(/\s/);
    if (choices.includes(choice)) return choice;
    throw reader.error(`${keyword} must be one of ${choices.join(', ')}, but is ${quote(value)}`);
  };
  if (keyword === 'NAME') parts.name = value;
  if (keyword === 'TYPE') parts.type = oneOf(dialect.types);
  if (keyword === 'DIMENSION') parts.size = reader.toInteger(value, keyword, 1, MAX_PLACES);
  if (keyword === 'VEHICLES') parts.vehicles = reader.toInteger(value, keyword, 1);
  if (keyword === 'DISTANCE') parts.maxLength = toAmount(reader, value, keyword);
  if (keyword === 'SERVICE_TIME') parts.service = toAmount(reader, value, keyword);
  if (keyword === 'VEHICLES_MAX_DURATION') parts.maxDuration = toAmount(reader, value, keyword);
  if (keyword === 'EDGE_WEIGHT_TYPE') parts.metric = oneOf(['EXPLICIT', ...METRICS.keys()]);
  if (keyword === 'EDGE_WEIGHT_FORMAT') parts.layout = oneOf(['FUNCTION', ...LAYOUTS.keys()]);
  if (keyword === 'CAPACITY' || keyword === 'COST_LIMIT') {
    parts.limit = reader.toInteger(value, keyword, 0, MAX_VALUE);
  }
}

function readSection(reader: TextReader, parts: Parts, keyword: string): void {
  const { size } = parts;
  if (size === undefined) throw reader.error(`DIMENSION must come before ${keyword}`);
  if (keyword === 'NODE_COORD_SECTION') parts.points = readPoints(reader, size);
  if (keyword === 'DISPLAY_DATA_SECTION') parts.display = readPoints(reader, size);
  if (keyword === 'DEMAND_SECTION') parts.amounts = readAmounts(reader, size, 'a demand');
  if (keyword === 'NODE_SCORE_SECTION') parts.amounts = readAmounts(reader, size, 'a score');
  if (keyword === 'DEPOT_SECTION') parts.depots = readDepots(reader, size);
  if (keyword === 'TIME_WINDOW_SECTION') parts.windows = readWindows(reader, size);
  if (keyword === 'SERVICE_TIME_SECTION') parts.services = readServices(reader, size);
  if (keyword === 'VEHICLES_DEPOT_SECTION') {
    if ((parts.vehicles ?? Infinity) > MAX_PLACES)
      throw reader.error(`VEHICLES, at most ${MAX_PLACES}, must come before ${keyword}`);
    parts.homes = readHomes(reader, parts.vehicles as number, size);
  }
  if (keyword === 'FIXED_EDGES_SECTION') parts.fixedEdges = readFixedEdges(reader, size);
  if (keyword !== 'EDGE_WEIGHT_SECTION') return;
  const layout = LAYOUTS.get(parts.layout ?? '');
  if (layout === undefined) {
    throw reader.error(`an EDGE_WEIGHT_FORMAT that names a layout must come before ${keyword}`);
  }
  if (size > MAX_MATRIX) throw reader.error(`the limit for a matrix is ${MAX_MATRIX} nodes`);
  parts.matrix = readMatrix(reader, size, layout);
}

function waysOf(parts: Parts): Ways {
  const name = required(parts.metric, 'EDGE_WEIGHT_TYPE');
  const metric = METRICS.get(name);
  if (metric === undefined) return waysByMatrix(required(parts.matrix, 'EDGE_WEIGHT_SECTION'));
  const points = required(parts.points, 'NODE_COORD_SECTION');
  // GEO puts two nodes at one place 1 apart, which no metric of `routing` does.
  const seen = new Set<string>();
  const isTwin = ({ x, y }: Point): boolean => seen.size === seen.add(`${x} ${y}`).size;
  const ways = waysByMetric(points, metric);
  if (name === 'GEO' && points.some(isTwin)) {
    if (ways.count <= MAX_MATRIX) return waysByMatrix(ways.matrix());
    throw new InputError(
      `with more than ${MAX_MATRIX} nodes, no two may have the same place in GEO`,
    );
  }
  if (ways.longest <= MAX_VALUE) return ways;
  // Two corners of the box around them are too far apart. Nodes may not be, but a `routing` goes by the box.
  for (let from = 0; from < ways.count && ways.count <= MAX_CIRCUIT; from++) {
    const far = points.findIndex(
      (_: Point, to: number): boolean => !(ways.between(from, to) <= MAX_VALUE),
    );
    if (far >= 0)
      throw new InputError(`nodes ${from + 1} and ${far + 1} are more than ${MAX_VALUE} apart`);
  }
  if (ways.count <= MAX_CIRCUIT) return waysByMatrix(ways.matrix());
  throw new InputError(`the nodes spread over more than ${MAX_VALUE}`);
}

function placesOf({ display, points, metric }: Parts): Point[] | undefined {
  if (display !== undefined || metric !== 'GEO') return display ?? points;
  return points?.map(({ x, y }: Point): Point => ({ x: degrees(y), y: degrees(x) }));
}
