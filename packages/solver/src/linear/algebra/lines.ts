import type { SparseVector } from './sparse-vector.js';

/**
 * The rows, or the columns, of a sparse matrix that may change. The entries of line `k` are at
 * `starts[k]` up to `ends[k]` of `indices` and `values`, in no order. A line that outgrows its room
 * moves to the end, and those two arrays may then be replaced.
 */
export class Lines {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  indices: Int32Array;
  values: Float64Array;
  /** The places given out so far, spare and abandoned ones included. */
  used: number = 0;
  private readonly limits: Int32Array;

  constructor(count: number, capacity: number = 64) {
    this.starts = new Int32Array(count);
    this.ends = new Int32Array(count);
    this.limits = new Int32Array(count);
    this.indices = new Int32Array(capacity);
    this.values = new Float64Array(capacity);
  }

  get count(): number {
    return this.starts.length;
  }

  lengthOf(line: number): number {
    return this.ends[line] - this.starts[line];
  }

  clear(): void {
    this.starts.fill(0);
    this.ends.fill(0);
    this.limits.fill(0);
    this.used = 0;
  }

  /** Empties the line, and gives it room for so many entries. */
  open(line: number, room: number): void {
    this.starts[line] = this.ends[line] = this.used;
    this.limits[line] = this.used += room;
    if (this.used > this.indices.length) this.grow();
  }

  push(line: number, index: number, value: number): void {
    if (this.ends[line] === this.limits[line]) this.move(line);
    const at = this.ends[line]++;
    this.indices[at] = index;
    this.values[at] = value;
  }

  /** Where the line has the index, which it must. */
  find(line: number, index: number): number {
    const { indices } = this;
    let at = this.starts[line];
    while (indices[at] !== index) at++;
    return at;
  }

  /** Takes out an entry that the line has, and returns its value. */
  remove(line: number, index: number): number {
    const { indices, values } = this;
    const at = this.find(line, index);
    const value = values[at];
    const last = --this.ends[line];
    indices[at] = indices[last];
    values[at] = values[last];
    return value;
  }

  /** Adds a multiple of the line to the vector, and returns the number of its entries. */
  addTo(vector: SparseVector, line: number, factor: number): number {
    const { indices, values } = this;
    const start = this.starts[line];
    const end = this.ends[line];
    for (let at = start; at < end; at++) vector.add(indices[at], factor * values[at]);
    return end - start;
  }

  dot(line: number, dense: Float64Array): number {
    const { indices, values } = this;
    const end = this.ends[line];
    let sum = 0;
    for (let at = this.starts[line]; at < end; at++) sum += values[at] * dense[indices[at]];
    return sum;
  }

  /** Becomes the transpose of the other, with `spare` room in each line that has entries. */
  transpose(other: Lines, spare: number = 0): this {
    const { starts, ends, indices, values } = other;
    this.clear();
    const lengths = this.limits;
    for (let line = 0; line < starts.length; line++) {
      for (let at = starts[line]; at < ends[line]; at++) lengths[indices[at]]++;
    }
    for (let line = 0; line < lengths.length; line++) {
      if (lengths[line] > 0) this.open(line, lengths[line] + spare);
    }
    for (let line = 0; line < starts.length; line++) {
      for (let at = starts[line]; at < ends[line]; at++) this.push(indices[at], line, values[at]);
    }
    return this;
  }

  private move(line: number): void {
    const start = this.starts[line];
    const length = this.lengthOf(line);
    this.open(line, 2 * length + 4);
    const { indices, values } = this;
    const to = this.starts[line];
    for (let i = 0; i < length; i++) {
      indices[to + i] = indices[start + i];
      values[to + i] = values[start + i];
    }
    this.ends[line] += length;
  }

  private grow(): void {
    const { indices, values } = this;
    (this.indices = new Int32Array(2 * this.used)).set(indices);
    (this.values = new Float64Array(2 * this.used)).set(values);
  }
}
