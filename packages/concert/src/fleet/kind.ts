/** The one constraint behind `routing`. `Layout` says how its lists are numbered. */
import { MAX_VALUE, rangesContain } from '../domain.js';
import { GRAPH_PACKAGE } from '../graph/circuit.js';
import { type ConstraintKind, type ValueOf, defineConstraint } from '../kind.js';
import { type Arguments, parameter } from '../parameter.js';
import { type Layout, layoutOf } from './layout.js';
import { real, travelParameter } from './travel.js';

const { boolean, integer, integers, list, operands, optional, ranges, record } = parameter;

/** A quantity that accumulates along each route: time, distance, a load. */
const DIMENSION = {
  /** Its value at each point. That is 0 at a stop that is left out, and for a vehicle that is unused. */
  levels: operands,
  /** The values that it may have at each start and stop, and the least and the most on each vehicle. */
  windows: list(optional(ranges)),
  limits: list(integers),
  /** A leg adds `rate` times its length by the vehicle's entry of the fleet's `travels`. */
  travels: optional(integers),
  rate: integer,
  /** What each stop adds. */
  amounts: integers,
  /** With these, a vehicle starts with the sum of those of its stops. */
  preloads: optional(integers),
  /** If so, it may grow by more than that, and a stop's amount comes after its level and not before. */
  waits: boolean,
} as const;

const FLEET = {
  next: operands,
  /** The vehicle of each stop, or -1. */
  vehicles: operands,
  /** For each point, its place among the coordinates or in the matrices, or -1. */
  places: integers,
  coordinates: list(list(real)),
  travels: list(travelParameter),
  dimensions: list(record(DIMENSION)),
  /** Two stops, counted from 0, of which both or none are served: by one vehicle, in this order. */
  pairs: list(integers),
} as const;

export type DimensionArgs = Arguments<typeof DIMENSION>;
export type FleetArgs = Arguments<typeof FLEET>;

export const fleetKind: ConstraintKind<FleetArgs> = defineConstraint({
  name: 'planning.fleet',
  package: GRAPH_PACKAGE,
  logical: false,
  parameters: FLEET,
  validate: faultOf,
  holds(args, value: ValueOf): boolean {
    const layout = layoutOf(args);
    const routes = routesOf(layout, value);
    return (
      routes !== undefined &&
      args.dimensions.every((each: DimensionArgs): boolean =>
        accumulates(each, routes, layout, value),
      )
    );
  },
});

/** The points of each vehicle in order; nothing unless successors, vehicles and pairs agree. */
export function routesOf(layout: Layout, value: ValueOf): number[][] | undefined {
  const { next, vehicles, pairs } = layout.args;
  const first = layout.vehicles;
  const positions = new Int32Array(vehicles.length);
  const routes: number[][] = [];
  for (let vehicle = 0; vehicle < first; vehicle++) {
    const route = [vehicle];
    let node = value(next[vehicle]);
    for (; layout.isStop(node); node = value(next[node])) {
      if (positions[node - first] > 0 || value(vehicles[node - first]) !== vehicle)
        return undefined;
      positions[node - first] = route.push(node);
    }
    if (node !== (vehicle + 1) % first) return undefined;
    routes.push([...route, layout.nodes + vehicle]);
  }
  const isAccounted = (position: number, stop: number): boolean =>
    position > 0 || (value(vehicles[stop]) === -1 && value(next[first + stop]) === first + stop);
  const isInOrder = ([a, b]: readonly number[]): boolean =>
    value(vehicles[a]) === value(vehicles[b]) && positions[a] <= positions[b];
  return positions.every(isAccounted) && pairs.every(isInOrder) ? routes : undefined;
}

function accumulates(
  dimension: DimensionArgs,
  routes: readonly number[][],
  layout: Layout,
  value: ValueOf,
): boolean {
  const { windows, limits, preloads, waits } = dimension;
  const levels = dimension.levels.map(value);
  const idle = levels.slice();
  for (const [vehicle, route] of routes.entries()) {
    if (route.length === 2) continue;
    const [least, most] = limits[vehicle];
    let preload = 0;
    for (const [i, point] of route.entries()) {
      const [level, window] = [levels[point], windows[point]];
      if (level < least || level > most || (window && !rangesContain(window, level))) return false;
      idle[point] = 0;
      if (i === 0) continue;
      const wait =
        level - levels[route[i - 1]] - layout.step(dimension, vehicle, route[i - 1], point);
      if (waits ? wait < 0 : wait !== 0) return false;
      preload += preloads?.[point - layout.vehicles] ?? 0;
    }
    if (preloads !== undefined && levels[vehicle] !== preload) return false;
  }
  return !idle.some(Boolean);
}

function faultOf(args: FleetArgs): string | undefined {
  const { next, places, coordinates, travels, dimensions, pairs } = args;
  const stops = args.vehicles.length;
  const vehicles = next.length - stops;
  const count = travels.at(0)?.matrix?.length ?? coordinates.length;
  const lie = (numbers: readonly number[], least: number, end: number): boolean =>
    numbers.every((each: number): boolean => each >= least && each < end);
  const areOf = (lists: readonly (readonly number[])[], length: number): boolean =>
    lists.every((each: readonly number[]): boolean => each.length === length);
  if (vehicles < 1) return 'needs at least one vehicle';
  if (places.length !== next.length + vehicles || !lie(places, -1, count))
    return 'places must have a place, or -1, for each start, stop and end';
  if (!areOf(coordinates, 2)) return 'each of coordinates must be two numbers';
  for (const [i, { matrix, scale }] of travels.entries()) {
    const isLengths = (row: readonly number[]): boolean => lie(row, 0, MAX_VALUE + 1);
    if ((matrix ?? coordinates).length !== count || (matrix && !areOf(matrix, count)))
      return `travels[${i}] must be between ${count} places`;
    if (scale < 0 || matrix?.every(isLengths) === false)
      return `travels[${i}] must have lengths from 0 to ${MAX_VALUE}`;
  }
  const halves = pairs.flat();
  if (!areOf(pairs, 2) || !lie(halves, 0, stops) || new Set(halves).size < halves.length)
    return 'each of pairs must be two stops that are in no other';
  const misfit = dimensions.findIndex(
    (each: DimensionArgs): boolean =>
      each.levels.length !== places.length ||
      each.windows.length !== next.length ||
      each.limits.length !== vehicles ||
      !areOf(each.limits, 2) ||
      !areOf([each.amounts, each.preloads ?? each.amounts], stops) ||
      (each.travels?.length ?? vehicles) !== vehicles ||
      !lie(each.travels ?? [], 0, travels.length),
  );
  if (misfit >= 0) return `the lists of dimensions[${misfit}] do not fit the stops and vehicles`;
  const far = layoutOf(args).travels.findIndex(
    ({ longest }: { longest: number }): boolean => !(longest <= MAX_VALUE),
  );
  return far < 0 ? undefined : `by travels[${far}], places lie more than ${MAX_VALUE} apart`;
}
