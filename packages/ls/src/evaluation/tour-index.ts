export const OFF_TOUR = -1;

/** Successors that form one circuit, with each node's predecessor and position on it. */
export class TourIndex {
  readonly next: Int32Array;
  readonly previous: Int32Array;
  /** The nodes on the circuit, from the least one on. */
  readonly order: Int32Array;
  readonly position: Int32Array;
  length: number = 0;

  constructor(nodeCount: number) {
    this.next = new Int32Array(nodeCount);
    this.previous = new Int32Array(nodeCount);
    this.order = new Int32Array(nodeCount);
    this.position = new Int32Array(nodeCount);
  }

  has(node: number): boolean {
    return this.position[node] !== OFF_TOUR;
  }

  /** Brings the rest up to date with `next`. Returns whether that is one circuit, besides loops. */
  rebuild(): boolean {
    const { next, previous, order, position } = this;
    let start = OFF_TOUR;
    let expected = 0;
    for (let node = next.length - 1; node >= 0; node--) {
      position[node] = OFF_TOUR;
      previous[node] = node;
      if (next[node] === node) continue;
      start = node;
      expected++;
    }
    let node = start;
    for (this.length = 0; this.length < expected; node = next[node]) {
      if (position[node] !== OFF_TOUR || next[node] === node) return false;
      if (next[node] < 0 || next[node] >= next.length) return false;
      order[this.length] = node;
      position[node] = this.length++;
      previous[next[node]] = node;
    }
    return node === start;
  }
}
