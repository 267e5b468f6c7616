import { MAX_VALUE } from '@tutti-cp/concert';
import type { Variable } from '../engine/literal.js';
import type { Store } from '../engine/store.js';
import { Sum } from './sum.js';
import { View } from './view.js';

/**
 * An integer of up to 53 bits, as `high + low`. The low digit runs from 0 to below the scale of the
 * high one, so values compare as their digits do. It is absent where the high one is enough.
 */
export class Digits {
  readonly high: View;
  readonly low: Variable | undefined;

  constructor(high: View, low?: Variable) {
    this.high = high;
    this.low = low;
  }

  /** New variables for the range, and a little more. The smaller the base, the more `high` tells. */
  static over(store: Store, min: number, max: number): Digits {
    let base = 1;
    const nearest = Math.max(min, Math.min(max, 0));
    const offsetAt = (): number => (fitsVariable(min, max) ? 0 : nearest - (nearest % base));
    const highAt = (value: number): number => Math.floor((value - offsetAt()) / base);
    while (!fitsVariable(highAt(min), highAt(max))) base *= 2;
    const high = new View(store, store.newVariable(highAt(min), highAt(max)), base, offsetAt());
    return new Digits(high, base === 1 ? undefined : store.newVariable(0, base - 1));
  }

  /** The most significant first. */
  get variables(): Variable[] {
    return this.low === undefined ? [this.high.variable] : [this.high.variable, this.low];
  }

  toSum(): Sum {
    const sum = new Sum(this.high.offset).add(this.high.scale, this.high.variable);
    return this.low === undefined ? sum : sum.add(1, this.low);
  }

  /** The values of `variables` at which it has this value. */
  digitsOf(value: number): number[] {
    const high = this.high.inner(value);
    if (this.low === undefined) return [high];
    return [Math.floor(high), value - this.high.outer(Math.floor(high))];
  }

  valueOf(digits: readonly number[]): number {
    return this.high.outer(digits[0]) + (this.low === undefined ? 0 : digits[1]);
  }
}

export function fitsVariable(min: number, max: number): boolean {
  return min >= -MAX_VALUE && max <= MAX_VALUE;
}
