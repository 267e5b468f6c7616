/** The shortest round trip through the places of a sheet. */
import { Model, type Solution, type SolveResult, circuit } from '@tutti-cp/all';
import { hasHeader } from '../input/sheet.js';
import type { Format, Problem, Settings } from '../problem.js';
import { drawMap } from '../routing/map.js';
import type { Point } from '../routing/metrics.js';
import { lengthOf, mismatch, numbered, tourIn, travelled } from '../routing/tours.js';
import { POINTS, flatten, greatCircle, readPlaces, straightLine } from './points-file.js';

/** Legs are rounded so that the longest has this many digits. Any tour then fits in a variable. */
const DIGITS = 6;
const MAX_DECIMALS = 15;

export const format: Format = {
  settings: ['decimal'],
  recognise: (text: string): boolean => hasHeader(text, POINTS),
  read,
};

function read(text: string, settings: Settings = {}): Problem {
  const { names, points, isOnEarth, warnings } = readPlaces(text, settings);
  const metric = isOnEarth ? greatCircle : straightLine;
  const legs = points.map((from: Point): number[] =>
    points.map((to: Point): number => metric(from, to)),
  );
  const longest = Math.max(...legs.map((row: number[]): number => Math.max(...row)));
  const decimals = Math.min(MAX_DECIMALS, DIGITS - Math.ceil(Math.log10(longest)));
  const distances = legs.map((row: number[]): number[] =>
    row.map((leg: number): number => Math.round(leg * 10 ** decimals)),
  );
  const inUnits = (length: number): number => Number(`${length}e${-decimals}`);

  const model = new Model();
  const next = model.intVars(points.length, 0, points.length - 1, 'next');
  model.add(circuit(next)).minimize(travelled(distances, next));

  const tourOf = (solution: Solution): number[] => tourIn(solution, next, 0);
  const stopsOf = (solution: Solution): string[] =>
    tourOf(solution).map((node: number): string => names[node]);
  const measure = (solution: Solution): number => inUnits(solution.objective as number);
  const lengthText = (solution: Solution): string =>
    `${measure(solution)}${isOnEarth ? ' km' : ''}`;
  return {
    model,
    warnings,
    inUnits,
    conclude: (result: SolveResult): SolveResult => ({
      ...result,
      objective: result.objective && inUnits(result.objective),
      bound: result.bound && inUnits(result.bound),
    }),
    check(solution: Solution): string | undefined {
      const tour = tourOf(solution);
      if (tour.length < points.length) return `it visits ${tour.length} of ${points.length} places`;
      return mismatch(solution, 'length', lengthOf(distances, tour));
    },
    describe: (solution: Solution): string =>
      [`a round trip of ${lengthText(solution)}:`, ...stopsOf(solution)].join('\n  '),
    toJson: (solution: Solution): unknown => ({
      tour: numbered(tourOf(solution)),
      names: stopsOf(solution),
      length: measure(solution),
    }),
    picture: (solution: Solution): string =>
      drawMap(
        { name: 'Tour', names, distances, places: isOnEarth ? flatten(points) : points },
        `${points.length} places, length ${lengthText(solution)}`,
        [tourOf(solution)],
      ),
  };
}
