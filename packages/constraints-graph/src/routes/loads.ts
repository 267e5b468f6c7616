import {
  type Priority,
  type Propagator,
  type Reason,
  type Store,
  type Variable,
  negated,
} from '@tutti-cp/solver';
import type { Adjacency, Arcs } from '../circuit/arcs.js';

/** A hint is an arc, with what was changed in its last bit. */
const enum Change {
  Load = 0,
  Arc = 1,
}

/**
 * One direction of `arc → load of head >= load of tail + demand of head`, for arcs into customers.
 * Forwards, a taken arc raises the load at its far end, and an arc that would overload that end goes.
 * Backwards it is the same rule on the negated loads.
 */
export class Loads implements Propagator {
  readonly priority: Priority = 'fast';
  private readonly arcs: Arcs;
  private readonly forward: Adjacency;
  private readonly backward: Adjacency;
  private readonly loads: Int32Array;
  private readonly demands: readonly number[];
  private readonly vehicles: number;
  /** The nodes whose arcs need another look. After a failure it may hold some that do not. */
  private readonly pending: Int32Array;
  private readonly isPending: Uint8Array;
  private pendingCount: number = 0;

  constructor(
    arcs: Arcs,
    loads: readonly Variable[],
    demands: readonly number[],
    vehicles: number,
    direction: 'forward' | 'backward',
  ) {
    const isForward = direction === 'forward';
    this.arcs = arcs;
    this.forward = isForward ? arcs.outgoing : arcs.incoming;
    this.backward = isForward ? arcs.incoming : arcs.outgoing;
    this.loads = Int32Array.from(isForward ? loads : loads.map(negated));
    this.demands = demands;
    this.vehicles = vehicles;
    this.pending = new Int32Array(arcs.nodeCount);
    this.isPending = new Uint8Array(arcs.nodeCount);
  }

  post(store: Store): void {
    const { literals, heads } = this.arcs;
    for (let node = 0; node < this.loads.length; node++) {
      store.onMin(this.loads[node], node);
      this.advise(store, node);
    }
    for (let arc = 0; arc < literals.length; arc++) {
      if (heads[arc] >= this.vehicles) store.onTrue(literals[arc], this.backward.far[arc]);
    }
  }

  advise(_store: Store, node: number): boolean {
    if (this.isPending[node] === 0) this.pending[this.pendingCount++] = node;
    this.isPending[node] = 1;
    return true;
  }

  propagate(store: Store): boolean {
    const { loads } = this;
    const { literals, heads } = this.arcs;
    const { start, arcs, far } = this.forward;
    while (this.pendingCount > 0) {
      const node = this.pending[--this.pendingCount];
      this.isPending[node] = 0;
      for (let at = start[node]; at < start[node + 1]; at++) {
        const arc = arcs[at];
        if (heads[arc] < this.vehicles || store.isFalse(literals[arc])) continue;
        const target = loads[far[arc]];
        const least = store.min(loads[node]) + this.gain(arc);
        if (least > store.max(target)) {
          if (!store.setFalse(literals[arc], (arc << 1) | Change.Arc)) return false;
        } else if (store.isTrue(literals[arc])) {
          if (!store.setMin(target, least, (arc << 1) | Change.Load)) return false;
        }
      }
    }
    return true;
  }

  explain(reason: Reason, hint: number, _variable: Variable, bound: number): void {
    const arc = hint >> 1;
    const source = this.loads[this.backward.far[arc]];
    if ((hint & 1) === Change.Load) {
      reason.isTrue(this.arcs.literals[arc]).atLeast(source, bound - this.gain(arc));
      return;
    }
    const target = this.loads[this.forward.far[arc]];
    const most = reason.max(target);
    reason.atMost(target, most).atLeast(source, most + 1 - this.gain(arc));
  }

  private gain(arc: number): number {
    return this.demands[this.arcs.heads[arc]];
  }
}
