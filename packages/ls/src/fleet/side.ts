import {
  type Constraint,
  type IntVar,
  type Model,
  type Objective,
  type Range,
  kinds,
  scalarProduct,
  sum,
  variablesOf,
} from '@tutti-cp/concert';
import type { FleetReading } from '@tutti-cp/concert/planning';
import type { LinearForm } from '@tutti-cp/concert/structure';
import type { Measure, Random, Work } from '@tutti-cp/solver';
import { Walk } from '../annealing/walk.js';
import { type Compiled, compile } from '../compilation/compile.js';
import { append } from '../compilation/reading.js';
import { Blame } from '../network/blame.js';
import type { Network } from '../network/network.js';
import type { Node, Row } from '../network/node.js';
import { NONE } from './demands.js';
import type { Plan } from './plan.js';
import { Scribe, type Sink } from './scribe.js';
import { Subset } from './subset.js';

/** A row on this many stops at most ties them together, if it has no more nodes below it than the second. */
const MAX_TIED = 6;
const MAX_BELOW = 64;
/** The small steps of a plan that one step of a network counts for. */
const NETWORK_STEPS = 3;

/** The part of a model that the routes do not see to. */
export interface Remainder {
  readonly constraints: readonly Constraint[];
  readonly cost: LinearForm;
  /** The variables in those. */
  readonly variables: ReadonlySet<IntVar>;
}

export function remainderOf(constraints: readonly Constraint[], cost: LinearForm): Remainder {
  return { constraints, cost, variables: new Set(variablesOf([...constraints, ...cost.terms.keys()])) };
}

/**
 * Side constraints and costs, in a network whose inputs follow the plan. The plan may break them, at a price.
 * The model's other variables are computed or searched there, as in annealing.
 */
export class Side implements Sink {
  readonly walk: Walk;
  readonly network: Network;
  /** By node, whether a variable of the stop or of the vehicle is read. */
  readonly isWatched: Uint8Array;
  /** The stops that are about to be placed. A row that ties one of them says nothing yet. */
  readonly awaited: Subset;
  /** For each stop, those that a row ties it to. */
  readonly partners: Map<number, number[]> = new Map();
  private readonly plan: Plan;
  private readonly compiled: Compiled;
  private readonly scribe: Scribe;
  private readonly blame: Blame;
  private readonly random: Random;
  /** The stop or the start that each input belongs to, and those inputs that are times. */
  private readonly owners: Map<Node, number> = new Map();
  private readonly times: Set<Node> = new Set();
  private readonly ties: Map<number, number[]> = new Map();
  private readonly excused: Subset;
  private readonly own: readonly number[];

  private constructor(plan: Plan, compiled: Compiled, walk: Walk, reading: FleetReading, { variables }: Remainder, random: Random) {
    const { nodes } = (this.plan = plan).layout;
    const { network } = (this.compiled = compiled);
    [this.walk, this.network, this.random] = [walk, network, random];
    this.scribe = new Scribe(plan, (variable: IntVar): boolean => variables.has(variable));
    this.blame = new Blame(network, random);
    this.isWatched = new Uint8Array(nodes);
    this.awaited = new Subset(nodes);
    this.excused = new Subset(network.violations.rows.length);
    this.own = compiled.model.variables.flatMap((each: IntVar): number | [] => (reading.roles.has(each) ? [] : each.index));
    for (const variable of variables) {
      const role = reading.roles.get(variable);
      if (role === undefined) continue;
      const input = compiled.variables[variable.index];
      this.owners.set(input, role.point % nodes);
      this.isWatched[role.point % nodes] = 1;
      if (role.of === reading.clock && plan.layout.isStop(role.point)) this.times.add(input);
    }
    if (plan.clock !== undefined && this.times.size > 0) plan.clock.leavesEarly = true;
    for (const [i, row] of network.violations.rows.slice(0, compiled.targets).entries()) this.tie(i, row);
  }

  /** Nothing, if the remainder is too large for a network. */
  static *of(
    model: Model,
    plan: Plan,
    reading: FleetReading,
    remainder: Remainder,
    measures: readonly Measure[],
    random: Random,
  ): Work<Side | undefined> {
    const { terms, coefficients } = remainder.cost.args();
    const objectives: Objective[] = [{ sense: 'minimize', expression: scalarProduct(coefficients, terms) }];
    const constraints = remainder.constraints.map((each: Constraint): Constraint => unscaled(each, reading));
    const held = new Map<IntVar, Range>();
    for (const [variable, { of }] of reading.roles) {
      const { min, max } = (variable as IntVar).domain;
      held.set(variable as IntVar, [Math.min(min, of === 'vehicle' ? -1 : 0), Math.max(max, of === 'next' ? plan.layout.nodes : 1)]);
    }
    const compiled = yield* compile(model, measures, false, { constraints, objectives, held });
    const walk = compiled && (yield* Walk.of(compiled, measures, random));
    if (compiled === undefined || walk === undefined || !(yield* walk.position.start())) return undefined;
    return new Side(plan, compiled, walk, reading, remainder, random);
  }

