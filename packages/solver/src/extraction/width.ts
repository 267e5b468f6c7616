import { type Constraint, type IntExpr, MAX_VALUE, type Range } from '@tutti-cp/concert';
import { propagateRanges } from '@tutti-cp/concert/structure';
import type { Store } from '../engine/store.js';
import { OverflowError } from '../errors.js';
import type { Nesting } from './nesting.js';

/** A range that the solver keeps an expression to, though the model does not. */
interface Limit {
  readonly expression: IntExpr;
  readonly size: number;
}

/**
 * How extraction deals with values beyond the range of variables.
 *
 * At first it throws an `OverflowError`, and tries again once propagation has narrowed the bounds. What
 * is still too wide is extracted leniently: in two digits, or failing that within a limit. A limit may
 * cut solutions off, so a proof counts only where the model itself rules those out.
 */
export class Width {
  /** Whether limits may be set. They must be the same in all engines, and hold in all branches. */
  mayLimit: boolean = false;
  private readonly store: Store;
  private readonly nesting: Nesting;
  private readonly limits: Limit[] = [];

  constructor(store: Store, nesting: Nesting) {
    this.store = store;
    this.nesting = nesting;
  }

  /** Extracts leniently if `isLenient`, and else strictly. */
  within<Result>(isLenient: boolean, extract: () => Result): Result {
    const outer = this.store.isLenient;
    this.store.isLenient = isLenient;
    try {
      return extract();
    } finally {
      this.store.isLenient = outer;
    }
  }

  /** Extracts strictly, and if that overflows does the other thing. */
  strictlyOr<Result>(extract: () => Result, otherwise: () => Result): Result {
    const { depth } = this.nesting;
    try {
      return this.within(false, extract);
    } catch (error) {
      if (!(error instanceof OverflowError)) throw error;
      this.nesting.depth = depth;
      return otherwise();
    }
  }

  /** The part of the expression's range that is at most `size` in size, if it may be kept to that. */
  limit(expression: IntExpr, min: number, max: number, size: number = MAX_VALUE): Range {
    if (min >= -size && max <= size) return [min, max];
    if (!this.store.isLenient || !this.mayLimit || min > size || max < -size) {
      throw new OverflowError(`a value could reach ${min < -size ? min : max}, beyond ±${size}`);
    }
    this.limits.push({ expression, size });
    return [Math.max(min, -size), Math.min(max, size)];
  }

  get hasLimits(): boolean {
    return this.limits.length > 0;
  }

  /** Why a search within the limits may have missed a solution of the constraints, if it may. */
  doubt(constraints: readonly Constraint[]): string | undefined {
    const { limits } = this;
    const subjects = limits.map(({ expression }: Limit): IntExpr => expression);
    const ranges = propagateRanges(constraints, subjects);
    const passed = limits.find(
      ({ size }: Limit, i: number): boolean =>
        ranges !== undefined && (ranges[i][0] < -size || ranges[i][1] > size),
    );
    return passed && `"${passed.expression}" was kept within ±${passed.size}, and may go beyond`;
  }
}
