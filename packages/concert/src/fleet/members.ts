/** The stops and vehicles of a `Routing`, as expressions. */
import { ModelError, describe } from '../errors.js';
import type { Constraint, IntExpr, Operand } from '../expression.js';
import { asExpression, conditional } from '../operators.js';
import type { IntVar } from '../variable.js';

/** The variables of a fleet, numbered as `Layout` says. */
export interface Variables {
  readonly next: readonly IntVar[];
  readonly vehicleCount: number;
  readonly levels: ReadonlyMap<string, readonly Operand[]>;
  readonly units: readonly string[];
}

function levelAt({ levels }: Variables, name: string, point: number): IntExpr {
  const level = levels.get(name)?.[point];
  if (level !== undefined) return asExpression(level);
  const known = [...levels.keys()].join(', ');
  throw new ModelError(
    `routing: there is no unit or dimension ${describe(name)}; there are ${known}`,
  );
}

function loadAt(variables: Variables, unit: string | undefined, point: number): IntExpr {
  const { units } = variables;
  if (unit === undefined && units.length > 1)
    throw new ModelError(`load: say which unit, of ${units.join(', ')}`);
  const name = unit ?? units.at(0);
  return name === undefined ? asExpression(0) : levelAt(variables, name, point);
}

/** A place to be visited. While it is not served, its times and loads are 0. */
export class Stop {
  readonly name: string;
  readonly index: number;
  readonly served: Constraint;
  /** The index of its vehicle, or -1. */
  readonly vehicle: IntVar;
  /** When its service begins. A vehicle that comes sooner waits. */
  readonly arrival: IntExpr;
  private readonly variables: Variables;
  private readonly node: number;
  private knownNext: IntExpr | undefined = undefined;

  /** @internal */
  constructor(variables: Variables, name: string, index: number, vehicle: IntVar) {
    this.variables = variables;
    this.name = name;
    this.index = index;
    this.node = variables.vehicleCount + index;
    this.vehicle = vehicle;
    this.served = vehicle.ge(0).setName(`${name} is served`);
    this.arrival = this.level('time');
  }

  /** The index of the stop after it, or -1. */
  get next(): IntExpr {
    const { next, vehicleCount } = this.variables;
    const goesOn = (): Constraint => this.served.and(next[this.node].ge(vehicleCount));
    return (this.knownNext ??= conditional(goesOn(), next[this.node].minus(vehicleCount), -1));
  }

  /** The other stop comes directly after this one. */
  isFollowedBy(other: Stop): Constraint {
    const successor = this.variables.next[this.node];
    if (other?.variables !== this.variables || other === this)
      throw new ModelError('isFollowedBy: expected another stop of the same routing');
    return successor.eq(other.node);
  }

  /** What is on board after the stop. */
  load(unit?: string): IntExpr {
    return loadAt(this.variables, unit, this.node);
  }

  /** The value here of `distance`, or of a dimension of the user's own. */
  level(dimension: string): IntExpr {
    return levelAt(this.variables, dimension, this.node);
  }
}

/** While it is not used, its times, distance and loads are 0. */
export class Vehicle {
  readonly name: string;
  readonly index: number;
  readonly used: Constraint;
  /** The index of its first stop, or -1. */
  readonly first: IntExpr;
  readonly departure: IntExpr;
  readonly finish: IntExpr;
  readonly duration: IntExpr;
  readonly distance: IntExpr;
  private readonly variables: Variables;

  /** @internal */
  constructor(variables: Variables, name: string, index: number) {
    const { next, vehicleCount } = variables;
    this.variables = variables;
    this.name = name;
    this.index = index;
    this.used = next[index].ge(vehicleCount).setName(`${name} is used`);
    this.first = conditional(this.used, next[index].minus(vehicleCount), -1);
    this.departure = levelAt(variables, 'time', index);
    this.finish = this.level('time');
    this.duration = this.finish.minus(this.departure);
    this.distance = this.level('distance');
  }

  /** What is on board at its departure. */
  load(unit?: string): IntExpr {
    return loadAt(this.variables, unit, this.index);
  }

  /** The value at its end of a unit, or of a dimension of the user's own. */
  level(dimension: string): IntExpr {
    return levelAt(this.variables, dimension, this.variables.next.length + this.index);
  }
}
