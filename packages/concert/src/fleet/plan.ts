/** A solution as routes with times, and the way back from those to a changed problem. */
import { ModelError, describe } from '../errors.js';
import type { Constraint, Operand } from '../expression.js';
import type { Solution } from '../solution.js';
import type { IntVar } from '../variable.js';
import { type CheckedProblem, listOf } from './checking.js';
import { routesOf } from './kind.js';
import type { Layout } from './layout.js';
import type { Stop, Variables, Vehicle } from './members.js';

/** Plain data, which names its stops and vehicles, and so outlives its model. */
export interface Plan {
  /** Those of the vehicles that are used. */
  readonly routes: readonly Route[];
  readonly unserved: readonly string[];
}

export interface Route {
  readonly vehicle: string;
  readonly departure: number;
  readonly finish: number;
  readonly distance: number;
  /** By unit, at its departure. */
  readonly load: Readonly<Record<string, number>>;
  readonly visits: readonly Visit[];
}

export interface Visit {
  readonly stop: string;
  /** How long the vehicle waits until service begins at `arrival`. */
  readonly wait: number;
  readonly arrival: number;
  readonly departure: number;
  /** The distance so far, and the load after the stop. */
  readonly distance: number;
  readonly load: Readonly<Record<string, number>>;
}

/** All that a `Routing` is made of. */
export interface Parts {
  readonly problem: CheckedProblem;
  readonly layout: Layout;
  readonly variables: Variables;
  readonly stops: readonly Stop[];
  readonly vehicles: readonly Vehicle[];
}

export function planOf({ layout, variables, stops, vehicles }: Parts, solution: Solution): Plan {
  const value = (operand: Operand): number => solution.value(operand);
  const level = (name: string, point: number): number =>
    value(variables.levels.get(name)?.[point] ?? 0);
  const loadAt = (point: number): Route['load'] =>
    Object.fromEntries(
      variables.units.map((unit: string): [string, number] => [unit, level(unit, point)]),
    );
  const [time] = layout.args.dimensions;
  const routeOf = ([vehicle, ...points]: number[]): Route => ({
    vehicle: vehicles[vehicle].name,
    departure: value(vehicles[vehicle].departure),
    finish: value(vehicles[vehicle].finish),
    distance: value(vehicles[vehicle].distance),
    load: loadAt(vehicle),
    visits: points.slice(0, -1).map((point: number, i: number): Visit => {
      const [before, arrival] = [points[i - 1] ?? vehicle, level('time', point)];
      return {
        stop: stops[point - vehicles.length].name,
        wait: arrival - level('time', before) - layout.step(time, vehicle, before, point),
        arrival,
        departure: arrival + time.amounts[point - vehicles.length],
        distance: level('distance', point),
        load: loadAt(point),
      };
    }),
  });
  const routes = routesOf(layout, value);
  if (routes === undefined) throw new ModelError('plan: the values of this solution are no routes');
  return {
    routes: routes.filter(({ length }: number[]): boolean => length > 2).map(routeOf),
    unserved: stops.flatMap(({ vehicle, name }: Stop): string | [] =>
      value(vehicle) < 0 ? name : [],
    ),
  };
}

export function hintOf(
  { problem, layout, variables, stops }: Parts,
  plan: Plan,
): [IntVar, number][] {
  const hint: [IntVar, number][] = [];
  for (const route of listOf('hint', 'routes', plan?.routes)) {
    const vehicle = problem.vehicleNames.find(route.vehicle);
    if (vehicle === undefined) continue;
    let node = vehicle;
    for (const visit of route.visits) {
      const stop = problem.stopNames.find(visit.stop);
      if (stop === undefined) continue;
      hint.push(
        [variables.next[node], (node = layout.vehicles + stop)],
        [stops[stop].vehicle, vehicle],
      );
    }
    hint.push([variables.next[node], layout.nodeAt(layout.nodes + vehicle)]);
  }
  return hint;
}

export function holdsOf(parts: Parts, plan: Plan, now: number): Constraint[] {
  const { problem, layout, variables, stops, vehicles } = parts;
  if (!Number.isInteger(now))
    throw new ModelError(`hold: expected a time, but got ${describe(now)}`);
  const holds: Constraint[] = [];
  const past = new Set<Stop | Vehicle>();
  for (const route of listOf('hold', 'routes', plan?.routes)) {
    if (route.departure >= now) continue;
    const vehicle = vehicles[problem.vehicleNames.require('hold', route.vehicle)];
    past.add(vehicle);
    holds.push(vehicle.departure.eq(route.departure));
    let [node, leftAt] = [vehicle.index, route.departure];
    for (const { stop: name, arrival, departure } of route.visits) {
      const isCancelled = arrival >= now && problem.stopNames.find(name) === undefined;
      if (isCancelled) leftAt = now;
      if (leftAt >= now) break;
      const stop = stops[problem.stopNames.require('hold', name)];
      holds.push(variables.next[node].eq((node = layout.vehicles + stop.index)));
      if (arrival < now && past.add(stop)) holds.push(stop.arrival.eq(arrival));
      leftAt = departure;
    }
    if (leftAt < now)
      holds.push(variables.next[node].eq(layout.nodeAt(layout.nodes + vehicle.index)));
  }
  for (const each of vehicles)
    if (!past.has(each)) holds.push(each.used.implies(each.departure.ge(now)));
  for (const each of stops)
    if (!past.has(each)) holds.push(each.served.implies(each.arrival.ge(now)));
  return holds;
}
