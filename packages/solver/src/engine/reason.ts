import type { BoundLiterals } from './bound-literals.js';
import { wholeBound } from './domains.js';
import type { Equalities } from './equalities.js';
import { IntStack } from './int-stack.js';
import type { Literal, Variable } from './literal.js';
import type { Cause } from './propagator.js';
import { Listener, type Trail } from './trail.js';
import { Entry } from './value-index.js';

export const enum Position {
  /** After every event. */
  Now = 0x3fffffff,
}

/**
 * Collects the conditions that justify one change, and shows the domains as they were just before
 * it. Every condition added must have held then.
 */
export class Reason {
  /** @internal Pairs (variable, bound). */
  readonly conditions: IntStack = new IntStack();
  /** @internal The event being explained. */
  position: number = Position.Now;
  /** @internal The terms that long explanations have read, which the search counts as work. */
  steps: number = 0;
  private start: number = 0;
  private readonly trail: Trail;
  private readonly literals: BoundLiterals;
  private readonly equalities: Equalities;

  /** @internal */
  constructor(trail: Trail, literals: BoundLiterals, equalities: Equalities) {
    this.trail = trail;
    this.literals = literals;
    this.equalities = equalities;
  }

  min(variable: Variable): number {
    return this.trail.lowerBefore(variable, this.position);
  }

  max(variable: Variable): number {
    return 0 - this.trail.lowerBefore(variable ^ 1, this.position);
  }

  /** The minimum that holds in every branch; a condition no stronger than that costs nothing. */
  rootMin(variable: Variable): number {
    return this.trail.root[variable];
  }

  rootMax(variable: Variable): number {
    return 0 - this.trail.root[variable ^ 1];
  }

  wasTrue(literal: Literal): boolean {
    return this.min(this.literals.variable(literal)) >= this.literals.bound(literal);
  }

  wasFalse(literal: Literal): boolean {
    return this.wasTrue(literal ^ 1);
  }

  /** Whether the value was still in the domain. */
  contained(variable: Variable, value: number): boolean {
    if (value < this.min(variable) || value > this.max(variable)) return false;
    const literal = this.equalities.find(variable, value);
    return literal === Entry.None
      ? !this.equalities.isInGap(variable, value)
      : !this.wasFalse(literal);
  }

  atLeast(variable: Variable, bound: number): this {
    if (bound <= this.trail.root[variable]) return this;
    this.conditions.pushPair(variable, (bound | 0) === bound ? bound : wholeBound(bound));
    return this;
  }

  atMost(variable: Variable, bound: number): this {
    return this.atLeast(variable ^ 1, 0 - bound);
  }

  isTrue(literal: Literal): this {
    return this.atLeast(this.literals.variable(literal), this.literals.bound(literal));
  }

  isFalse(literal: Literal): this {
    return this.isTrue(literal ^ 1);
  }

  equal(variable: Variable, value: number): this {
    const literal = this.equalities.find(variable, value);
    if (literal !== Entry.None && this.wasTrue(literal)) return this.isTrue(literal);
    return this.atLeast(variable, value).atMost(variable, value);
  }

  notEqual(variable: Variable, value: number): this {
    const literal = this.equalities.find(variable, value);
    if (literal !== Entry.None && this.wasFalse(literal)) return this.isFalse(literal);
    if (this.equalities.isInGap(variable, value)) return this;
    if (value < this.min(variable)) return this.atLeast(variable, value + 1);
    return this.atMost(variable, value - 1);
  }

  /** Adds both bounds of the variable. */
  bounds(variable: Variable): this {
    return this.atLeast(variable, this.min(variable)).atMost(variable, this.max(variable));
  }

  /** Adds the whole domain of the variable: its bounds and its holes. */
  domain(variable: Variable): this {
    const min = this.min(variable);
    const max = this.max(variable);
    if (min === max) return this.equal(variable, min);
    this.atLeast(variable, min).atMost(variable, max);
    if ((this.trail.listeners[variable] & Listener.Values) === 0) return this;

    const sparse = this.equalities.index.sparseOf(variable);
    if (sparse !== undefined) {
      for (const [position, listed] of sparse.values.entries()) {
        const value = (variable & 1) === 0 ? listed : 0 - listed;
        if (value >= min && value <= max) this.ifFalse(sparse.literals[position]);
      }
    } else {
      for (let value = min; value <= max; value++) {
        const literal = this.equalities.find(variable, value);
        if (literal !== Entry.None) this.ifFalse(literal);
      }
    }
    return this;
  }

  /** Ends a reason begun with `Store.reason`. It can be the cause of any changes in this run. */
  done(): Cause {
    this.conditions.items[this.start] = this.conditions.size;
    return ~this.start;
  }

  /** @internal A stored reason is the offset of its end, followed by its conditions. */
  begin(): this {
    this.start = this.conditions.size;
    this.conditions.push(0);
    return this;
  }

  private ifFalse(literal: Literal): void {
    if (this.wasFalse(literal)) this.isFalse(literal);
  }
}
