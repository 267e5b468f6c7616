const ABSENT = -1;

/** A cycle through some of the nodes, as an array that is read in either direction. */
export class Ring {
  size: number = 0;
  /** The array entries that have been moved, as a measure of work. */
  steps: number = 0;
  private readonly order: Int32Array;
  private readonly position: Int32Array;
  private direction: number = 1;
  /** The start and length of each stretch that was flipped since `mark`, and the direction then. */
  private readonly journal: number[] = [];
  private journalSize: number = 0;
  private markedDirection: number = 1;

  constructor(nodeCount: number) {
    this.order = new Int32Array(nodeCount);
    this.position = new Int32Array(nodeCount).fill(ABSENT);
  }

  has(node: number): boolean {
    return this.position[node] !== ABSENT;
  }

  /** The members in no particular order, for `index` below `size`. */
  member(index: number): number {
    return this.order[index];
  }

  next(node: number): number {
    return this.order[this.wrap(this.position[node] + this.direction)];
  }

  previous(node: number): number {
    return this.order[this.wrap(this.position[node] - this.direction)];
  }

  /** The node that many steps on, which are fewer than `size`. */
  ahead(node: number, steps: number): number {
    return this.order[this.wrap(this.position[node] + steps * this.direction)];
  }

  /** Whether `node` lies on the way from `first` to `last`, both included. */
  isBetween(first: number, node: number, last: number): boolean {
    return this.distance(first, node) <= this.distance(first, last);
  }

  /** Reverses the whole ring, at no cost. */
  turn(): void {
    this.direction = -this.direction;
  }

  /** Reverses the path from `first` to `last`; or, if that is less work, the rest and then all. */
  reverse(first: number, last: number): void {
    let length = this.distance(first, last) + 1;
    let start = this.position[this.direction > 0 ? first : last];
    if (2 * length > this.size) {
      start = this.wrap(start + length);
      length = this.size - length;
      this.turn();
    }
    this.flip(start, length);
    this.journal[this.journalSize++] = start;
    this.journal[this.journalSize++] = length;
  }

  mark(): void {
    this.journalSize = 0;
    this.markedDirection = this.direction;
  }

  /** Takes back the reversals since `mark`. The members must be the same. */
  rewind(): void {
    for (; this.journalSize > 0; this.journalSize -= 2) {
      this.flip(this.journal[this.journalSize - 2], this.journal[this.journalSize - 1]);
    }
    this.direction = this.markedDirection;
  }

  insertAfter(before: number, node: number): void {
    const place = this.position[before] + (this.direction > 0 ? 1 : 0);
    for (let at = this.size++; at > place; at--) this.put(at, this.order[at - 1]);
    this.put(place, node);
    this.steps += this.size - place;
  }

  remove(node: number): void {
    this.size--;
    this.steps += this.size - this.position[node];
    for (let at = this.position[node]; at < this.size; at++) this.put(at, this.order[at + 1]);
    this.position[node] = ABSENT;
  }

  /** Becomes the cycle that the successors lead along from `start`. */
  load(successors: Int32Array, start: number): void {
    this.position.fill(ABSENT);
    this.direction = 1;
    this.size = 0;
    for (let node = start; !this.has(node); node = successors[node]) this.put(this.size++, node);
    this.mark();
  }

  /** A node that is left out is its own successor. */
  write(successors: Int32Array): void {
    for (let node = 0; node < successors.length; node++) {
      successors[node] = this.has(node) ? this.next(node) : node;
    }
    this.steps += 2 * successors.length;
  }

  private distance(from: number, to: number): number {
    return this.wrap((this.position[to] - this.position[from]) * this.direction);
  }

  private wrap(index: number): number {
    return index < 0 ? index + this.size : index >= this.size ? index - this.size : index;
  }

  private put(index: number, node: number): void {
    this.order[index] = node;
    this.position[node] = index;
  }

  private flip(start: number, length: number): void {
    for (let low = start, high = start + length - 1; low < high; low++, high--) {
      const node = this.order[this.wrap(low)];
      this.put(this.wrap(low), this.order[this.wrap(high)]);
      this.put(this.wrap(high), node);
    }
    this.steps += length;
  }
}
