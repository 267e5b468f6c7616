import { type Constraint, type IntVar, kinds, sum, variablesOf } from '@tutti-cp/concert';
import type { FleetReading } from '@tutti-cp/concert/planning';
import type { Random } from '@tutti-cp/solver';
import { append } from '../compilation/reading.js';
import { Blame } from '../network/blame.js';
import type { Network } from '../network/network.js';
import type { Node, Row } from '../network/node.js';
import type { Remainder } from '../remainder/remainder.js';
import { NONE } from './demands.js';
import type { Plan } from './plan.js';
import { Scribe } from './scribe.js';
import { Subset } from './subset.js';

/** A row on this many stops at most ties them together, if it has no more nodes below it than the second. */
const MAX_TIED = 6;
const MAX_BELOW = 64;

/** The remainder of a model as it follows a plan, and what its rows say about single stops. */
export class Side {
  readonly remainder: Remainder;
  readonly network: Network;
  /** By node, whether a variable of the stop or of the vehicle is read. */
  readonly isWatched: Uint8Array;
  /** The stops that are about to be placed. A row that ties one of them says nothing yet. */
  readonly awaited: Subset;
  /** For each stop, those that a row ties it to. */
  readonly partners: Map<number, number[]> = new Map();
  private readonly plan: Plan;
  private readonly scribe: Scribe;
  private readonly blame: Blame;
  private readonly random: Random;
  /** The stop or the start that each input belongs to, and those inputs that are times. */
  private readonly owners: Map<Node, number> = new Map();
  private readonly times: Set<Node> = new Set();
  private readonly ties: Map<number, number[]> = new Map();
  private readonly excused: Subset;

  constructor(plan: Plan, remainder: Remainder, reading: FleetReading, random: Random) {
    const { nodes } = (this.plan = plan).layout;
    const { network, compiled, variables } = (this.remainder = remainder);
    [this.network, this.random] = [network, random];
    this.scribe = new Scribe(plan, (variable: IntVar): boolean => variables.has(variable));
    this.blame = new Blame(network, random);
    this.isWatched = new Uint8Array(nodes);
    this.awaited = new Subset(nodes);
    this.excused = new Subset(network.violations.rows.length);
    for (const variable of variables) {
      const role = reading.roles.get(variable);
      if (role === undefined) continue;
      const input = compiled.variables[variable.index];
      this.owners.set(input, role.point % nodes);
      this.isWatched[role.point % nodes] = 1;
      if (role.of === reading.clock && plan.layout.isStop(role.point)) this.times.add(input);
    }
    if (plan.clock !== undefined && this.times.size > 0) plan.clock.leavesEarly = true;
    for (const [i, row] of network.violations.rows.slice(0, compiled.targets).entries())
      this.tie(i, row);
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
        if (excused.add(row))
          penalty -= violations.weights[row] * Math.abs(violations.shortfall(row));
    }
    return penalty > 1e-12 ? this.remainder.walk.prices.factor * penalty : 0;
  }

  /** Whether a change to the route could matter to it. */
  watches(vehicle: number): boolean {
    const { after, layout } = this.plan;
    for (let node = vehicle; node < layout.nodes; node = after[node])
      if (this.isWatched[node] === 1) return true;
    return false;
  }

  followRoute(vehicle: number): void {
    this.scribe.writeRoute(vehicle, this.remainder);
  }

  followUnserved(stop: number): void {
    if (this.isWatched[stop] === 1) this.scribe.writeUnserved(stop, this.remainder);
  }

  /** After the plan has been followed. If it returns false, only `network.undo` may come next. */
  propagate(): boolean {
    const isSettled = this.network.propagate();
    this.plan.steps += this.remainder.takeSteps() >> 1;
    return isSettled;
  }

  /** A stop or a start to blame for a broken row, or else for the cost; or `NONE`. */
  culprit(): number {
    const { violations } = this.network;
    const input =
      violations.count > 0
        ? this.blame.ofRow(violations.broken[this.random.below(violations.count)])
        : this.remainder.walk.culprit();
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
    if (input === undefined || !this.times.has(input) || !(blame.wish > network.valueOf(input)))
      return false;
    const stop = this.owners.get(input) as number;
    const [vehicle, before] = [plan.vehicleOf[stop], plan.before[stop]];
    if (vehicle === NONE || !plan.settle(vehicle) || blame.wish > plan.clock.latestAt(stop))
      return false;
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
export function unscaled(constraint: Constraint, { roles }: FleetReading): Constraint {
  const isLabel = (variable: IntVar): boolean => typeof roles.get(variable)?.of === 'string';
  const isEquation = kinds.compare.matches(constraint) && constraint.args.relation === 'eq';
  return isEquation && constraint.depth === 1 && variablesOf([constraint]).every(isLabel)
    ? sum([constraint]).ge(1)
    : constraint;
}
