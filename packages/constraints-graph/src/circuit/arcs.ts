import { placeOf } from '@tutti-cp/concert/structure';
import { FALSE, type Literal, type Store, type View, type Work } from '@tutti-cp/solver';

/** Stands for a node, an arc or an edge where there is none. */
export const NONE = -1;

/** Where the value is among the ascending ones from `start` to before `end`, or `NONE`. */
export function positionOf(value: number, values: Int32Array, start: number, end: number): number {
  const place = placeOf(values, value, start, end);
  return place < end && values[place] === value ? place : NONE;
}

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

  private constructor(next: readonly View[], arcCount: number) {
    const adjacency = (far: Int32Array): Adjacency => ({
      start: new Int32Array(next.length + 1),
      arcs: new Int32Array(arcCount),
      far,
    });
    this.nodeCount = next.length;
    this.next = next;
    this.tails = new Int32Array(arcCount);
    this.heads = new Int32Array(arcCount);
    this.literals = new Int32Array(arcCount);
    this.loops = new Int32Array(next.length).fill(FALSE);
    this.outgoing = adjacency(this.heads);
    this.incoming = adjacency(this.tails);
  }

  /** The views must lie within the nodes, and have `arcCount` values in all. */
  static *of(store: Store, next: readonly View[], arcCount: number): Work<Arcs> {
    const arcs = new Arcs(next, arcCount);
    for (let tail = 0; tail < next.length; tail++) yield arcs.addOutgoing(store, tail);
    const { start } = arcs.incoming;
    for (let node = 0; node < next.length; node++) start[node + 1] += start[node];
    const free = start.slice();
    for (let tail = 0; tail < next.length; tail++) yield arcs.listAsIncoming(tail, free);
    return arcs;
  }

  /** The arc between two nodes, or `NONE`. */
  find(tail: number, head: number): number {
    const { heads, outgoing } = this;
    return positionOf(head, heads, outgoing.start[tail], outgoing.start[tail + 1]);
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

  /** Returns how many arcs leave the node. It counts them for `incoming` too. */
  private addOutgoing(store: Store, tail: number): number {
    const { start, arcs } = this.outgoing;
    const view = this.next[tail].encodeValues();
    let arc = start[tail];
    for (const value of store.values(view.variable)) {
      const head = view.outer(value);
      arcs[arc] = arc;
      this.tails[arc] = tail;
      this.heads[arc] = head;
      this.literals[arc] = store.equals(view.variable, value);
      this.incoming.start[head + 1]++;
      if (head === tail) this.loops[tail] = this.literals[arc];
      arc++;
    }
    start[tail + 1] = arc;
    return arc - start[tail];
  }

  /** `free` has the next place in each node's list. */
  private listAsIncoming(tail: number, free: Int32Array): number {
    const { heads, incoming } = this;
    const { start } = this.outgoing;
    for (let arc = start[tail]; arc < start[tail + 1]; arc++)
      incoming.arcs[free[heads[arc]]++] = arc;
    return (start[tail + 1] - start[tail]) >> 2;
  }
}
