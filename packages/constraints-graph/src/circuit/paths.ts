import type { Priority, Propagator, Reason, ReversibleInt, Store } from '@tutti-cp/solver';
import { type Arcs, NONE } from './arcs.js';

/** A hint is an arc, with the rule in its low bits. */
const enum Rule {
  /** The arc is taken, so no other enters its head, and neither end is left out. */
  Taken = 0,
  /** The arc would close a path that lacks a required node. */
  Premature = 1,
  /** The arc has closed the circuit, so the other nodes are left out. */
  Closed = 2,
}
const RULE_BITS = 2;
const RULE_MASK = 3;

/**
 * Joins fixed arcs into paths, and forbids the arc that closes a path while a node outside it must
 * be visited (Caseau and Laburthe, ICLP 1997; reasons after Francis and Stuckey, Constraints 19,
 * 2014). A full circuit is the case where every node must be.
 */
export class Paths implements Propagator {
  readonly priority: Priority = 'immediate';
  private readonly arcs: Arcs;
  /** For each node, the arc that it is known to leave by, or `NONE`. */
  private readonly taken: ReversibleInt[];
  /** For a node at one end of a path, the node at the other end. */
  private readonly otherEnd: ReversibleInt[];
  /** For the first node of a path, the number of its nodes. */
  private readonly sizes: ReversibleInt[];
  /** The nodes that must be visited, in the order that this became known, and their places in it. */
  private readonly required: Int32Array;
  private readonly places: Int32Array;
  private readonly requiredCount: ReversibleInt;
  /** The arc that closes the one path that has all required nodes, or `NONE`. */
  private readonly closing: ReversibleInt;
  private readonly isOnPath: Uint8Array;

  constructor(store: Store, arcs: Arcs) {
    const perNode = (initial: (node: number) => number): ReversibleInt[] =>
      arcs.next.map((_: unknown, node: number): ReversibleInt =>
        store.reversibleInt(initial(node)),
      );
    this.arcs = arcs;
    this.taken = perNode((): number => NONE);
    this.otherEnd = perNode((node: number): number => node);
    this.sizes = perNode((): number => 1);
    this.required = new Int32Array(arcs.nodeCount);
    this.places = new Int32Array(arcs.nodeCount);
    this.requiredCount = store.reversibleInt(0);
    this.closing = store.reversibleInt(NONE);
    this.isOnPath = new Uint8Array(arcs.nodeCount);
  }

  post(store: Store): void {
    const { next, loops } = this.arcs;
    for (const [node, view] of next.entries()) {
      store.onFixed(view.variable, node);
      if (store.isFalse(loops[node])) this.require(store, node);
      else store.onFalse(loops[node], node);
    }
  }

  /** Runs only once, for the successors that were fixed from the start. */
  propagate(store: Store): boolean {
    for (let node = 0; node < this.arcs.nodeCount; node++) this.advise(store, node);
    return !store.failed;
  }

  advise(store: Store, node: number): boolean {
    const { arcs } = this;
    if (store.isFalse(arcs.loops[node])) this.require(store, node);
    if (store.failed || this.taken[node].getValue() !== NONE) return false;
    const view = arcs.next[node];
    if (!view.isFixed()) return false;
    // The literal may lag behind the bounds; the event that settles it brings us here again.
    const arc = arcs.find(node, view.min());
    if (arc !== NONE && store.isTrue(arcs.literals[arc])) this.take(store, arc);
    return false;
  }

  explain(reason: Reason, hint: number): void {
    const { literals, loops, heads, tails } = this.arcs;
    const arc = hint >> RULE_BITS;
    const rule = hint & RULE_MASK;
    if (rule !== Rule.Premature) reason.isTrue(literals[arc]);
    if (rule === Rule.Taken) return;
    for (let node = heads[arc]; node !== tails[arc];) {
      const step = this.taken[node].getValue() | 0;
      reason.isTrue(literals[step]);
      node = heads[step];
    }
    if (rule === Rule.Closed) return;

    this.markPath(arc, 1);
    let place = 0;
    while (this.isOnPath[this.required[place]] === 1) place++;
    reason.isFalse(loops[this.required[place]]);
    this.markPath(arc, 0);
  }

  private take(store: Store, arc: number): void {
    const { literals, loops, heads, tails, incoming } = this.arcs;
    const tail = tails[arc];
    const head = heads[arc];
    const cause = (arc << RULE_BITS) | Rule.Taken;
    this.taken[tail].setValue(arc);
    for (let at = incoming.start[head]; at < incoming.start[head + 1]; at++) {
      const rival = incoming.arcs[at];
      if (rival !== arc && !store.setFalse(literals[rival], cause)) return;
    }
    if (head === tail || !store.setFalse(loops[tail], cause)) return;
    this.require(store, tail);
    this.require(store, head);
    if (store.failed) return;

    const first = this.otherEnd[tail].getValue() | 0;
    if (first === head) return this.close(store, arc);
    const last = this.otherEnd[head].getValue() | 0;
    const size = this.sizes[first].getValue() + this.sizes[head].getValue();
    this.otherEnd[first].setValue(last);
    this.otherEnd[last].setValue(first);
    this.sizes[first].setValue(size);
    const closing = this.arcs.find(last, first);
    if (size === this.requiredCount.getValue()) this.closing.setValue(closing);
    else this.forbid(store, closing);
  }

  private require(store: Store, node: number): void {
    const count = this.requiredCount.getValue() | 0;
    if (this.places[node] < count && this.required[this.places[node]] === node) return;
    this.required[count] = node;
    this.places[node] = count;
    this.requiredCount.setValue(count + 1);
    this.forbid(store, this.closing.getValue() | 0);
    this.closing.setValue(NONE);
  }

  private forbid(store: Store, arc: number): void {
    if (arc !== NONE) store.setFalse(this.arcs.literals[arc], (arc << RULE_BITS) | Rule.Premature);
  }

  private close(store: Store, arc: number): void {
    const { loops } = this.arcs;
    this.markPath(arc, 1);
    for (let node = 0; node < loops.length; node++) {
      if (this.isOnPath[node] === 0) store.setTrue(loops[node], (arc << RULE_BITS) | Rule.Closed);
    }
    this.markPath(arc, 0);
  }

  /** Marks the nodes of the path that the arc closes. */
  private markPath(arc: number, mark: number): void {
    const { heads, tails } = this.arcs;
    this.isOnPath[tails[arc]] = mark;
    for (
      let node = heads[arc];
      node !== tails[arc];
      node = heads[this.taken[node].getValue() | 0]
    ) {
      this.isOnPath[node] = mark;
    }
  }
}
