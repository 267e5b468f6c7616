/** Neighbours by ascending cost, then by number. It sorts only as far as it is read. */
export class Ranking {
  private readonly neighbours: number[] = [];
  private readonly costs: number[] = [];
  /** A binary heap of those that have not been read, as their places in `neighbours`. */
  private readonly heap: number[] = [];
  private readonly sorted: number[] = [];

  get size(): number {
    return this.neighbours.length;
  }

  /** All are added, by ascending number, before any is read. */
  add(neighbour: number, cost: number): void {
    this.neighbours.push(neighbour);
    this.rise(this.heap.length, this.costs.push(cost) - 1);
  }

  at(position: number): number {
    while (this.sorted.length <= position) this.sorted.push(this.neighbours[this.takeFirst()]);
    return this.sorted[position];
  }

  private takeFirst(): number {
    const { heap } = this;
    const [first] = heap;
    const last = heap.pop() as number;
    let hole = 0;
    for (let child = 1; child < heap.length; child = 2 * hole + 1) {
      if (child + 1 < heap.length && this.precedes(heap[child + 1], heap[child])) child++;
      heap[hole] = heap[child];
      hole = child;
    }
    if (heap.length > 0) this.rise(hole, last);
    return first;
  }

  /** Puts the entry into the hole, or as far above it as it belongs. */
  private rise(from: number, entry: number): void {
    const { heap } = this;
    let hole = from;
    for (; hole > 0 && this.precedes(entry, heap[(hole - 1) >> 1]); hole = (hole - 1) >> 1) {
      heap[hole] = heap[(hole - 1) >> 1];
    }
    heap[hole] = entry;
  }

  private precedes(a: number, b: number): boolean {
    return this.costs[a] < this.costs[b] || (this.costs[a] === this.costs[b] && a < b);
  }
}
