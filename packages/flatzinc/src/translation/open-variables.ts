import {
  type Constraint,
  Domain,
  IntExpr,
  type IntVar,
  MAX_VALUE,
  MIN_VALUE,
  type Model,
  type Operand,
  type Range,
  isVariable,
  kinds,
  or,
  scalarProduct,
  variablesOf,
} from '@tutti-cp/concert';
import { inferRanges, propagateRanges } from '@tutti-cp/concert/structure';
import { FlatZincError } from '../errors.js';
import { type Cut, Cuts } from './cuts.js';
import { type Definition, orderDefinitions } from './definitions.js';
import { Substitution } from './substitution.js';
import { type Value, isArray } from '../value.js';

const SAFE = Number.MAX_SAFE_INTEGER;
/** A value with no bound is taken to be wide if it can pass the range of variables by this factor. */
const SCALED = 2 ** 10;
/** A variable among wide numbers gets room for this many times their size. */
const HEADROOM = 64;

/**
 * The variables that a file lets range beyond the solver's 32 bits: `var int`, and wide domains.
 *
 * Most are bounded by the constraints after all. One that is not gives way to the expression that
 * defines it, which may be 53 bits wide. The rest are cut, to two digits where they stand among wide
 * numbers and else to one variable, and `Cuts` sees to it that no proof rests on that.
 */
export class OpenVariables {
  private readonly model: Model;
  /** The declared domains. `var int` has none. */
  private readonly declarations: Map<IntVar, Domain | undefined> = new Map();
  /** The constraints that mention one. */
  private readonly constraints: Constraint[] = [];
  private readonly substitution: Substitution = new Substitution();

  constructor(model: Model) {
    this.model = model;
  }

  /** A variable over the part of the domain that is in range, if there is such a part. */
  declare(name: string, domain: Domain | undefined): IntVar {
    if (domain !== undefined && (domain.min === SAFE || domain.max === -SAFE))
      throw new FlatZincError(`the values of "${name}" lie beyond ±2^53`);
    const inside = (domain?.ranges ?? []).map(([min, max]: Range): Range => [
      Math.max(min, MIN_VALUE),
      Math.min(max, MAX_VALUE),
    ]);
    const values = Domain.union(inside);
    const variable = values.size === 0 ? this.model.intVar() : this.model.intVar(values);
    this.declarations.set(variable, domain);
    if (domain !== undefined && domain.ranges.length > 1) this.restrict(variable.in(domain));
    return variable.setName(name);
  }

  /** Takes note of a constraint of the model, and of the arguments that it was made from. */
  note(constraint: Constraint, args: readonly Value[]): void {
    if (this.declarations.size > 0 && this.isIn(args)) this.constraints.push(constraint);
  }

  /** Once the model is complete, decides what becomes of each, and rewrites the model. */
  settle(): { readonly substitution: Substitution; readonly cuts: Cuts | undefined } {
    const { model, substitution, declarations } = this;
    if (declarations.size === 0) return { substitution, cuts: undefined };
    const declared = new Map<IntVar, Range>();
    for (const [variable, domain] of declarations) declared.set(variable, rangeOf(domain));
    const ranges = this.infer(this.constraints, declared);
    if (ranges === undefined) {
      model.add(or([]));
      return { substitution, cuts: undefined };
    }

    const original = { constraints: [...model.constraints], objective: model.objectives.at(0) };
    const wide = new Set<IntVar>();
    for (const [variable, range] of ranges) {
      if (fits(range)) model.add(variable.in(Domain.range(...range)));
      else wide.add(variable);
    }
    const definitions = this.worthwhile(orderDefinitions(wide, this.constraints), ranges);
    const sizes = this.neighbourSizes(wide, ranges);
    const cuts: Cut[] = [];
    for (const variable of wide) {
      if (definitions.has(variable)) continue;
      const range = ranges.get(variable) as Range;
      const window = this.represent(variable, range, sizes.get(variable) ?? 0);
      if (window[0] > range[0] || window[1] < range[1]) cuts.push({ variable, window });
    }
    this.rewrite(definitions, declared, cuts);
    return {
      substitution,
      cuts: cuts.length === 0 ? undefined : new Cuts(cuts, ranges, original),
    };
  }

