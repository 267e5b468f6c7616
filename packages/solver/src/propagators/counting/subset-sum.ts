import type { Work } from '../../engine/clock.js';
import type { Literal, Variable } from '../../engine/literal.js';
import type { Priority, Propagator } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { Store } from '../../engine/store.js';

const enum Word {
  Bits = 32,
  Shift = 5,
  Mask = 31,
}

const WORDS_PER_STEP = 2 ** 17;

/**
 * `total = Σ size * literal`: the bounds of the total move to sums that the open literals can make
 * (Trick, Annals of Operations Research 118, 2003; for bins, Shaw, CP 2004). A reason has the decided
 * literals, and the weakest bound that leaves no other sum in between.
 */
export class SubsetSum implements Propagator {
  readonly priority: Priority = 'slow';
  private readonly literals: readonly Literal[];
  private readonly sizes: readonly number[];
  private readonly total: Variable;
  /** One bit for each sum up to `limit`. */
  private readonly sums: Int32Array;
  private readonly limit: number;

  /** The sizes are not negative, and the total is constrained to `0..limit`. */
  constructor(
    literals: readonly Literal[],
    sizes: readonly number[],
    total: Variable,
    limit: number,
  ) {
    this.literals = literals;
    this.sizes = sizes;
    this.total = total;
    this.limit = limit;
    this.sums = new Int32Array((limit >> Word.Shift) + 1);
  }

  post(store: Store): void {
    store.onBounds(this.total);
    for (const literal of this.literals) {
      store.onTrue(literal);
      store.onFalse(literal);
    }
  }

  propagate(store: Store): boolean {
    return store.inSteps(this.run(store));
  }

  private *run(store: Store): Work<boolean> {
    const { total, literals, sums } = this;
    const stride = Math.ceil(WORDS_PER_STEP / sums.length);
    this.startSums(store);
    for (let start = 0; start < literals.length; start += stride) {
      if (start > 0) yield WORDS_PER_STEP >> 4;
      this.addOpen(store, start, Math.min(literals.length, start + stride));
    }
    const min = store.min(total);
    if (!this.isSum(min)) {
      const reason = this.decided(store).atLeast(total, this.sumBelow(min) + 1);
      if (!store.setMin(total, this.sumAbove(min), reason.done())) return false;
    }
    const max = store.max(total);
    if (this.isSum(max)) return true;
    const reason = this.decided(store).atMost(total, this.sumAbove(max) - 1);
    return store.setMax(total, this.sumBelow(max), reason.done());
  }

  private startSums(store: Store): void {
    const { literals, sizes, sums, limit } = this;
    let packed = 0;
    for (let i = 0; i < literals.length; i++) if (store.isTrue(literals[i])) packed += sizes[i];
    sums.fill(0);
    if (packed <= limit) sums[packed >> Word.Shift] = 1 << (packed & Word.Mask);
  }

  private addOpen(store: Store, start: number, end: number): void {
    const { literals, sizes, sums, limit } = this;
    for (let i = start; i < end; i++) {
      if (sizes[i] > limit || store.isTrue(literals[i]) || store.isFalse(literals[i])) continue;
      const words = sizes[i] >> Word.Shift;
      const bits = sizes[i] & Word.Mask;
      for (let word = sums.length - 1; word >= words; word--) {
        const carry = bits > 0 && word > words ? sums[word - words - 1] >>> (Word.Bits - bits) : 0;
        sums[word] |= (sums[word - words] << bits) | carry;
      }
    }
  }

  private isSum(value: number): boolean {
    return ((this.sums[value >> Word.Shift] >>> (value & Word.Mask)) & 1) === 1;
  }

  /** The next sum, or one past the limit. */
  private sumAbove(value: number): number {
    let sum = value + 1;
    while (sum <= this.limit && !this.isSum(sum)) sum++;
    return sum;
  }

  /** The previous sum, or -1. */
  private sumBelow(value: number): number {
    let sum = value - 1;
    while (sum >= 0 && !this.isSum(sum)) sum--;
    return sum;
  }

  private decided(store: Store): Reason {
    const reason = store.reason();
    for (const literal of this.literals) {
      if (store.isTrue(literal)) reason.isTrue(literal);
      else if (store.isFalse(literal)) reason.isFalse(literal);
    }
    return reason;
  }
}
