/** Places from the file of a map, which are read as the sheet that they would make. */
import { InputError } from '../input/input-error.js';
import { sheetText } from '../input/rows.js';
import type { Format, Problem, Settings } from '../problem.js';
import { format as points } from './points.js';

export interface Waypoint {
  readonly latitude: string;
  readonly longitude: string;
  /** Each is a column, so names, demands and windows have the headings that they have in a sheet. */
  readonly properties: ReadonlyMap<string, string>;
}

const MAX_PROPERTIES = 100;
const AXES = ['latitude', 'longitude'];

export const MAP_SETTINGS: Format['settings'] = points.settings;

/** `noun` is what the file calls a place. */
export function waypointsProblem(
  waypoints: readonly Waypoint[],
  noun: string,
  settings: Settings,
  warnings: readonly string[] = [],
): Problem {
  if (waypoints.length === 0) throw new InputError(`the file has no ${noun} that is a point`);
  const keys = new Set(
    waypoints.flatMap(({ properties }: Waypoint): string[] => [...properties.keys()]),
  );
  const headings = [...keys].filter(
    (key: string): boolean => !AXES.includes(key.trim().toLowerCase()),
  );
  if (headings.length > MAX_PROPERTIES)
    throw new InputError(`the limit is ${MAX_PROPERTIES} properties`);
  const rowOf = ({ latitude, longitude, properties }: Waypoint): string[] => [
    ...[latitude, longitude].map((angle: string): string => angle || '?'),
    ...headings.map((key: string): string => properties.get(key) ?? ''),
  ];
  const column = [
    ...(settings.column ?? []),
    ...AXES.map((axis: string): string => `${axis}=${axis}`),
  ];
  try {
    const problem = points.read(sheetText([[...AXES, ...headings], ...waypoints.map(rowOf)]), {
      ...settings,
      column,
    });
    const notes = problem.notes?.map((note: string): string =>
      note.replace('line 1 is the header', `each ${noun} is a place`),
    );
    return { ...problem, notes, warnings: [...warnings, ...(problem.warnings ?? [])] };
  } catch (error) {
    if (!(error instanceof InputError) || error.line === undefined) throw error;
    throw new InputError(
      error.line > 1 ? `${noun} ${error.line - 1}: ${error.message}` : error.message,
    );
  }
}
