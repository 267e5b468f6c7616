import type { Cause, Priority, Propagator, ReversibleInt, Store, View } from '@tutti-cp/solver';
import { NONE } from './arcs.js';

/**
 * A circuit with too many arcs for a literal each. It acts on fixed successors only, and so needs
 * linear space: it fails when a node is entered twice, and leaves out what a closed cycle lacks.
 */
export class Chains implements Propagator {
  readonly priority: Priority = 'immediate';
  readonly next: readonly View[];
  /** For each node, the node that is known to lead to it, or `NONE`. */
  readonly previous: ReversibleInt[];
  /** For a node at one end of a path, the node at the other end. */
  readonly otherEnd: ReversibleInt[];
  private readonly allowsLoops: boolean;

  /** The views must lie within the nodes. */
  constructor(store: Store, next: readonly View[], allowsLoops: boolean) {
    this.next = next;
    this.allowsLoops = allowsLoops;
    this.previous = next.map((): ReversibleInt => store.reversibleInt(NONE));
    this.otherEnd = next.map((_: View, node: number): ReversibleInt => store.reversibleInt(node));
  }

  post(store: Store): void {
    for (const [node, view] of this.next.entries()) store.onFixed(view.variable, node);
  }

  /** Runs only once, for the successors that were fixed from the start. */
  propagate(store: Store): boolean {
    for (let node = 0; node < this.next.length; node++) this.advise(store, node);
    return !store.failed;
  }

  advise(store: Store, tail: number): boolean {
    const { next, previous, otherEnd } = this;
    if (store.failed || !next[tail].isFixed()) return false;
    const head = next[tail].min();
    const rival = previous[head].getValue();
    if (rival === tail) return false;
    if (rival !== NONE) return store.fail(this.causeOf(store, [tail, rival]));
    previous[head].setValue(tail);

    const first = otherEnd[tail].getValue();
    const last = otherEnd[head].getValue();
    otherEnd[first].setValue(last);
    otherEnd[last].setValue(first);
    if (first === head && (head !== tail || !this.allowsLoops)) this.close(store, head);
    return false;
  }

  private close(store: Store, start: number): void {
    const cycle = new Set([start]);
    for (const node of cycle) cycle.add(this.next[node].min());
    if (cycle.size === this.next.length) return;
    const cause = this.causeOf(store, cycle);
    if (!this.allowsLoops) return void store.fail(cause);
    for (const [node, view] of this.next.entries()) {
      if (cycle.has(node)) continue;
      store.setMin(view.variable, Math.ceil(view.inner(node)) + 0, cause);
      store.setMax(view.variable, Math.floor(view.inner(node)) + 0, cause);
    }
  }

  private causeOf(store: Store, tails: Iterable<number>): Cause {
    const reason = store.reason();
    for (const tail of tails) {
      const { variable } = this.next[tail];
      reason.equal(variable, store.min(variable));
    }
    return reason.done();
  }
}
