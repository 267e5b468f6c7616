import { Domain } from '../domain.js';
import { ModelError, describe } from '../errors.js';
import type { Constraint, IntExpr, Operand } from '../expression.js';
import { Model } from '../model.js';
import { sum } from '../operators.js';
import type { Solution } from '../solution.js';
import type { IntVar } from '../variable.js';
import { type CheckedProblem, type CheckedStop, type CheckedVehicle, checked } from './checking.js';
import { costOf } from './costs.js';
import { type Rules, dimensionsOf, unitsOf } from './dimensions.js';
import { Geography } from './geography.js';
import { type DimensionArgs, type FleetArgs, fleetKind } from './kind.js';
import { layoutOf } from './layout.js';
import { Stop, type Variables, Vehicle } from './members.js';
import { type Parts, type Plan, hintOf, holdsOf, planOf } from './plan.js';
import type { RoutingProblem } from './problem.js';

/** The vehicles and stops that `routing` has added to a model. */
export class Routing {
  readonly stops: readonly Stop[];
  readonly vehicles: readonly Vehicle[];
  /** Fixed costs, distances and durations at their rates, priced windows and penalties, less prizes. */
  readonly cost: IntExpr;
  readonly distance: IntExpr;
  readonly vehiclesUsed: IntExpr;
  private readonly parts: Parts;

  /** @internal */
  constructor(parts: Parts) {
    const { problem, stops, vehicles } = (this.parts = parts);
    this.stops = stops;
    this.vehicles = vehicles;
    this.cost = costOf(problem, vehicles, stops);
    this.distance = sum(vehicles.map(({ distance }: Vehicle): IntExpr => distance));
    this.vehiclesUsed = sum(vehicles.map(({ used }: Vehicle): IntExpr => used));
  }

  stop(name: string): Stop {
    return this.stops[this.parts.problem.stopNames.require('stop', name)];
  }

  vehicle(name: string): Vehicle {
    return this.vehicles[this.parts.problem.vehicleNames.require('vehicle', name)];
  }

  /** The solution as routes with times. */
  plan(solution: Solution): Plan {
    return planOf(this.parts, solution);
  }

  /** For the option `hint`: the routes of a plan, perhaps of another problem. Names that this one lacks are passed over. */
  hint(plan: Plan): [IntVar, number][] {
    return hintOf(this.parts, plan);
  }

  /** The constraints that keep what the plan has done or set out to do before `now`, and put all else after. */
  hold(plan: Plan, now: number): Constraint[] {
    return holdsOf(this.parts, plan, now);
  }
}

/** Adds the variables and constraints of a fleet to the model, but no objective. */
export function routing(model: Model, given: RoutingProblem): Routing {
  if (!(model instanceof Model))
    throw new ModelError(`routing: expected a model, but got ${describe(model)}`);
  const problem = checked(given);
  const geography = new Geography(problem);
  const rules = dimensionsOf(problem, geography);
  const choices = problem.stops.map((each: CheckedStop): Domain => vehiclesFor(each, problem));

  const next = successorsOf(model, problem);
  const levels = new Map<string, Operand[]>();
  const dimensions = [...rules].map(([name, each]: [string, Rules]): DimensionArgs => {
    levels.set(name, levelsOf(model, name, each, problem));
    return { ...each, levels: levels.get(name) as Operand[] };
  });
  const vehicleCount = problem.vehicles.length;
  const variables: Variables = { next, vehicleCount, levels, units: unitsOf(problem) };
  const stops = problem.stops.map(
    ({ name }: CheckedStop, i: number): Stop =>
      new Stop(variables, name, i, model.intVar(choices[i], `${name}.vehicle`)),
  );
  const vehicles = problem.vehicles.map(
    ({ name }: CheckedVehicle, i: number): Vehicle => new Vehicle(variables, name, i),
  );

  const { places, coordinates, travels } = geography;
  const fleet = fleetKind.create({
    ...{ next, places, coordinates, travels, dimensions, pairs: problem.pairs },
    vehicles: stops.map(({ vehicle }: Stop): IntVar => vehicle),
  });
  model.add(fleet.setName('routing'));
  // Each of these is a constraint of its own, so that a conflict can name it.
  for (const [i, { penalty, prize }] of problem.stops.entries())
    if ((penalty ?? prize) === undefined) model.add(stops[i].served);
  for (const [i, { name, maxDuration }] of problem.vehicles.entries()) {
    if (maxDuration === undefined) continue;
    model.add(vehicles[i].duration.le(maxDuration).setName(`${name} keeps to its maxDuration`));
  }
  const layout = layoutOf(fleet.args as FleetArgs);
  return new Routing({ problem, layout, variables, stops, vehicles });
}

function vehiclesFor({ vehicles, subject }: CheckedStop, problem: CheckedProblem): Domain {
  if (vehicles === undefined) return Domain.range(-1, problem.vehicles.length - 1);
  const indexOf = (key: string | number): number => problem.vehicleNames.require(subject, key);
  return Domain.of([-1, ...vehicles.map(indexOf)]);
}

function successorsOf(model: Model, { vehicles, stops }: CheckedProblem): IntVar[] {
  const last = vehicles.length + stops.length - 1;
  const anywhere = Domain.range(0, last);
  return [
    ...vehicles.map(({ name }: CheckedVehicle, i: number): IntVar => {
      const end = (i + 1) % vehicles.length;
      return model.intVar(
        Domain.union([
          [end, end],
          [vehicles.length, last],
        ]),
        `${name}.next`,
      );
    }),
    ...stops.map(({ name }: CheckedStop): IntVar => model.intVar(anywhere, `${name}.next`)),
  ];
}

/** A variable for each point, over 0 and all that its vehicles allow; where that is 0 alone, the number. */
function levelsOf(
  model: Model,
  name: string,
  { limits, windows }: Rules,
  { vehicles, stops }: CheckedProblem,
): Operand[] {
  const around = (ranges: readonly (readonly number[])[]): Domain =>
    Domain.range(
      ranges.reduce((least: number, [min]: readonly number[]): number => Math.min(least, min), 0),
      ranges.reduce((most: number, [, max]: readonly number[]): number => Math.max(most, max), 0),
    );
  const variable = (domain: Domain, label: string): Operand =>
    domain.size === 1 ? 0 : model.intVar(domain, label);
  const onAny = around(limits);
  return [
    ...vehicles.map((each: CheckedVehicle, i: number): Operand =>
      variable(around(windows[i] ?? [limits[i]]), `${each.name}.start.${name}`),
    ),
    ...stops.map((each: CheckedStop): Operand => variable(onAny, `${each.name}.${name}`)),
    ...vehicles.map((each: CheckedVehicle, i: number): Operand =>
      variable(around([limits[i]]), `${each.name}.end.${name}`),
    ),
  ];
}
