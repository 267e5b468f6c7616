/** The travelling salesman problem, from TSPLIB: the shortest tour through all nodes. */
import { Model, type Solution, circuit } from '@tutti-cp/all';
import type { Format, Problem } from '../problem.js';
import { drawMap } from './map.js';
import { lengthOf, mismatch, numbered, tourIn, travelled } from './tours.js';
import { type Dialect, readTsplibFile, speaks } from './tsplib-file.js';

const DIALECT: Dialect = { types: ['TSP', 'ATSP'], keywords: ['FIXED_EDGES_SECTION'] };

function read(text: string): Problem {
  const file = readTsplibFile(text, DIALECT);
  const { distances, fixedEdges = [] } = file;
  const size = distances.length;
  const isDirected = file.type === 'ATSP';

  const model = new Model();
  const next = model.intVars(size, 0, size - 1, 'next');
  model.add(circuit(next));
  for (const [from, to] of fixedEdges) {
    model.add(isDirected ? next[from].eq(to) : next[from].eq(to).or(next[to].eq(from)));
  }
  model.minimize(travelled(distances, next));

  const tourOf = (solution: Solution): number[] => tourIn(solution, next, 0);
  return {
    model,
    check(solution: Solution): string | undefined {
      const tour = tourOf(solution);
      if (tour.length < size) return `it visits ${tour.length} of ${size} nodes`;
      const goes = (from: number, to: number): boolean =>
        tour[(tour.indexOf(from) + 1) % size] === to;
      for (const [from, to] of fixedEdges) {
        if (goes(from, to) || (!isDirected && goes(to, from))) continue;
        return `it lacks the fixed edge from ${from + 1} to ${to + 1}`;
      }
      return mismatch(solution, 'length', lengthOf(distances, tour));
    },
    describe: (solution: Solution): string => `tour: ${numbered(tourOf(solution)).join(' ')}`,
    toJson: (solution: Solution): unknown => ({ tour: numbered(tourOf(solution)) }),
    picture: (solution: Solution): string =>
      drawMap(file, `${size} nodes, length ${solution.objective}`, [tourOf(solution)]),
  };
}

export const format: Format = { recognise: (text: string): boolean => speaks(text, DIALECT), read };
