/** A sheet of places: one round trip, or with a setting for vehicles, the routes of a fleet. */
import { readSheet, recognitionOf } from '../input/sheet.js';
import type { Format, Problem, Settings } from '../problem.js';
import { POINTS, atlasOf } from './points-file.js';
import { roundTripProblem } from './round-trip.js';
import { hasStopColumns, stopsProblem } from './stops.js';

const FLEET_ADVICE =
  'to plan by demands, windows or service times, give --vehicles, --capacity or --speed';

export const format: Format = {
  settings: ['decimal', 'column', 'vehicles', 'capacity', 'speed'],
  ...recognitionOf(POINTS),
  read(text: string, settings: Settings = {}): Problem {
    const { vehicles, capacity, speed } = settings;
    if ((vehicles ?? capacity ?? speed) !== undefined) return stopsProblem(text, settings);
    const atlas = atlasOf(readSheet(text, POINTS, settings), settings);
    const advice = hasStopColumns(text, settings) ? [FLEET_ADVICE] : [];
    return roundTripProblem({ ...atlas, warnings: [...atlas.warnings, ...advice] });
  },
};
