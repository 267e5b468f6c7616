/** The shortest round trip through the named places of a sheet. */
import type { Solution } from '@tutti-cp/all';
import { scaledBy } from '../fleets/fleet-problem.js';
import { type Territory, drawMap } from '../maps/map.js';
import { tableOf } from '../csv.js';
import type { Account, Problem, Table } from '../problem.js';
import { closed, numbered, roundTrip, roundTripFault } from '../routing/tours.js';

export interface Atlas extends Territory, Account {
  readonly names: readonly string[];
  /** A length of the model in the sheet's units, and what follows it in a text. */
  readonly inUnits: (length: number) => number;
  readonly unit: string;
}

export function roundTripProblem(atlas: Atlas): Problem {
  const { names, ways, inUnits, unit, notes, warnings } = atlas;
  const { model, tourOf } = roundTrip(ways);
  const stopsOf = (solution: Solution): string[] =>
    tourOf(solution).map((node: number): string => names[node]);
  const measure = (solution: Solution): number => inUnits(solution.objective as number);
  return {
    model,
    notes,
    warnings,
    ...scaledBy(inUnits),
    check: (solution: Solution): string | undefined =>
      roundTripFault(ways, tourOf(solution), solution),
    describe: (solution: Solution): string =>
      [`a round trip of ${measure(solution)}${unit}:`, ...stopsOf(solution)].join('\n  '),
    toJson: (solution: Solution): unknown => ({
      tour: numbered(tourOf(solution)),
      names: stopsOf(solution),
      length: measure(solution),
    }),
    toTable: (solution: Solution): Table =>
      tableOf(
        tourOf(solution).map((row: number, i: number): object => ({
          position: i + 1,
          name: names[row],
          row: row + 1,
        })),
      ),
    picture: (solution: Solution): string =>
      drawMap(atlas, `${names.length} places, length ${measure(solution)}${unit}`, [
        closed(tourOf(solution)),
      ]),
  };
}
