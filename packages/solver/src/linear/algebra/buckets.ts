export const NONE = -1;

/** Lines grouped by their number of entries, in doubly linked lists. */
export class Buckets {
  /** The first line with each count, and the one after each line. */
  readonly first: Int32Array;
  readonly next: Int32Array;
  /** The line before; for the first of a list, `~count`. */
  private readonly previous: Int32Array;

  constructor(size: number) {
    this.first = new Int32Array(size + 1);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
  }

  clear(): void {
    this.first.fill(NONE);
  }

  insert(line: number, count: number): void {
    const head = (this.next[line] = this.first[count]);
    if (head !== NONE) this.previous[head] = line;
    this.previous[line] = ~count;
    this.first[count] = line;
  }

  remove(line: number): void {
    const before = this.previous[line];
    const after = this.next[line];
    if (before < 0) this.first[~before] = after;
    else this.next[before] = after;
    if (after !== NONE) this.previous[after] = before;
  }

  move(line: number, count: number): void {
    this.remove(line);
    this.insert(line, count);
  }
}
