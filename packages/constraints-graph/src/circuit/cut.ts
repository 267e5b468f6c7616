import type { Reason } from '@tutti-cp/solver';
import type { Adjacency, Arcs } from './arcs.js';

/** Explains why one node could not be reached from another, by the arcs that were missing. */
export class Cut {
  private readonly literals: Int32Array;
  private readonly isReached: Uint8Array;
  private readonly queue: Int32Array;

  constructor(arcs: Arcs) {
    this.literals = arcs.literals;
    this.isReached = new Uint8Array(arcs.nodeCount);
    this.queue = new Int32Array(arcs.nodeCount);
  }

  /**
   * If no path led from `source` to `target` without passing `barrier`, which may be `NONE`, adds
   * the reason and returns true.
   */
  separate(
    reason: Reason,
    { start, arcs, far }: Adjacency,
    source: number,
    target: number,
    barrier: number,
  ): boolean {
    const { literals, isReached, queue } = this;
    isReached.fill(0);
    isReached[source] = 1;
    if (barrier >= 0) isReached[barrier] = 1;
    queue[0] = source;
    let size = 1;
    for (let i = 0; i < size; i++) {
      for (let at = start[queue[i]]; at < start[queue[i] + 1]; at++) {
        const node = far[arcs[at]];
        if (isReached[node] === 1 || reason.wasFalse(literals[arcs[at]])) continue;
        if (node === target) return false;
        isReached[node] = 1;
        queue[size++] = node;
      }
    }
    for (let i = 0; i < size; i++) {
      for (let at = start[queue[i]]; at < start[queue[i] + 1]; at++) {
        if (isReached[far[arcs[at]]] === 0) reason.isFalse(literals[arcs[at]]);
      }
    }
    return true;
  }
}
