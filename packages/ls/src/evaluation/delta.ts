import { type IntVar, type Model, isVariable } from '@tutti-cp/concert';
import { SolverError } from '@tutti-cp/solver';
import type { PricedTour } from './priced-tour.js';

/**
 * New values for a few variables: a move. A scan fills the same delta again and again, so copy one
 * that you want to keep.
 */
export class SolutionDelta {
  readonly model: Model;
  /** Its number in the neighbourhood or list that is being scanned. */
  neighbour: number = 0;
  /** @internal The first `count` entries are the variables' indices and their values. */
  indices: Int32Array = new Int32Array(16);
  /** @internal */
  values: Int32Array = new Int32Array(16);
  /** @internal */
  count: number = 0;
  /** @internal A reversed path is priced as a whole, and spelt out only if someone reads it. */
  isReversing: boolean = false;
  /** @internal */
  tour: PricedTour | undefined = undefined;
  /** @internal */
  first: number = 0;
  /** @internal */
  last: number = 0;

  constructor(model: Model) {
    this.model = model;
  }

  /** The number of variables that it gives a value. */
  get size(): number {
    this.spellOut();
    return this.count;
  }

  /** For a position below `size`. */
  variableAt(position: number): IntVar {
    this.spellOut();
    return this.model.variables[this.indices[position]];
  }

  valueAt(position: number): number {
    this.spellOut();
    return this.values[position];
  }

  /** The variable's new value, if it has one. */
  get(variable: IntVar): number | undefined {
    const position = this.find(variable.index);
    return position < 0 ? undefined : this.values[position];
  }

  set(variable: IntVar, value: number): this {
    if (!isVariable(variable) || variable.model !== this.model) {
      throw new SolverError(
        `SolutionDelta.set: "${String(variable)}" is not a variable of its model`,
      );
    }
    if ((value | 0) !== value) {
      throw new SolverError(`SolutionDelta.set: ${String(value)} is not a 32-bit integer`);
    }
    const position = this.find(variable.index);
    if (position < 0) this.push(variable.index, value);
    else this.values[position] = value;
    return this;
  }

  /** Takes over the other's values, in place of its own for the same variables. */
  include(other: SolutionDelta): this {
    for (let i = 0; i < other.size; i++) this.set(other.variableAt(i), other.values[i]);
    return this;
  }

  copy(): SolutionDelta {
    const copy = new SolutionDelta(this.model).include(this);
    copy.neighbour = this.neighbour;
    return copy;
  }

  clear(): this {
    this.count = 0;
    this.isReversing = false;
    return this;
  }

  /** @internal The variable must have no value here yet. */
  push(index: number, value: number): void {
    if (this.count === this.indices.length) this.grow();
    this.indices[this.count] = index;
    this.values[this.count++] = value;
  }

  /** @internal Each node after `first`, up to `last`, is to lead to its predecessor. */
  reverse(tour: PricedTour, first: number, last: number): void {
    if (this.tour !== tour) this.tour = tour;
    this.first = first;
    this.last = last;
    this.isReversing = true;
    if (!tour.isPriced) this.spellOut();
  }

  private spellOut(): void {
    if (!this.isReversing) return;
    const { variables, previous } = this.tour as PricedTour;
    this.isReversing = false;
    for (let node = this.last; node !== this.first; node = previous[node]) {
      this.push(variables[node], previous[node]);
    }
  }

  private find(index: number): number {
    let position = this.size - 1;
    while (position >= 0 && this.indices[position] !== index) position--;
    return position;
  }

  private grow(): void {
    this.indices = doubled(this.indices);
    this.values = doubled(this.values);
  }
}

function doubled(array: Int32Array): Int32Array {
  const larger = new Int32Array(2 * array.length);
  larger.set(array);
  return larger;
}
