import { ModelError, describe } from './errors.js';

/** The largest value of a variable. One more still fits 32 bits, which the engine relies on. */
export const MAX_VALUE: number = 2 ** 31 - 2;
/** The smallest value of a variable. */
export const MIN_VALUE: number = -MAX_VALUE;

/** The integers from the first number to the second, both included. */
export type Range = readonly [min: number, max: number];

/** An immutable set of integers. */
export class Domain {
  /** Ascending, with at least one missing value between neighbours. */
  readonly ranges: readonly Range[];

  private constructor(ranges: readonly Range[]) {
    this.ranges = ranges;
  }

  /** The integers from `min` to `max`; empty if `min > max`. */
  static range(min: number, max: number): Domain {
    requireInteger(min);
    requireInteger(max);
    return new Domain(min <= max ? [[min + 0, max + 0]] : []);
  }

  /** The given values, in any order and with repeats allowed. */
  static of(values: Iterable<number>): Domain {
    if (typeof values?.[Symbol.iterator] !== 'function') {
      throw new ModelError(`expected a list of values, but got ${describe(values)}`);
    }
    return Domain.union(Array.from(values, (value: number): Range => [value, value]));
  }

  /** All values of the given ranges, which may overlap and come in any order. */
  static union(ranges: readonly Range[]): Domain {
    const merged: [number, number][] = [];
    for (const [min, max] of ranges.toSorted((a: Range, b: Range): number => a[0] - b[0])) {
      requireInteger(min);
      requireInteger(max);
      if (min > max) continue;
      const last = merged.at(-1);
      if (last !== undefined && min <= last[1] + 1) last[1] = Math.max(last[1], max + 0);
      else merged.push([min + 0, max + 0]);
    }
    return new Domain(merged);
  }

  /** The least value, or `Infinity` if there is none. */
  get min(): number {
    return this.ranges.length === 0 ? Infinity : this.ranges[0][0];
  }

  /** The greatest value, or `-Infinity` if there is none. */
  get max(): number {
    return this.ranges.length === 0 ? -Infinity : this.ranges[this.ranges.length - 1][1];
  }

  get size(): number {
    let size = 0;
    for (const [min, max] of this.ranges) size += max - min + 1;
    return size;
  }

  has(value: number): boolean {
    return rangesContain(this.ranges, value);
  }

  *[Symbol.iterator](): Iterator<number> {
    for (const [min, max] of this.ranges) for (let value = min; value <= max; value++) yield value;
  }

  toString(): string {
    const parts = this.ranges.map(([min, max]: Range): string =>
      min === max ? `${min}` : `${min}..${max}`,
    );
    return `{${parts.join(', ')}}`;
  }
}

/** Whether one of the ascending, disjoint `ranges` holds `value`. */
export function rangesContain(ranges: readonly Range[], value: number): boolean {
  let low = 0;
  let high = ranges.length - 1;
  while (low <= high) {
    const middle = (low + high) >>> 1;
    if (value < ranges[middle][0]) high = middle - 1;
    else if (value <= ranges[middle][1]) return true;
    else low = middle + 1;
  }
  return false;
}

/** What two lists of ascending, disjoint ranges have in common. Their ends may be infinite. */
export function commonRanges(a: readonly Range[], b: readonly Range[]): Range[] {
  const common: Range[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const [min, max] = [Math.max(a[i][0], b[j][0]), Math.min(a[i][1], b[j][1])];
    if (min <= max) common.push([min, max]);
    if (a[i][1] === max) i++;
    else j++;
  }
  return common;
}

function requireInteger(value: number): void {
  if (!Number.isSafeInteger(value)) {
    throw new ModelError(`a domain holds integers, but got ${describe(value)}`);
  }
}
