import { Domain, type Range } from '@tutti-cp/concert';
import { FALSE, type Literal, type Variable } from '../engine/literal.js';
import type { Store } from '../engine/store.js';

/** `scale * variable + offset` with a positive scale: an expression that needs no variable of its own. */
export class View {
  readonly variable: Variable;
  readonly scale: number;
  readonly offset: number;
  private readonly store: Store;

  /** @internal */
  constructor(store: Store, variable: Variable, scale: number = 1, offset: number = 0) {
    this.store = store;
    this.variable = variable;
    this.scale = scale;
    this.offset = offset;
  }

  /** The value of the view when its variable is `inner`. */
  outer(inner: number): number {
    return this.scale * inner + this.offset;
  }

  /** The value of the variable when the view is `outer`; a fraction if there is none. */
  inner(outer: number): number {
    return (outer - this.offset) / this.scale;
  }

  min(): number {
    return this.outer(this.store.min(this.variable));
  }

  max(): number {
    return this.outer(this.store.max(this.variable));
  }

  size(): number {
    return this.store.size(this.variable);
  }

  isFixed(): boolean {
    return this.store.isFixed(this.variable);
  }

  contains(value: number): boolean {
    const inner = this.inner(value);
    return Number.isInteger(inner) && this.store.contains(this.variable, inner);
  }

  values(): number[] {
    return this.store.values(this.variable).map((inner: number): number => this.outer(inner));
  }

  atLeast(bound: number): Literal {
    return this.store.atLeast(this.variable, Math.ceil(this.inner(bound)) + 0);
  }

  atMost(bound: number): Literal {
    return this.store.atMost(this.variable, Math.floor(this.inner(bound)));
  }

  equals(value: number): Literal {
    const inner = this.inner(value);
    return Number.isInteger(inner) ? this.store.equals(this.variable, inner) : FALSE;
  }

  /** Gives each value its literal, and returns the view. */
  encodeValues(): this {
    this.store.encodeValues(this.variable);
    return this;
  }

  /** The values of the variable for which the view lies in one of the ranges. */
  preimage(ranges: readonly Range[]): Domain {
    const least = this.store.min(this.variable);
    const greatest = this.store.max(this.variable);
    return Domain.union(
      ranges.map(([min, max]: Range): Range => [
        Math.min(greatest + 1, Math.max(least, Math.ceil(this.inner(min)))),
        Math.max(least - 1, Math.min(greatest, Math.floor(this.inner(max)))),
      ]),
    );
  }
}
