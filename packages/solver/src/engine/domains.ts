import { Domain, type Range } from '@tutti-cp/concert';
import { SolverError } from '../errors.js';
import type { BoundLiterals } from './bound-literals.js';
import type { Engine } from './engine.js';
import type { Equalities } from './equalities.js';
import { Constant, type Literal, type Variable } from './literal.js';
import type { Cause } from './propagator.js';
import type { Reason } from './reason.js';
import type { Scheduler } from './scheduler.js';
import { Listener, type Trail } from './trail.js';
import { Entry } from './value-index.js';

/** The least integer that is not below the bound. */
export function wholeBound(bound: number): number {
  if (Number.isNaN(Math.ceil(bound))) throw new SolverError('a bound must be a number');
  return Math.ceil(bound);
}

/**
 * The half of `Store` that reads and narrows domains.
 *
 * Each change returns false if it would empty a domain. The node has then failed, and further
 * changes do nothing and return false too.
 */
export class Domains {
  /** @internal */
  protected readonly engine: Engine;
  /** @internal */
  protected readonly trail: Trail;
  /** @internal */
  protected readonly literals: BoundLiterals;
  /** @internal */
  protected readonly scheduler: Scheduler;
  private readonly equalities: Equalities;

  /** @internal */
  constructor(engine: Engine) {
    this.engine = engine;
    this.trail = engine.trail;
    this.literals = engine.literals;
    this.scheduler = engine.scheduler;
    this.equalities = engine.equalities;
  }

  /** Whether the current node has failed. */
  get failed(): boolean {
    return this.trail.failed;
  }

  min(variable: Variable): number {
    return this.trail.lower[variable];
  }

  max(variable: Variable): number {
    return 0 - this.trail.lower[variable ^ 1];
  }

  isFixed(variable: Variable): boolean {
    const lower = this.trail.lower;
    return lower[variable] === 0 - lower[variable ^ 1];
  }

  contains(variable: Variable, value: number): boolean {
    if (value < this.min(variable) || value > this.max(variable)) return false;
    const literal = this.equalities.find(variable, value);
    if (literal === Entry.None) return !this.equalities.isInGap(variable, value);
    return this.trail.lower[literal ^ 1] < (literal & 1);
  }

  /** The least value of the domain above `value`, or one more than the maximum if there is none. */
  nextValue(variable: Variable, value: number): number {
    const max = this.max(variable);
    let next = Math.max(value + 1, this.min(variable));
    while (next <= max && !this.contains(variable, next)) {
      next = this.equalities.afterGap(variable, next);
    }
    return Math.min(next, max + 1);
  }

  /** The number of values. It takes time in proportion to those that have a literal. */
  size(variable: Variable): number {
    return this.equalities.count(variable & ~1);
  }

  /** The values, in ascending order. */
  values(variable: Variable): number[] {
    const values: number[] = [];
    const max = this.max(variable);
    let value = this.nextValue(variable, this.min(variable) - 1);
    for (; value <= max; value = this.nextValue(variable, value)) values.push(value);
    return values;
  }

  /** The values as a set of ranges, which is small even if the domain is wide. */
  domain(variable: Variable): Domain {
    const positive = variable & ~1;
    const hasIndex = (this.trail.listeners[positive] & Listener.Values) !== 0;
    const sparse = hasIndex ? this.equalities.index.sparseOf(positive) : undefined;
    const min = this.min(positive);
    const max = this.max(positive);
    const ranges: Range[] = [];
    const keep = (low: number, high: number): void => {
      ranges.push(positive === variable ? [low, high] : [-high, -low]);
    };
    if (hasIndex && sparse === undefined) {
      for (const value of this.values(positive)) keep(value, value);
      return Domain.union(ranges);
    }
    for (const [first, last] of sparse?.domain?.ranges ?? [[min, max]]) {
      let low = Math.max(first, min);
      const high = Math.min(last, max);
      for (const value of sparse?.values.slice(sparse.position(low), sparse.position(high + 1)) ??
        []) {
        if (this.contains(positive, value)) continue;
        keep(low, value - 1);
        low = value + 1;
      }
      keep(low, high);
    }
    return Domain.union(ranges);
  }

  isTrue(literal: Literal): boolean {
    return this.literals.isTrue(literal);
  }

  isFalse(literal: Literal): boolean {
    return this.literals.isTrue(literal ^ 1);
  }

  /** Starts a reason to be given in advance, for changes that are hard to explain afterwards. */
  reason(): Reason {
    return this.engine.storedReasons.begin();
  }

  /** Raises the minimum. `bound` is an integer, and may lie outside the range of variables. */
  setMin(variable: Variable, bound: number, cause: Cause = 0): boolean {
    const trail = this.trail;
    if (trail.failed) return false;
    if (bound <= trail.lower[variable]) return true;
    if ((bound | 0) !== bound) bound = wholeBound(bound);
    if (!trail.raise(variable, bound, this.scheduler.origin, cause)) return false;
    return (
      (trail.listeners[variable] & Listener.Values) === 0 || this.equalities.skipHoles(variable)
    );
  }

  setMax(variable: Variable, bound: number, cause: Cause = 0): boolean {
    return this.setMin(variable ^ 1, 0 - bound, cause);
  }

  setValue(variable: Variable, value: number, cause: Cause = 0): boolean {
    const literal = this.equalities.find(variable, value);
    if (literal === Entry.None || literal === Constant.False) {
      return this.setMin(variable, value, cause) && this.setMax(variable, value, cause);
    }
    return this.setTrue(literal, cause) && this.equalities.fix(variable, value, literal);
  }

  remove(variable: Variable, value: number, cause: Cause = 0): boolean {
    if (this.trail.failed) return false;
    if ((value | 0) !== value && wholeBound(value) !== value) return true;
    if (!this.contains(variable, value)) return true;
    const min = this.min(variable);
    const max = this.max(variable);
    if (min === max) {
      this.engine.emptiedVariable = variable;
      return this.fail(cause);
    }
    const values = this.engine.builder.values;
    if (this.trail.level === 0 && this.equalities.find(variable, value) === Entry.None) {
      // No reason is ever needed here, so the value needs no literal.
      if (value === min) return this.setMin(variable, value + 1, cause);
      if (value === max) return this.setMax(variable, value - 1, cause);
      if (!this.scheduler.hasHoleSubscribers(variable) && this.engine.observer === undefined) {
        values.punch(variable, value);
        return true;
      }
    }
    if (!this.setFalse(values.equals(variable, value), cause)) return false;
    // Without an index, the literal was the bound itself.
    if (!values.hasIndex(variable)) return true;
    if (value === min) return this.equalities.skipHoles(variable);
    return value !== max || this.equalities.skipHoles(variable ^ 1);
  }

  setTrue(literal: Literal, cause: Cause = 0): boolean {
    const { trail, literals } = this;
    if (trail.failed) return false;
    const origin = this.scheduler.origin;
    return trail.raise(literals.variable(literal), literals.bound(literal), origin, cause);
  }

  setFalse(literal: Literal, cause: Cause = 0): boolean {
    return this.setTrue(literal ^ 1, cause);
  }

  /** Fails the node. The cause must contradict the constraint. */
  fail(cause: Cause = 0): false {
    if (!this.trail.failed) this.trail.fail(Constant.Zero, this.scheduler.origin, cause);
    return false;
  }
}
