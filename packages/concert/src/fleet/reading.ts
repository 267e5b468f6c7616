/** What the other constraints and the objectives of a model say about a fleet. */
import { type Range, commonRanges } from '../domain.js';
import { Constraint, type IntExpr, type Operand } from '../expression.js';
import * as kinds from '../kinds/index.js';
import { remembering } from '../lists.js';
import { type Limit, limitOf } from '../structure/limits.js';
import { LinearForm } from '../structure/linear-form.js';
import { variablesOf } from '../traversal.js';
import { isVariable } from '../variable.js';
import type { FleetArgs } from './kind.js';
import { type Layout, layoutOf } from './layout.js';

/** What a variable is to a fleet: the level of a dimension at a point, or else its successor or its vehicle. */
export interface Role {
  readonly of: number | 'next' | 'vehicle';
  readonly point: number;
}

/** That a stop is served, or a vehicle is used, has this truth value. */
export interface Presence {
  /** The stop, or the vehicle's start. */
  readonly point: number;
  readonly truth: boolean;
}

/** `slope * time + intercept` for a stop that is served, and `idle` for one that is not. */
export type Line = readonly [slope: number, intercept: number, idle: number];
/** The least of some maxima of lines. */
export type Curve = readonly (readonly Line[])[];

/** A linear form as the sum of these parts. */
export interface FleetCost {
  /** By dimension and vehicle, the factor of the level at the end less that at the start. */
  readonly rates: readonly Float64Array[];
  /** By node: what it adds to use the vehicle, or to serve the stop. */
  readonly fees: Float64Array;
  /** By node, what is added for the time of a stop that is served; and the terms that those stand for. */
  readonly curves: ReadonlyMap<number, readonly Curve[]>;
  readonly curved: LinearForm;
  readonly rest: LinearForm;
}

export class FleetReading {
  readonly layout: Layout;
  readonly roles: Map<IntExpr, Role> = new Map();
  /** The first dimension that waits, or -1. */
  readonly clock: number;
  /** Whether each operand is a variable of its own, or a level of 0. */
  isPlain: boolean = true;

  constructor(args: FleetArgs) {
    this.layout = layoutOf(args);
    this.clock = args.dimensions.findIndex(({ waits }: { waits: boolean }): boolean => waits);
    this.cast(args.next, 'next', 0);
    this.cast(args.vehicles, 'vehicle', this.layout.vehicles);
    for (const [of, { levels }] of args.dimensions.entries()) this.cast(levels, of, 0);
  }

  presenceIn(term: IntExpr): Presence | undefined {
    const limit = term instanceof Constraint ? limitOf(term) : undefined;
    const role = limit && this.roles.get(limit.variable);
    if (limit === undefined || role === undefined) return undefined;
    const { vehicles, nodes } = this.layout;
    const { of, point } = role;
    if (of !== 'vehicle' && (of !== 'next' || point >= vehicles)) return undefined;
    const absent = of === 'vehicle' ? -1 : (point + 1) % vehicles;
    const present: Range = of === 'vehicle' ? [0, vehicles - 1] : [vehicles, nodes - 1];
    const covered = (ranges: readonly Range[]): string => commonRanges(ranges, [present]).join();
    const truth = commonRanges(limit.ranges, [[absent, absent]]).length === 0;
    const { ranges } = limit.variable.domain;
    const isExact = covered(commonRanges(limit.ranges, ranges)) === (truth ? covered(ranges) : '');
    return isExact ? { point, truth } : undefined;
  }

  /** The limit that the constraint sets; with `isGuarded`, only while the owner of its variable is present. */
  limitIn(constraint: Constraint): (Limit & Role & { readonly isGuarded: boolean }) | undefined {
    const parts = kinds.or.matches(constraint) ? constraint.args.operands : [constraint];
    const limit =
      parts.length === 1 || parts.length === 2 ? limitOf(parts[parts.length - 1]) : undefined;
    const role = limit && this.roles.get(limit.variable);
    if (limit === undefined || role === undefined) return undefined;
    const guard = parts.length === 2 ? this.presenceIn(parts[0]) : undefined;
    const isGuarded = guard?.truth === false && guard.point === role.point % this.layout.nodes;
    return parts.length === 1 || isGuarded ? { ...limit, ...role, isGuarded } : undefined;
  }

  costOf(form: LinearForm): FleetCost {
    const { vehicles, nodes, args } = this.layout;
    const rates = args.dimensions.map((): Float64Array => new Float64Array(vehicles));
    const fees = new Float64Array(nodes);
    const curves = new Map<number, Curve[]>();
    const [curved, rest] = [new LinearForm(), LinearForm.of(form)];
    for (const [term, factor] of form.terms) {
      const role = this.roles.get(term);
      if (typeof role?.of === 'number' && role.point >= nodes) {
        const vehicle = role.point - nodes;
        const { levels, waits } = args.dimensions[role.of];
        const start = levels[vehicle];
        if ((waits && factor < 0) || (start !== 0 && form.terms.get(start as IntExpr) !== -factor))
          continue;
        rates[role.of][vehicle] = factor;
        rest.add(-factor, term).add(factor, start);
        continue;
      }
      const presence = this.presenceIn(term);
      const priced = presence === undefined && factor > 0 ? this.curveIn(term, factor) : undefined;
      if (presence !== undefined) {
        fees[presence.point] += presence.truth ? factor : -factor;
        rest.add(-factor, term).add(presence.truth ? 0 : factor, 1);
      } else if (priced !== undefined) {
        curves.set(priced.point, [...(curves.get(priced.point) ?? []), priced.curve]);
        curved.add(factor, term);
        rest.add(-factor, term);
      }
    }
    return { rates, fees, curves, curved, rest };
  }

  /** The term as a curve over the time of one stop, if it is 0 while that is not served. */
  private curveIn(term: IntExpr, factor: number): { point: number; curve: Curve } | undefined {
    const time = variablesOf([term]).find(
      (each: IntExpr): boolean => this.roles.get(each)?.of === this.clock,
    );
    const point = (time && this.roles.get(time)?.point) ?? -1;
    if (!this.layout.isStop(point)) return undefined;
    const lineOf = (operand: Operand): Line => {
      const { terms, constant } = LinearForm.of(operand);
      let [slope, intercept] = [0, constant];
      for (const [each, weight] of terms) {
        const presence = this.presenceIn(each);
        if (each === time) slope = weight;
        else intercept += presence?.point === point && presence.truth ? weight : NaN;
      }
      return [factor * slope, factor * intercept, constant];
    };
    const termsOf = (operand: Operand, kind: typeof kinds.min): readonly Operand[] =>
      kind.matches(operand) ? operand.args.terms : [operand];
    const curve = termsOf(term, kinds.min).map((each: Operand): Line[] =>
      termsOf(each, kinds.max).map(lineOf),
    );
    const idle = curve.map((lines: Line[]): number =>
      Math.max(...lines.map((line: Line): number => line[2])),
    );
    if (curve.flat(2).includes(NaN) || Math.min(...idle) !== 0) return undefined;
    return { point, curve };
  }

  private cast(operands: readonly Operand[], of: Role['of'], first: number): void {
    for (const [i, operand] of operands.entries()) {
      if (isVariable(operand) && !this.roles.has(operand))
        this.roles.set(operand, { of, point: first + i });
      else this.isPlain &&= operand === 0 && typeof of === 'number';
    }
  }
}

export const readFleet: (args: FleetArgs) => FleetReading = remembering(
  (args: FleetArgs): FleetReading => new FleetReading(args),
);
