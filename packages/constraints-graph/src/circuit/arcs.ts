import { FALSE, type Literal, type Store, type View } from '@tutti-cp/solver';

/** Stands for a node, an arc or an edge where there is none. */
export const NONE = -1;

/** The arcs at each node, seen in one direction. Those of `node` are at `start[node]` and on. */
export interface Adjacency {
  readonly start: Int32Array;
  readonly arcs: Int32Array;
  /** For each arc, the node that it leads to in this direction. */
  readonly far: Int32Array;
}

/** The graph of the values that successors had when they were extracted, with a literal an arc. */
export class Arcs {
  readonly nodeCount: number;
  readonly next: readonly View[];
  readonly tails: Int32Array;
  readonly heads: Int32Array;
  readonly literals: Int32Array;
  /** For each node, the literal that says it is its own successor. */
  readonly loops: Int32Array;
  /** Arcs are numbered by tail and then by head, so here an arc is its own position. */
  readonly outgoing: Adjacency;
  readonly incoming: Adjacency;

  /** The views must lie within the nodes. */
  constructor(store: Store, next: readonly View[]) {
    const nodeCount = next.length;
    const start = new Int32Array(nodeCount + 1);
    for (const [node, view] of next.entries()) start[node + 1] = start[node] + view.size();
    this.nodeCount = nodeCount;
    this.next = next;
    this.tails = new Int32Array(start[nodeCount]);
    this.heads = new Int32Array(start[nodeCount]);
    this.literals = new Int32Array(start[nodeCount]);
    this.loops = new Int32Array(nodeCount).fill(FALSE);

    const numbers = new Int32Array(start[nodeCount]);
    let arc = 0;
    for (const [tail, view] of next.entries()) {
      for (const value of store.values(view.encodeValues().variable)) {
        numbers[arc] = arc;
        this.tails[arc] = tail;
        this.heads[arc] = view.outer(value);
        this.literals[arc] = store.equals(view.variable, value);
        if (this.heads[arc] === tail) this.loops[tail] = this.literals[arc];
        arc++;
      }
    }
    this.outgoing = { start, arcs: numbers, far: this.heads };
    this.incoming = this.groupByHead();
  }

  /** The arc between two nodes, or `NONE`. */
  find(tail: number, head: number): number {
    const { heads, outgoing } = this;
    let low = outgoing.start[tail];
    let high = outgoing.start[tail + 1] - 1;
    while (low <= high) {
      const middle = (low + high) >>> 1;
      if (heads[middle] === head) return middle;
      if (heads[middle] < head) low = middle + 1;
      else high = middle - 1;
    }
    return NONE;
  }

  /** The literal that says `head` comes after `tail`. */
  literal(tail: number, head: number): Literal {
    const arc = this.find(tail, head);
    return arc === NONE ? FALSE : this.literals[arc];
  }

  /** Whether no node can be left out. */
  visitsAll(store: Store): boolean {
    return this.loops.every((loop: Literal): boolean => store.isFalse(loop));
  }

  /** A node that must be on the circuit, or `NONE`. */
  firstRequired(store: Store): number {
    for (let node = 0; node < this.nodeCount; node++) {
      if (store.isFalse(this.loops[node])) return node;
    }
    return NONE;
  }

  private groupByHead(): Adjacency {
    const { heads, nodeCount } = this;
    const start = new Int32Array(nodeCount + 1);
    for (let arc = 0; arc < heads.length; arc++) start[heads[arc] + 1]++;
    for (let node = 0; node < nodeCount; node++) start[node + 1] += start[node];
    const free = start.slice();
    const arcs = new Int32Array(heads.length);
    for (let arc = 0; arc < heads.length; arc++) arcs[free[heads[arc]]++] = arc;
    return { start, arcs, far: this.tails };
  }
}
