import {
  type Domain,
  type IntExpr,
  type IntVar,
  evaluateAt,
  isVariable,
  kinds,
  variablesOf,
} from '@tutti-cp/concert';
import type { Work } from '@tutti-cp/solver';
import type { Definitions } from './definitions.js';
import { type LinearForm, asShifted, linearForm } from './linear-form.js';
import { costExpression } from './parts.js';

/** The most values that are tabulated for one variable, and for all together. */
const MAX_ROW = 1 << 14;
const MAX_TABLE = 1 << 25;

/** A term that depends on one decision variable at most, through the given defined ones. */
interface Unary {
  readonly term: IntExpr;
  readonly factor: number;
  readonly root: IntVar | undefined;
  readonly through: readonly IntVar[];
}

/** A sum of functions of one decision variable each, so that a change costs one look-up. */
export class Separable {
  constant: number;
  private readonly slopes: Float64Array;
  private readonly mins: Int32Array;
  private readonly sizes: Int32Array;
  private readonly starts: Int32Array;
  /** The terms of the variables whose terms are no mere multiples; see `rowOf`. */
  readonly table: Float64Array;

  private constructor(count: number, constant: number, tabulated: ReadonlySet<IntVar>) {
    this.constant = constant;
    this.slopes = new Float64Array(count);
    this.mins = new Int32Array(count);
    this.sizes = new Int32Array(count);
    this.starts = new Int32Array(count);
    let total = 0;
    for (const variable of tabulated) {
      this.mins[variable.index] = variable.domain.min;
      this.starts[variable.index] = total;
      total += this.sizes[variable.index] = widthOf(variable);
    }
    this.table = new Float64Array(total);
  }

  static *ofCost(definitions: Definitions): Work<Separable | undefined> {
    const cost = costExpression(definitions.model);
    return yield* Separable.of(linearForm(cost, 0, definitions.expand), definitions);
  }

  /** `form` must have its definitions expanded. Returns nothing if it is not separable. */
  static *of(form: LinearForm, definitions: Definitions): Work<Separable | undefined> {
    const unaries: Unary[] = [];
    const tabulated = new Set<IntVar>();
    for (const [term, factor] of form.terms) {
      const unary = yield* asUnary(term, factor, definitions);
      if (unary === undefined) return undefined;
      unaries.push(unary);
      if (unary.root !== undefined && unary.root !== term) tabulated.add(unary.root);
    }
    const widths = Array.from(tabulated, widthOf);
    if (widths.some((width: number): boolean => width > MAX_ROW)) return undefined;
    if (widths.reduce((a: number, b: number): number => a + b, 0) > MAX_TABLE) return undefined;

    const count = definitions.model.variables.length;
    const separable = new Separable(count, form.constant, tabulated);
    const scratch = new Float64Array(count);
    let reach = Math.abs(form.constant);
    for (const unary of unaries) {
      reach += separable.add(unary, definitions, scratch);
      yield 8 + (unary.root === undefined ? 0 : separable.sizes[unary.root.index]);
    }
    // A move is priced by differences of terms, which must be exact.
    return reach < 2 ** 52 ? separable : undefined;
  }

  /** What the variable of that index adds with that value: `Infinity` where it is undefined. */
  term(variable: number, value: number): number {
    const size = this.sizes[variable];
    const column = value - this.mins[variable];
    if (column >= 0 && column < size) return this.table[this.starts[variable] + column];
    return size === 0 ? this.slopes[variable] * value : Infinity;
  }

  /** Within the variable's bounds, its term for `value` is at this plus `value` in `table`. */
  rowOf(variable: number): number | undefined {
    return this.sizes[variable] === 0 ? undefined : this.starts[variable] - this.mins[variable];
  }

  /** The least that the variable adds. */
  least(variable: number, { min, max }: Domain): number {
    let least = Math.min(this.term(variable, min), this.term(variable, max));
    for (let column = 1; column < this.sizes[variable]; column++) {
      least = Math.min(least, this.term(variable, min + column));
    }
    return least;
  }

  /** Returns the most that the term can be, without its sign. */
  private add(unary: Unary, definitions: Definitions, scratch: Float64Array): number {
    const { factor, root } = unary;
    const valueAt = functionOf(unary, definitions, scratch);
    if (root === undefined) {
      this.constant += factor * valueAt(0);
      return Math.abs(factor * valueAt(0));
    }
    const { index, domain } = root;
    if (this.sizes[index] === 0) {
      this.slopes[index] += factor;
      return Math.abs(factor) * Math.max(-domain.min, domain.max);
    }
    let most = 0;
    for (let column = 0; column < this.sizes[index]; column++) {
      const value = factor * valueAt(this.mins[index] + column);
      this.table[this.starts[index] + column] += Number.isNaN(value) ? Infinity : value;
      if (Math.abs(value) > most) most = Math.abs(value);
    }
    return most;
  }
}

function widthOf({ domain }: IntVar): number {
  return domain.max - domain.min + 1;
}

/** Chains of definitions are short where they hide a table; this stops the search in others. */
const MAX_CHAIN = 16;

function* asUnary(
  term: IntExpr,
  factor: number,
  definitions: Definitions,
): Work<Unary | undefined> {
  const through: IntVar[] = [];
  const queue = variablesOf([term]);
  let root: IntVar | undefined;
  for (const variable of queue) {
    const meaning = definitions.expand(variable);
    if (meaning === undefined) {
      if (!definitions.isKnown(variable) || (root ??= variable) !== variable) return undefined;
    } else {
      if (through.push(variable) > MAX_CHAIN) return undefined;
      if (typeof meaning !== 'number')
        queue.push(...variablesOf([meaning]).slice(0, MAX_CHAIN + 2));
    }
  }
  return (yield* definitions.determines(term))
    ? { term, factor, root, through: through.reverse() }
    : undefined;
}

function functionOf(
  { term, root, through }: Unary,
  definitions: Definitions,
  values: Float64Array,
): (value: number) => number {
  if (isVariable(term)) return (value: number): number => value;
  if (kinds.element.matches(term)) {
    const { items, index } = term.args;
    const shifted = asShifted(index, definitions.expand);
    if (shifted !== undefined && items.every(Number.isInteger)) {
      return (value: number): number => (items[value + shifted.offset] as number) ?? NaN;
    }
  }
  return (value: number): number => {
    if (root !== undefined) values[root.index] = value;
    for (const each of through)
      values[each.index] = evaluateAt(values)(definitions.expand(each) ?? 0);
    return evaluateAt(values)(term);
  };
}
