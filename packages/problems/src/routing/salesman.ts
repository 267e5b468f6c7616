/** The travelling salesman problem, from TSPLIB: the shortest tour through all nodes. */
import type { Solution } from '@tutti-cp/all';
import { scaledBy } from '../fleets/fleet-problem.js';
import { drawMap } from '../maps/map.js';
import { tableOf } from '../csv.js';
import type { Format, Problem, Settings, Table } from '../problem.js';
import { closed, numbered, roundTrip, roundTripFault } from './tours.js';
import { type Dialect, readTsplibFile, speaks } from './tsplib-file.js';

const DIALECT: Dialect = { types: ['TSP', 'ATSP'], keywords: ['FIXED_EDGES_SECTION'] };

function read(text: string, settings?: Settings): Problem {
  const file = readTsplibFile(text, DIALECT, settings);
  const { ways, size, digits, notes, warnings, fixedEdges = [] } = file;
  const isDirected = file.type === 'ATSP';
  const { model, goes, tourOf } = roundTrip(ways);
  for (const [from, to] of fixedEdges)
    model.add(isDirected ? goes(from, to) : goes(from, to).or(goes(to, from)));

  return {
    ...{ model, notes, warnings },
    ...(digits && scaledBy(digits.inUnits)),
    check(solution: Solution): string | undefined {
      const tour = tourOf(solution);
      const went = (from: number, to: number): boolean =>
        tour[(tour.indexOf(from) + 1) % size] === to;
      const lacking = fixedEdges.find(
        ([from, to]: readonly number[]): boolean =>
          !went(from, to) && (isDirected || !went(to, from)),
      );
      return (
        roundTripFault(ways, tour, solution) ??
        (lacking && `it lacks the fixed edge from ${lacking[0] + 1} to ${lacking[1] + 1}`)
      );
    },
    describe: (solution: Solution): string => `tour: ${numbered(tourOf(solution)).join(' ')}`,
    toJson: (solution: Solution): unknown => ({ tour: numbered(tourOf(solution)) }),
    toTable: (solution: Solution): Table =>
      tableOf(
        numbered(tourOf(solution)).map((node: number, i: number): object => ({
          position: i + 1,
          node,
        })),
      ),
    picture: (solution: Solution): string =>
      drawMap(
        file,
        `${size} nodes, length ${digits?.inUnits(solution.objective as number) ?? solution.objective}`,
        [closed(tourOf(solution))],
      ),
  };
}

export const format: Format = {
  settings: ['exactDistances'],
  recognise: (text: string): boolean => speaks(text, DIALECT),
  read,
};
