/** What the problems of one tour share: a tour is its nodes in order, and ends back at the first. */
import {
  type Constraint,
  type IntExpr,
  type IntVar,
  type Matrix,
  Model,
  type Routing,
  type Solution,
  circuit,
  element,
  or,
  sum,
} from '@tutti-cp/all';
import { type FileStop, type FileVehicle, routingOf } from '../fleets/fleet-file.js';
import { MAX_CIRCUIT, type Ways } from '../maps/ways.js';

/** A model of the shortest tour through all nodes. */
export interface RoundTrip {
  readonly model: Model;
  /** The tour goes straight from one node to the other. */
  goes(from: number, to: number): Constraint;
  /** From node 0 on. */
  tourOf(solution: Solution): number[];
}

export function roundTrip(ways: Ways): RoundTrip {
  const model = new Model();
  if (ways.count <= MAX_CIRCUIT) {
    const next = model.intVars(ways.count, 0, ways.count - 1, 'next');
    model.add(circuit(next)).minimize(travelled(ways.matrix(), next));
    return {
      model,
      goes: (from: number, to: number): Constraint => next[from].eq(to),
      tourOf: (solution: Solution): number[] => tourIn(solution, next, 0),
    };
  }
  const { fleet, tourOf } = loneVehicle(model, ways, 0, {}, (): object => ({}));
  const { stops, vehicles } = fleet;
  model.minimize(fleet.distance);
  const goes = (from: number, to: number): Constraint => {
    if (from === to) return or([]);
    if (from === 0) return vehicles[0].first.eq(to - 1);
    return to === 0 ? stops[from - 1].next.eq(-1) : stops[from - 1].isFollowedBy(stops[to - 1]);
  };
  return { model, goes, tourOf };
}

/** A tour as a `routing`, which takes space linear in the nodes. Its stops are all nodes but the depot. */
export function loneVehicle(
  model: Model,
  ways: Ways,
  depot: number,
  limits: Partial<FileVehicle>,
  optionsOf: (node: number) => Partial<FileStop>,
): { fleet: Routing; tourOf: RoundTrip['tourOf'] } {
  const nodes = [...Array(ways.count).keys()].filter((node: number): boolean => node !== depot);
  const fleet = routingOf(model, {
    ...{ name: '', ways, places: undefined },
    vehicles: [{ ...limits, name: 'tour', start: depot, end: depot }],
    stops: nodes.map((at: number): FileStop => ({ ...optionsOf(at), name: String(at + 1), at })),
  });
  const tourOf = (solution: Solution): number[] => {
    const visits = fleet.plan(solution).routes.at(0)?.visits ?? [];
    return [depot, ...visits.map(({ stop }: { stop: string }): number => Number(stop) - 1)];
  };
  return { fleet, tourOf };
}

/** The length of a tour as an expression of its successors. */
export function travelled(distances: Matrix, next: readonly IntVar[]): IntExpr {
  return sum(next.map((to: IntVar, from: number): IntExpr => element(distances[from], to)));
}

/** The nodes from `start` on, up to the first that would come again. */
export function tourIn(solution: Solution, next: readonly IntVar[], start: number): number[] {
  const nodes = new Set<number>();
  for (let node = start; node in next && !nodes.has(node); node = solution.value(next[node])) {
    nodes.add(node);
  }
  return [...nodes];
}

export function lengthOf({ between }: Ways, tour: readonly number[]): number {
  return tour.reduce(
    (length: number, node: number, stop: number): number =>
      length + between(node, tour[(stop + 1) % tour.length]),
    0,
  );
}

export function totalOn(amounts: readonly number[], tour: readonly number[]): number {
  return tour.reduce((total: number, node: number): number => total + amounts[node], 0);
}

/** The nodes by their numbers in the file. */
export function numbered(tour: readonly number[]): number[] {
  return tour.map((node: number): number => node + 1);
}

/** With its first node again at the end, as a map takes it. */
export function closed(tour: readonly number[]): number[] {
  return [...tour, tour[0]];
}

/** The fault, if a measure taken from the file is not the objective of the solution. */
export function mismatch(solution: Solution, measure: string, value: number): string | undefined {
  const { objective } = solution;
  return value === objective ? undefined : `its ${measure} is ${value}, not ${objective}`;
}

/** The fault, unless the tour is one through all nodes, of the length that the solution says. */
export function roundTripFault(
  ways: Ways,
  tour: readonly number[],
  solution: Solution,
): string | undefined {
  if (tour.length < ways.count) return `it visits ${tour.length} of ${ways.count} nodes`;
  return mismatch(solution, 'length', lengthOf(ways, tour));
}