  private restrict(constraint: Constraint): void {
    this.model.add(constraint);
    this.constraints.push(constraint);
  }

  private isIn(value: Value): boolean {
    return isArray(value) ? value.some(this.isIn, this) : this.declarations.has(value as IntVar);
  }

  private infer(
    constraints: readonly Constraint[],
    given: ReadonlyMap<IntVar, Range>,
    method: typeof inferRanges = inferRanges,
  ): Map<IntVar, Range> | undefined {
    const variables = [...given.keys()];
    const ranges = method(constraints, variables, given);
    return (
      ranges &&
      new Map(variables.map((each: IntVar, i: number): [IntVar, Range] => [each, ranges[i]]))
    );
  }

  /**
   * Drops the definitions of values that merely lack a bound, such as the end of a task whose start
   * does. They are unlikely to be wide, and a variable is faster than two digits.
   */
  private worthwhile(
    definitions: Map<IntVar, Definition>,
    ranges: ReadonlyMap<IntVar, Range>,
  ): Map<IntVar, Definition> {
    const isPlain = (variable: IntVar, { equation }: Definition): boolean => {
      const range = ranges.get(variable) as Range;
      return (
        sizeOf(range) === Infinity && !isFar(range) && finiteSize(equation, ranges) <= MAX_VALUE
      );
    };
    // Among products with no bound, a search would get lost in 53 bits.
    for (const [variable, definition] of definitions) {
      const isProduct =
        kinds.times.matches(definition.value) || kinds.pow.matches(definition.value);
      if (isProduct && isPlain(variable, definition)) definitions.delete(variable);
    }
    const given = new Map<IntVar, Range>();
    for (const [variable, range] of ranges)
      given.set(
        variable,
        definitions.has(variable) || isFar(range) ? range : windowOf(range, MAX_VALUE),
      );
    const equations = Array.from(
      definitions.values(),
      ({ equation }: Definition): Constraint => equation,
    );
    const reach = this.infer(equations, given, propagateRanges);
    for (const [variable, definition] of definitions) {
      const isModest = sizeOf(reach?.get(variable) ?? [0, Infinity]) < SCALED * MAX_VALUE;
      if (isModest && isPlain(variable, definition)) definitions.delete(variable);
    }
    return definitions;
  }

  /** For each of the variables, the greatest size of the bounded things that it is constrained with. */
  private neighbourSizes(
    wide: ReadonlySet<IntVar>,
    ranges: ReadonlyMap<IntVar, Range>,
  ): Map<IntVar, number> {
    const sizes = new Map<IntVar, number>();
    for (const constraint of this.constraints) {
      const members = variablesOf([constraint]);
      if (!members.some((each: IntVar): boolean => wide.has(each))) continue;
      const size = finiteSize(constraint, ranges);
      for (const member of members) sizes.set(member, Math.max(size, sizes.get(member) ?? 0));
    }
    return sizes;
  }

  /** Chooses the values that a variable with no definition may take, and returns them. */
  private represent(variable: IntVar, range: Range, neighbourSize: number): Range {
    const { model } = this;
    const nearest = Math.abs(nearestToZero(range));
    const isObjective = model.objectives.at(0)?.expression === variable && sizeOf(range) <= SAFE;
    if (!isObjective && !isFar(range) && neighbourSize <= MAX_VALUE)
      return windowOf(range, MAX_VALUE);

    const reach = isObjective ? SAFE : Math.min(SAFE, HEADROOM * Math.max(nearest, neighbourSize));
    const [min, max] = windowOf(range, reach);
    if (min > max) throw new FlatZincError(`the values of "${variable}" lie beyond ±2^53`);
    const offset = nearestToZero([min, max]);
    const base =
      2 **
      Math.max(0, Math.ceil(Math.log2(sizeOf([min - offset, max - offset]) / (MAX_VALUE - 1))));
    const high = model.intVar(Math.floor((min - offset) / base), Math.floor((max - offset) / base));
    const low = base === 1 ? [] : [model.intVar(0, base - 1)];
    const value = scalarProduct([base, 1, 1], [high, low.at(0) ?? 0, offset]);
    model.add(value.ge(min), value.le(max));
    this.replace(variable, value, [high, ...low]);
    return [min, max];
  }