  /** The value of its part of the objective. */
  get cost(): number {
    return this.network.valueOf(this.compiled.costs[0]);
  }

  /** Its cost as moves are judged by it, and the price of the violations. */
  get energy(): number {
    return this.network.cost + this.fine;
  }

  get fine(): number {
    const { awaited, excused } = this;
    const { violations } = this.network;
    let { penalty } = violations;
    excused.size = 0;
    for (let i = 0; i < awaited.size; i++) {
      for (const row of this.ties.get(awaited.members[i]) ?? [])
        if (excused.add(row)) penalty -= violations.weights[row] * Math.abs(violations.shortfall(row));
    }
    return penalty > 1e-12 ? this.walk.prices.factor * penalty : 0;
  }

  /** Writes the values of the variables that are not the fleet's. */
  readOwn(values: Float64Array): void {
    for (const index of this.own) values[index] = this.network.valueOf(this.compiled.variables[index]);
    this.plan.steps += 2 * this.own.length;
  }

  put(index: number, value: number): void {
    const { id } = this.compiled.variables[index];
    if (id >= 0) this.network.set(id, value);
  }

  /** Whether a change to the route could matter to it. */
  watches(vehicle: number): boolean {
    const { after, layout } = this.plan;
    for (let node = vehicle; node < layout.nodes; node = after[node]) if (this.isWatched[node] === 1) return true;
    return false;
  }

  followRoute(vehicle: number): void {
    this.scribe.writeRoute(vehicle, this);
  }

  followUnserved(stop: number): void {
    if (this.isWatched[stop] === 1) this.scribe.writeUnserved(stop, this);
  }

  /** After the plan has been followed. If it returns false, only `network.undo` may come next. */
  propagate(): boolean {
    const { network } = this;
    const isSettled = network.propagate();
    this.plan.steps += NETWORK_STEPS * network.steps;
    network.steps = 0;
    return isSettled;
  }

  /** A stop or a start to blame for a broken row, or else for the cost; or `NONE`. */
  culprit(): number {
    const { violations } = this.network;
    const input =
      violations.count > 0
        ? this.blame.ofRow(violations.broken[this.random.below(violations.count)])
        : this.walk.culprit();
    return (input && this.owners.get(input)) ?? NONE;
  }

  /** Has a stop wait, if a broken row asks for that and its route allows it. Returns whether that helped. */
  delay(): boolean {
    const { plan, network, blame, random, energy } = this;
    const { broken, count, touched, touchedCount } = network.violations;
    if (this.times.size === 0 || plan.clock === undefined) return false;
    const drawn = random.below(count + touchedCount);
    const row = drawn < count ? broken[drawn] : touched[drawn - count];
    const input = network.violations.shortfall(row) ? blame.ofRow(row) : undefined;
    if (input === undefined || !this.times.has(input) || !(blame.wish > network.valueOf(input))) return false;
    const stop = this.owners.get(input) as number;
    const [vehicle, before] = [plan.vehicleOf[stop], plan.before[stop]];
    if (vehicle === NONE || !plan.settle(vehicle) || blame.wish > plan.clock.latestAt(stop)) return false;
    const [{ mark, cost }, cellMark] = [plan, network.cells.mark];
    plan.remove(stop);
    plan.clock.opens[stop] = blame.wish;
    plan.insert(before, stop);
    if (plan.settle(vehicle)) {
      this.followRoute(vehicle);
      if (this.propagate() && plan.cost + this.energy < cost + energy) return true;
    }
    plan.undo(mark);
    plan.settle(vehicle);
    network.undo(cellMark);
    return false;
  }

  private tie(index: number, row: Row): void {
    const below = new Set(row.inputs);
    const stops = new Set<number>();
    for (const node of below) {
      if (below.size > MAX_BELOW) return;
      const owner = this.owners.get(node) ?? NONE;
      if (this.plan.layout.isStop(owner)) stops.add(owner);
      for (const input of node.inputs) below.add(input);
      if (node.source !== undefined) below.add(node.source);
    }
    if (stops.size < 2 || stops.size > MAX_TIED) return;
    for (const stop of stops) {
      append(this.ties, stop, index);
      for (const other of stops) if (other !== stop) append(this.partners, stop, other);
    }
  }
}

/** Numbers of vehicles and nodes are mere labels, so an equation between them is broken or not, and never by more. */
function unscaled(constraint: Constraint, { roles }: FleetReading): Constraint {
  const isLabel = (variable: IntVar): boolean => typeof roles.get(variable)?.of === 'string';
  const isEquation = kinds.compare.matches(constraint) && constraint.args.relation === 'eq';
  return isEquation && constraint.depth === 1 && variablesOf([constraint]).every(isLabel)
    ? sum([constraint]).ge(1)
    : constraint;
}
