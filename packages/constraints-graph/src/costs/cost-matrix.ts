import type { Store, Work } from '@tutti-cp/solver';
import type { Arcs } from '../circuit/arcs.js';
import type { ArcTerm } from './definitions.js';
import { exact } from './linear-form.js';

/** What each arc costs. It is infinite where there is no arc; the diagonal is for leaving out. */
export class CostMatrix {
  readonly size: number;
  /** Row by row. */
  readonly entries: Float64Array;
  /** What every tour costs beyond its entries. */
  offset: number = 0;
  /** Whether most arcs have an opposite, and each costs the same as its opposite. */
  isSymmetric: boolean = false;
  /** The largest finite entry, without its sign. */
  magnitude: number = 0;
  /** No tour costs more than this. */
  ceiling: number = 0;

  private constructor(size: number) {
    this.size = size;
    this.entries = new Float64Array(size * size);
  }

  static *of(store: Store, arcs: Arcs, terms: readonly ArcTerm[]): Work<CostMatrix> {
    const { nodeCount: size, literals, heads, outgoing } = arcs;
    const matrix = new CostMatrix(size);
    const { entries } = matrix;
    for (let tail = 0; tail < size; tail++) {
      entries.fill(Infinity, tail * size, (tail + 1) * size);
      for (let arc = outgoing.start[tail]; arc < outgoing.start[tail + 1]; arc++) {
        if (!store.isFalse(literals[arc])) entries[tail * size + heads[arc]] = 0;
      }
      yield size >> 2;
    }
    for (const { node, factor, at } of terms) {
      for (let arc = outgoing.start[node]; arc < outgoing.start[node + 1]; arc++) {
        const cell = node * size + heads[arc];
        if (entries[cell] !== Infinity) entries[cell] += exact(factor * at(heads[arc]));
        if (Math.abs(entries[cell]) > 2 ** 52 && entries[cell] < Infinity) entries[cell] = NaN;
      }
      yield size >> 2;
    }
    const tolls = (yield* matrix.isMostlyTwoWay()) ? yield* matrix.findTolls() : undefined;
    matrix.isSymmetric = tolls !== undefined;
    for (let tail = 0; tail < size; tail++) {
      matrix.measureRow(tail, tolls?.[tail] ?? 0);
      yield size >> 2;
    }
    return matrix;
  }

  at(tail: number, head: number): number {
    return this.entries[tail * this.size + head];
  }

  private measureRow(tail: number, toll: number): void {
    const { entries, size } = this;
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

  /** Where most arcs are one-way, a bound that ignores directions loses too much. */
  private *isMostlyTwoWay(): Work<boolean> {
    let balance = 0;
    for (let tail = 0; tail < this.size; tail++) {
      for (let head = 0; head < this.size; head++) {
        if (head === tail || this.at(tail, head) === Infinity) continue;
        balance += this.at(head, tail) === Infinity ? -1 : 1;
      }
      yield this.size >> 2;
    }
    return balance >= 0;
  }

  /**
   * Amounts to take off each row that make the matrix symmetric, if there are any. A price for
   * visiting a node, added to all its arcs, hides a symmetry in this way.
   */
  private *findTolls(): Work<Float64Array | undefined> {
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
        yield this.size >> 2;
      }
    }
    return tolls;
  }
}
