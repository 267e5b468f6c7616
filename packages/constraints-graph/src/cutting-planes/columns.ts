import type { Store } from '@tutti-cp/solver';

/** The state of the literals that the columns stand for. */
export class Columns {
  readonly literals: Int32Array;
  /** What is known to hold in every branch, and so needs no place in a reason. */
  readonly isAlwaysTrue: Uint8Array;
  readonly isAlwaysFalse: Uint8Array;

  constructor(literals: Int32Array) {
    this.literals = literals;
    this.isAlwaysTrue = new Uint8Array(literals.length);
    this.isAlwaysFalse = new Uint8Array(literals.length);
  }

  /** Writes the bounds that the columns have now. */
  read(store: Store, lower: Float64Array, upper: Float64Array): void {
    const { literals, isAlwaysTrue, isAlwaysFalse } = this;
    const isRoot = store.depth === 0;
    // What holds at the root of one search need not hold in the next.
    if (isRoot) store.onBacktrack(this.forget);
    for (let column = 0; column < literals.length; column++) {
      const isFalse = isAlwaysFalse[column] === 1 || store.isFalse(literals[column]);
      upper[column] = isFalse ? 0 : 1;
      lower[column] = !isFalse && store.isTrue(literals[column]) ? 1 : 0;
      if (!isRoot) continue;
      isAlwaysTrue[column] = lower[column];
      isAlwaysFalse[column] = 1 - upper[column];
    }
  }

  private readonly forget = (): void => {
    this.isAlwaysTrue.fill(0);
    this.isAlwaysFalse.fill(0);
  };
}