  /** The variable stays in the model, since none can be removed, but is fixed. */
  private replace(variable: IntVar, value: IntExpr, decisions: IntVar[]): void {
    this.substitution.set(variable, value.setName(variable.getName()), decisions);
    this.model.add(variable.eq(variable.domain.min));
  }

  private rewrite(
    definitions: ReadonlyMap<IntVar, Definition>,
    declared: ReadonlyMap<IntVar, Range>,
    cuts: Cut[],
  ): void {
    const { model, substitution } = this;
    for (const [variable, { equation, value }] of definitions) {
      this.replace(variable, substitution.apply(value), []);
      model.remove(equation);
    }
    for (const constraint of this.constraints) {
      if (!model.constraints.has(constraint)) continue;
      const image = substitution.apply(constraint);
      if (image !== constraint) model.remove(constraint).add(image);
    }
    for (const { sense, expression } of model.objectives)
      model[sense](substitution.apply(expression));

    // The bounds that MiniZinc declares mostly follow from the definitions, and would only cost time.
    const variables = [...definitions.keys()];
    const values: IntExpr[] = substitution.apply(variables);
    const implied = propagateRanges([], values);
    for (const [i, value] of values.entries()) {
      const range = declared.get(variables[i]) as Range;
      const [min, max] = windowOf(range, SAFE);
      const [low, high] = implied?.[i] ?? [-Infinity, Infinity];
      if (low < min) model.add(value.ge(min));
      if (high > max) model.add(value.le(max));
      // Beyond 2^53 the file's own bounds are not known exactly, and no value can be shown.
      if ((low < min && range[0] < min) || (high > max && range[1] > max))
        cuts.push({ variable: variables[i], window: [min, max] });
      if (value.partial) model.add(value.le(value));
    }
  }
}

/** The reader has moved ends beyond 2^53 to there. */
function rangeOf(domain: Domain | undefined): Range {
  const [min, max] = domain === undefined ? [-SAFE, SAFE] : [domain.min, domain.max];
  return [min === -SAFE ? -Infinity : min, max === SAFE ? Infinity : max];
}

function sizeOf([min, max]: Range): number {
  return Math.max(-min, max);
}

function fits(range: Range): boolean {
  return sizeOf(range) <= MAX_VALUE;
}

function nearestToZero([min, max]: Range): number {
  return Math.max(min, Math.min(max, 0));
}

/** Whether little of the range, or nothing, fits a variable. */
function isFar(range: Range): boolean {
  return Math.abs(nearestToZero(range)) > MAX_VALUE / 2;
}

function windowOf([min, max]: Range, reach: number): Range {
  return [Math.max(min, -reach), Math.min(max, reach)];
}

/** Roughly the size of the values in a constraint, apart from those that have no bound. */
function finiteSize(constraint: Constraint, ranges: ReadonlyMap<IntVar, Range>): number {
  const size = (operand: Operand): number => {
    if (typeof operand === 'number') return Math.abs(operand);
    if (isVariable(operand)) {
      const own = sizeOf(ranges.get(operand) ?? [operand.domain.min, operand.domain.max]);
      return own === Infinity ? 1 : own;
    }
    if (kinds.linear.matches(operand)) {
      const { coefficients, terms } = operand.args;
      const add = (total: number, term: Operand, i: number): number =>
        total + Math.abs(coefficients[i]) * size(term);
      return terms.reduce(add, 0);
    }
    const parts = Object.values(operand.args as object).flat() as unknown[];
    const greater = (most: number, part: unknown): number =>
      typeof part === 'number' || part instanceof IntExpr ? Math.max(most, size(part)) : most;
    return parts.reduce(greater, 0);
  };
  return size(constraint);
}
