/** Entries below this are rounding errors, and are dropped. */
export const NEGLIGIBLE = 1e-13;
/** Stands for an entry that has cancelled, so that its index is not listed a second time. */
const CANCELLED = 1e-100;

/** A dense array with a list of the places where it is not zero, so that work follows the entries. */
export class SparseVector {
  readonly values: Float64Array;
  readonly indices: Int32Array;
  count: number = 0;

  constructor(size: number) {
    this.values = new Float64Array(size);
    this.indices = new Int32Array(size);
  }

  add(index: number, amount: number): void {
    const old = this.values[index];
    if (old === 0) this.indices[this.count++] = index;
    const sum = old + amount;
    this.values[index] = sum === 0 ? CANCELLED : sum;
  }

  clear(): void {
    const { values, indices, count } = this;
    if (count > values.length >> 3) values.fill(0);
    else for (let i = 0; i < count; i++) values[indices[i]] = 0;
    this.count = 0;
  }

  copy(other: SparseVector): void {
    this.clear();
    const { values, indices } = this;
    for (let i = 0; i < other.count; i++) {
      const index = (indices[i] = other.indices[i]);
      values[index] = other.values[index];
    }
    this.count = other.count;
  }

  squaredNorm(): number {
    const { values, indices, count } = this;
    let sum = 0;
    for (let i = 0; i < count; i++) sum += values[indices[i]] * values[indices[i]];
    return sum;
  }
}
