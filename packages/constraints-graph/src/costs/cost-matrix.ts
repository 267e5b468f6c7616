import type { Store } from '@tutti-cp/solver';
import type { Arcs } from '../circuit/arcs.js';
import type { ArcTerm } from './definitions.js';

/** What each arc costs. It is infinite where there is no arc; the diagonal is for leaving out. */
export class CostMatrix {
  readonly size: number;
  /** Row by row. */
  readonly entries: Float64Array;
  /** What every tour costs beyond its entries. */
  readonly offset: number;
  /** Whether most arcs have an opposite, and each costs the same as its opposite. */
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
    const tolls = this.isMostlyTwoWay() ? this.findTolls() : undefined;
    this.isSymmetric = tolls !== undefined;
    this.magnitude = this.ceiling = this.offset = 0;
    for (let tail = 0; tail < size; tail++) {
      const toll = tolls?.[tail] ?? 0;
      let least = Infinity;
      let most = -Infinity;
      for (let head = 0; head < size; head++) {
        const cost = (entries[tail * size + head] -= toll);
        if (cost === Infinity) continue;
        least = Math.min(least, cost);
        most = Math.max(most, cost);
      }
      this.offset += toll;
      this.ceiling += most;
      this.magnitude = Math.max(this.magnitude, -least, most, Math.abs(toll));
    }
  }

  at(tail: number, head: number): number {
    return this.entries[tail * this.size + head];
  }

  /** Where most arcs are one-way, a bound that ignores directions loses too much. */
  private isMostlyTwoWay(): boolean {
    let balance = 0;
    for (let tail = 0; tail < this.size; tail++) {
      for (let head = 0; head < this.size; head++) {
        if (head === tail || this.at(tail, head) === Infinity) continue;
        balance += this.at(head, tail) === Infinity ? -1 : 1;
      }
    }
    return balance >= 0;
  }

  /**
   * Amounts to take off each row that make the matrix symmetric, if there are any. A price for
   * visiting a node, added to all its arcs, hides a symmetry in this way.
   */
  private findTolls(): Float64Array | undefined {
    const tolls = new Float64Array(this.size).fill(NaN);
    for (let source = 0; source < this.size; source++) {
      if (!Number.isNaN(tolls[source])) continue;
      tolls[source] = 0;
      const reached = [source];
      for (const tail of reached) {
        for (let head = 0; head < this.size; head++) {
          const toll = tolls[tail] + this.at(head, tail) - this.at(tail, head);
          if (!Number.isFinite(toll) || toll === tolls[head]) continue;
          if (!Number.isNaN(tolls[head])) return undefined;
          tolls[head] = toll;
          reached.push(head);
        }
      }
    }
    return tolls;
  }
}
