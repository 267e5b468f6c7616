/** Orienteering, from OPLib: the tour through the depot with the highest score, within a length. */
import {
  type Constraint,
  type IntVar,
  Model,
  type Solution,
  scalarProduct,
  subCircuit,
  sum,
} from '@tutti-cp/all';
import { tableOf } from '../csv.js';
import type { Format, Problem, Table } from '../problem.js';
import { InputError } from '../input/input-error.js';
import { drawMap } from '../maps/map.js';
import { MAX_CIRCUIT, type Ways } from '../maps/ways.js';
import {
  type RoundTrip,
  closed,
  loneVehicle,
  lengthOf,
  mismatch,
  numbered,
  totalOn,
  tourIn,
  travelled,
} from './tours.js';
import { type Dialect, readTsplibFile, required, speaks } from './tsplib-file.js';

const DIALECT: Dialect = {
  types: ['OP'],
  // TSPSOL is a remark: the length of the shortest tour through all nodes.
  keywords: ['COST_LIMIT', 'TSPSOL', 'NODE_SCORE_SECTION', 'DEPOT_SECTION'],
};

/** Each returns the tour of a solution. */
function asCircuit(
  model: Model,
  ways: Ways,
  depot: number,
  scores: readonly number[],
  limit: number,
): RoundTrip['tourOf'] {
  const next = model.intVars(scores.length, 0, scores.length - 1, 'next');
  const visits = next.map((to: IntVar, node: number): Constraint => to.ne(node));
  model.add(subCircuit(next), travelled(ways.matrix(), next).le(limit));
  // Staying at the depot is a tour too, and earns its score. It is the best if no outing pays.
  const paysToLeave = scores.some(
    (_: number, node: number): boolean => node !== depot && lengthOf(ways, [depot, node]) <= limit,
  );
  if (paysToLeave) model.add(visits[depot]);
  else model.add(...visits.map((visit: Constraint): Constraint => visit.implies(visits[depot])));
  model.maximize(sum([scores[depot], scalarProduct(scores.with(depot, 0), visits)]));
  return (solution: Solution): number[] => tourIn(solution, next, depot);
}

function asRouting(
  model: Model,
  ways: Ways,
  depot: number,
  scores: readonly number[],
  limit: number,
): RoundTrip['tourOf'] {
  const limits = { maxDistance: limit, distanceCost: 0 };
  const { fleet, tourOf } = loneVehicle(model, ways, depot, limits, (node: number): object => ({
    prize: scores[node],
  }));
  model.maximize(fleet.cost.negate().plus(scores[depot]));
  return tourOf;
}

function read(text: string): Problem {
  const file = readTsplibFile(text, DIALECT);
  const { ways, depots: [depot, ...others] = [0] } = file;
  if (others.length > 0) throw new InputError('an OP file has only one depot');
  const scores = required(file.amounts, 'NODE_SCORE_SECTION');
  const limit = required(file.limit, 'COST_LIMIT');
  const model = new Model();
  const tourOf = (ways.count > MAX_CIRCUIT ? asRouting : asCircuit)(
    model,
    ways,
    depot,
    scores,
    limit,
  );
  const measure = (solution: Solution): number => lengthOf(ways, tourOf(solution));
  return {
    ...{ model, notes: file.notes, warnings: file.warnings },
    check(solution: Solution): string | undefined {
      if (measure(solution) > limit) return `its length is ${measure(solution)}, above ${limit}`;
      return mismatch(solution, 'score', totalOn(scores, tourOf(solution)));
    },
    describe: (solution: Solution): string =>
      `tour: ${numbered(tourOf(solution)).join(' ')}\nlength: ${measure(solution)} of ${limit}`,
    toJson: (solution: Solution): unknown => ({
      tour: numbered(tourOf(solution)),
      length: measure(solution),
    }),
    toTable: (solution: Solution): Table =>
      tableOf(
        numbered(tourOf(solution)).map((node: number, i: number): object => ({
          position: i + 1,
          node,
        })),
      ),
    picture(solution: Solution): string {
      const caption = `score ${solution.objective}, length ${measure(solution)} of ${limit}`;
      return drawMap(file, caption, [closed(tourOf(solution))]);
    },
  };
}

export const format: Format = { recognise: (text: string): boolean => speaks(text, DIALECT), read };
