import type { Work } from '../../engine/clock.js';
import type { Literal } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';

const VISITS_PER_STEP = 2 ** 14;

/** For each edge its left and right node, each counted from 0, and the literal that says it is used. */
export interface Edges {
  readonly lefts: readonly number[];
  readonly rights: readonly number[];
  readonly literals: readonly Literal[];
}

/**
 * A set of edges, none false, that gives each left node its demand and no right node more than its
 * capacity. It is not undone on backtracking, since it mostly stays valid.
 *
 * The left nodes are numbered first. The residual graph leads from a left node along every edge that
 * is not false, and from a right node along the matched ones.
 */
export class Matching {
  readonly leftCount: number;
  /** For each node its demand or capacity. Set them before `repair`. */
  readonly limits: Int32Array;
  readonly literals: Int32Array;
  /** The edges at node `n` are `incident[firsts[n]]` up to, but without, `incident[firsts[n + 1]]`. */
  readonly firsts: Int32Array;
  readonly incident: Int32Array;
  /** The nodes that the last exploration reached, up to `reachedCount`. */
  readonly reached: Int32Array;
  reachedCount: number = 0;

  private readonly store: Store;
  /** The two nodes of each edge, xored. */
  private readonly ends: Int32Array;
  private readonly isMatched: Uint8Array;
  private readonly degrees: Int32Array;
  /** For each reached node the edge that led to it. */
  private readonly arrivals: Int32Array;
  private readonly isReached: Uint8Array;
  private visits: number = 0;

  constructor(store: Store, leftCount: number, rightCount: number, edges: Edges) {
    const { lefts, rights, literals } = edges;
    const nodeCount = leftCount + rightCount;
    this.store = store;
    this.leftCount = leftCount;
    this.limits = new Int32Array(nodeCount);
    this.degrees = new Int32Array(nodeCount);
    this.reached = new Int32Array(nodeCount);
    this.arrivals = new Int32Array(nodeCount);
    this.isReached = new Uint8Array(nodeCount);
    this.isMatched = new Uint8Array(literals.length);
    this.literals = new Int32Array(literals);
    this.ends = new Int32Array(literals.length);
    this.incident = new Int32Array(2 * literals.length);

    // Each node's stretch is filled from its end, which leaves `firsts` at the starts.
    const firsts = (this.firsts = new Int32Array(nodeCount + 1));
    for (const left of lefts) firsts[left]++;
    for (const right of rights) firsts[leftCount + right]++;
    for (let node = 0; node < nodeCount; node++) firsts[node + 1] += firsts[node];
    for (let edge = literals.length - 1; edge >= 0; edge--) {
      const right = leftCount + rights[edge];
      this.ends[edge] = lefts[edge] ^ right;
      this.incident[--firsts[lefts[edge]]] = this.incident[--firsts[right]] = edge;
    }
  }

  /** Whether there has been enough work for a yield. */
  get isDue(): boolean {
    return this.visits > VISITS_PER_STEP;
  }

  /** The work of the explorations since this was last asked. */
  takeWork(): number {
    const work = this.visits >> 3;
    this.visits = 0;
    return work;
  }

  across(edge: number, node: number): number {
    return this.ends[edge] ^ node;
  }

  /** Whether the residual graph leaves `node` by the edge. */
  leads(edge: number, node: number): boolean {
    return node < this.leftCount
      ? !this.store.isFalse(this.literals[edge])
      : this.isMatched[edge] === 1;
  }

  hasRoom(node: number): boolean {
    return node >= this.leftCount && this.degrees[node] < this.limits[node];
  }

  wasReached(node: number): boolean {
    return this.isReached[node] === 1;
  }

  /** Restores the matching. If that is impossible, the reached nodes demand more than they can hold. */
  *repair(): Work<boolean> {
    const { limits, degrees, firsts, incident, isMatched, literals, store } = this;
    for (let node = 0; node < limits.length; node++) {
      if (node >= this.leftCount && degrees[node] <= limits[node]) continue;
      for (let at = firsts[node]; at < firsts[node + 1]; at++) {
        const edge = incident[at];
        if (isMatched[edge] === 0) continue;
        if (degrees[node] > limits[node] || store.isFalse(literals[edge])) this.flip(edge, node);
      }
    }
    for (let left = 0; left < this.leftCount; left++) {
      while (degrees[left] < limits[left]) {
        let node = this.explore(left);
        if (node < 0) return false;
        for (; node !== left; node = this.across(this.arrivals[node], node)) {
          this.flip(this.arrivals[node], node);
        }
        if (this.isDue) yield this.takeWork();
      }
    }
    return true;
  }

  /** Searches the residual graph breadth first, and returns the first node with room, or -1. */
  explore(start: number): number {
    const { reached, isReached, firsts, incident } = this;
    for (let i = 0; i < this.reachedCount; i++) isReached[reached[i]] = 0;
    reached[0] = start;
    isReached[start] = this.reachedCount = 1;
    for (let i = 0; i < this.reachedCount; i++) {
      const node = reached[i];
      this.visits += firsts[node + 1] - firsts[node];
      for (let at = firsts[node]; at < firsts[node + 1]; at++) {
        const edge = incident[at];
        const next = this.across(edge, node);
        if (isReached[next] === 1 || !this.leads(edge, node)) continue;
        isReached[next] = 1;
        reached[this.reachedCount++] = next;
        this.arrivals[next] = edge;
        if (this.hasRoom(next)) return next;
      }
    }
    return -1;
  }

  private flip(edge: number, node: number): void {
    const change = (this.isMatched[edge] ^= 1) === 1 ? 1 : -1;
    this.degrees[node] += change;
    this.degrees[this.across(edge, node)] += change;
  }
}
