import type { Store } from '@tutti-cp/solver';
import type { Arcs } from '../circuit/arcs.js';
import type { ArcTerm } from './definitions.js';

/** What each arc costs. It is infinite where there is no arc; the diagonal is for leaving out. */
export class CostMatrix {
  readonly size: number;
  /** Row by row. */
  readonly entries: Float64Array;
  /** Whether opposite arcs cost the same wherever both exist. */
  readonly isSymmetric: boolean;
  /** The largest finite entry, without its sign. */
  readonly magnitude: number;
  /** No tour costs more than this. */
  readonly ceiling: number;

  constructor(store: Store, arcs: Arcs, terms: readonly ArcTerm[]) {
    const { nodeCount: size, literals, heads, tails, outgoing } = arcs;
    const entries = new Float64Array(size * size).fill(Infinity);
    for (let arc = 0; arc < literals.length; arc++) {
      if (!store.isFalse(literals[arc])) entries[tails[arc] * size + heads[arc]] = 0;
    }
    for (const { node, factor, at } of terms) {
      for (let arc = outgoing.start[node]; arc < outgoing.start[node + 1]; arc++) {
        const cell = node * size + heads[arc];
        if (entries[cell] !== Infinity) entries[cell] += factor * at(heads[arc]);
      }
    }
    this.size = size;
    this.entries = entries;
    this.isSymmetric = true;
    this.magnitude = this.ceiling = 0;
    for (let tail = 0; tail < size; tail++) {
      let least = Infinity;
      let most = -Infinity;
      for (let head = 0; head < size; head++) {
        const cost = entries[tail * size + head];
        if (cost === Infinity) continue;
        const back = entries[head * size + tail];
        if (back !== cost && back !== Infinity) this.isSymmetric = false;
        least = Math.min(least, cost);
        most = Math.max(most, cost);
      }
      this.ceiling += most;
      this.magnitude = Math.max(this.magnitude, -least, most);
    }
  }

  at(tail: number, head: number): number {
    return this.entries[tail * this.size + head];
  }
}
