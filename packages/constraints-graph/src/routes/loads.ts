import {
  type Priority,
  type Propagator,
  type Reason,
  type Store,
  type Variable,
  type Work,
  negated,
} from '@tutti-cp/solver';
import type { Adjacency, Arcs } from '../circuit/arcs.js';

/** A hint is an arc, with what was changed in its last bit. */
const enum Change {
  Load = 0,
  Arc = 1,
}

/** A run that has looked at this many arcs goes on in steps. Most end sooner, and allocate nothing. */
const LONG_RUN = 20_000;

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
    for (const [node, view] of this.arcs.next.entries()) {
      store.onMin(this.loads[node], node);
      store.onFixed(view.variable, this.loads.length + node);
      this.advise(store, node);
    }
  }

  /** The tag is a node whose load has risen, or the number of nodes plus one whose successor is fixed. */
  advise(_store: Store, tag: number): boolean {
    const { arcs, forward } = this;
    let node = tag;
    if (tag >= arcs.nodeCount) {
      const head = arcs.next[tag - arcs.nodeCount].min();
      if (head < this.vehicles) return false;
      node = forward === arcs.outgoing ? tag - arcs.nodeCount : head;
    }
    if (this.isPending[node] === 0) this.pending[this.pendingCount++] = node;
    this.isPending[node] = 1;
    return true;
  }

  propagate(store: Store): boolean {
    for (let work = 0; this.pendingCount > 0 && !store.failed; work += this.visitNext(store)) {
      if (work > LONG_RUN) return store.inSteps(this.finish(store));
    }
    return !store.failed;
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

  private *finish(store: Store): Work<boolean> {
    while (this.pendingCount > 0 && !store.failed) yield this.visitNext(store) >> 3;
    return !store.failed;
  }

  /** Applies the rule to the arcs of one pending node, and returns how many they are. */
  private visitNext(store: Store): number {
    const { loads } = this;
    const { literals, heads } = this.arcs;
    const { start, arcs, far } = this.forward;
    const node = this.pending[--this.pendingCount];
    this.isPending[node] = 0;
    for (let at = start[node]; at < start[node + 1]; at++) {
      const arc = arcs[at];
      if (heads[arc] < this.vehicles || store.isFalse(literals[arc])) continue;
      const target = loads[far[arc]];
      const least = store.min(loads[node]) + this.gain(arc);
      if (least > store.max(target)) {
        if (!store.setFalse(literals[arc], (arc << 1) | Change.Arc)) break;
      } else if (store.isTrue(literals[arc])) {
        if (!store.setMin(target, least, (arc << 1) | Change.Load)) break;
      }
    }
    return start[node + 1] - start[node];
  }

  private gain(arc: number): number {
    return this.demands[this.arcs.heads[arc]];
  }
}
