/** A sheet of stops with demands, windows and service times. Its first row is the depot. */
import { MAX_VALUE } from '@tutti-cp/all';
import { Digits, type Window } from '../fleets/fields.js';
import type { FileStop, FileVehicle } from '../fleets/fleet-file.js';
import { fleetProblem } from '../fleets/fleet-problem.js';
import { InputError } from '../input/input-error.js';
import { type Notation, cellError, readNumbers } from '../input/sheet-numbers.js';
import type { Layout } from '../input/headings.js';
import { type Cell, type Sheet, readSheet, recognitionOf } from '../input/sheet.js';
import { quote } from '../input/text-reader.js';
import { scaledMetric } from '../maps/metrics.js';
import { waysByMetric } from '../maps/ways.js';
import type { Problem, Settings } from '../problem.js';
import { HOUR, clockTime, secondsIn } from './clock.js';
import { distinct } from './names.js';
import { POINTS, type PointKey, atlasOf } from './points-file.js';

const OWN = {
  demand: [
    'demand',
    'load',
    'weight',
    'quantity',
    'qty',
    'amount',
    'delivery',
    'parcels',
    'pallets',
  ],
  window: ['window', 'time window', 'windows', 'time windows', 'opening hours', 'hours'],
  open: [
    'from',
    'open',
    'opens',
    'earliest',
    'ready',
    'ready time',
    'start',
    'window start',
    'tw start',
  ],
  close: [
    'to',
    'until',
    'close',
    'closes',
    'latest',
    'due',
    'due time',
    'end',
    'window end',
    'tw end',
  ],
  service: ['service', 'service time', 'duration', 'stop time'],
} as const;
type Key = PointKey | keyof typeof OWN;

const STOPS: Layout<Key> = {
  ...POINTS,
  headings: { ...POINTS.headings, ...OWN },
  extras: ['name', 'demand', 'window', 'service'],
};
const MAX_DECIMALS = 6;
/** A window that has no end closes after a year. */
const NEVER = 366 * 24 * HOUR;

export function hasStopColumns(text: string, settings: Settings): boolean {
  const suffices = (has: (key: Key) => boolean): boolean =>
    POINTS.suffices(has) && (Object.keys(OWN) as Key[]).some(has);
  return recognitionOf({ ...STOPS, suffices }).resembles(text, settings);
}

export function stopsProblem(text: string, settings: Settings): Problem {
  const sheet = readSheet(text, STOPS, settings);
  const { columns, separator, headerLine } = sheet;
  const atlas = atlasOf(sheet, settings);
  const { capacity, speed, decimal, vehicles = atlas.names.length } = settings;
  const timed = columns.window ?? columns.open ?? columns.close ?? columns.service;
  if (!Number.isInteger(vehicles) || vehicles < 1)
    throw new InputError('--vehicles must be a whole number, 1 or more');
  for (const [flag, value = 1] of Object.entries({ capacity, speed }))
    if (!(value > 0 && value < Infinity))
      throw new InputError(`--${flag} must be a positive number`);
  if (timed !== undefined && speed === undefined)
    throw new InputError(
      `the column ${quote(timed[0].heading)} needs --speed, the distance that is covered in an hour`,
      headerLine,
    );
  if (capacity !== undefined && columns.demand === undefined)
    throw new InputError('--capacity needs a column "demand"', headerLine);

  const names = distinct(atlas.names);
  const notation = { decimal, separator };
  const demands = demandsOf(columns.demand, notation) ?? names.map((): number => 0);
  const loads = Digits.of([...demands, capacity ?? 0], MAX_DECIMALS);
  if (demands[0] !== 0)
    throw cellError(
      (columns.demand as Cell[])[0],
      'must be 0 or empty, since the first row is the depot',
    );
  const windows = names.map((name: string, row: number): Window[] | undefined =>
    windowsOf(sheet, row, name, notation),
  );
  if ((windows[0]?.length ?? 1) > 1)
    throw new InputError(
      `${quote(names[0])} is the depot, and can have only one window`,
      headerLine + 1,
    );
  const vehicle = (_: unknown, i: number): FileVehicle => ({
    ...{ name: String(i + 1), start: 0, end: 0, shift: windows[0]?.[0] },
    capacity: capacity && Math.min(MAX_VALUE, loads.down(capacity)),
  });
  const stop = (name: string, at: number): FileStop => ({
    ...{ name, at, window: windows[at], delivery: loads.up(demands[at]) },
    service: columns.service?.[at].text ? secondsIn(columns.service[at], notation) : 0,
  });
  const metric = speed && scaledMetric(atlas.metric, HOUR / speed, 'nearest');
  const problem = fleetProblem({
    ...{ ...atlas, name: 'Routes', names, depots: [0], amounts: columns.demand && demands },
    ...{ distanceOf: atlas.inUnits, loadOf: loads.inUnits },
    ...(metric && { durations: waysByMetric(atlas.points, metric), timeOf: clockTime }),
    vehicles: Array.from({ length: Math.max(1, Math.min(vehicles, names.length - 1)) }, vehicle),
    stops: names.map(stop).slice(1),
  });
  const fleet =
    settings.vehicles === undefined
      ? 'as many vehicles as are needed'
      : `at most ${vehicles} vehicles`;
  const notes = [...atlas.notes, `${quote(names[0])} is the depot, with ${fleet}`];
  return { ...problem, notes, warnings: atlas.warnings };
}

/** An empty cell is no demand. */
function demandsOf(column: readonly Cell[] | undefined, notation: Notation): number[] | undefined {
  if (column === undefined) return undefined;
  const [demands] = readNumbers(
    [column.map((cell: Cell): Cell => ({ ...cell, text: cell.text || '0' }))],
    notation,
  );
  const negative = demands.findIndex((demand: number): boolean => demand < 0);
  if (negative >= 0) throw cellError(column[negative], 'is negative');
  return demands;
}

/** From a cell such as `08:30-10:00, 14:00-16:00`, or from one cell for each end. */
function windowsOf(
  { columns }: Sheet<Key>,
  row: number,
  name: string,
  notation: Notation,
): Window[] | undefined {
  const [both, open, close] = [columns.window?.[row], columns.open?.[row], columns.close?.[row]];
  const windowOf = (from: Cell | undefined, to: Cell | undefined): Window => {
    const window: Window = [
      from?.text ? secondsIn(from, notation) : 0,
      to?.text ? secondsIn(to, notation) : NEVER,
    ];
    if (window[0] <= window[1]) return window;
    throw new InputError(
      `the window of ${quote(name)} closes at ${clockTime(window[1])}, before it opens at ${clockTime(window[0])}`,
      to?.line,
    );
  };
  if (!both?.text) return open?.text || close?.text ? [windowOf(open, close)] : undefined;
  if (open?.text || close?.text)
    throw new InputError(`${quote(name)} has its window in two forms`, both.line);
  return both.text.split(/[;/]|,(?=\s|\d+:)|\band\b/i).map((part: string): Window => {
    const ends = part
      .split(/[-–—]|\bto\b/i)
      .map((text: string): Cell => ({ ...both, text: text.trim() }));
    if (ends.length !== 2)
      throw cellError(both, `of ${quote(name)} is no window such as 08:30-10:00`);
    return windowOf(ends[0], ends[1]);
  });
}
