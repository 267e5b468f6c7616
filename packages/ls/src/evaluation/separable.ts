import type { Domain, IntVar } from '@tutti-cp/concert';
import { type Definitions, LinearForm, Separation, structureOf } from '@tutti-cp/concert/structure';
import type { Work } from '@tutti-cp/solver';

/** The most values that are tabulated for one variable, and for all together. */
const MAX_ROW = 1 << 14;
const MAX_TABLE = 1 << 25;

/** A cost that is a sum of functions of one decision variable each, so that a change costs one look-up. */
export class Separable {
  private readonly slopes: Float64Array;
  private readonly mins: Int32Array;
  private readonly sizes: Int32Array;
  private readonly starts: Int32Array;
  /** The terms of the variables whose terms are no mere multiples; see `rowOf`. */
  readonly table: Float64Array;

  private constructor(count: number, tabulated: readonly IntVar[]) {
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

  /** Nothing, if the cost is no such sum, or its tables would be too large or not exact. */
  static *ofCost(definitions: Definitions): Work<Separable | undefined> {
    const { model } = definitions;
    const separation = yield* Separation.of(definitions);
    const { functions, constant, rest } = yield* separation.split(
      LinearForm.of(structureOf(model).cost),
    );
    const tabulated = [...definitions.decisions].filter(
      (each: IntVar): boolean => functions.has(each) && !functions.get(each)?.asAffine(),
    );
    const widths = tabulated.map(widthOf);
    if (rest.terms.size > 0 || widths.some((width: number): boolean => width > MAX_ROW))
      return undefined;
    if (widths.reduce((a: number, b: number): number => a + b, 0) > MAX_TABLE) return undefined;

    const separable = new Separable(model.variables.length, tabulated);
    let reach = Math.abs(constant);
    for (const [variable, form] of functions) {
      const { index, domain } = variable;
      const values = new Float64Array(separable.sizes[index]);
      for (let i = 0; i < values.length; i++) values[i] = domain.min + i;
      const row = separation.tabulate(form, variable, values);
      reach += row === undefined ? Infinity : separable.enter(variable, form, row);
      yield 16 + (values.length >> 1);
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

  /** Returns the most that the variable's term can be, without its sign. */
  private enter({ index, domain }: IntVar, form: LinearForm, row: Float64Array): number {
    this.slopes[index] = form.asAffine()?.scale ?? 0;
    let most = Math.abs(this.slopes[index]) * Math.max(-domain.min, domain.max);
    for (let i = 0; i < row.length; i++) {
      this.table[this.starts[index] + i] = Number.isNaN(row[i]) ? Infinity : row[i];
      if (Math.abs(row[i]) > most) most = Math.abs(row[i]);
    }
    return most;
  }
}

function widthOf({ domain }: IntVar): number {
  return domain.max - domain.min + 1;
}
