import type { Brancher, Decision, ReversibleInt, Store } from '@tutti-cp/solver';
import { NONE } from './arcs.js';
import type { Chains } from './chains.js';

/**
 * Extends one path by a node that has not been entered. `Chains` removes no values, so without this
 * a search would try each entered node for each successor.
 */
export class ChainBrancher implements Brancher {
  private readonly chains: Chains;
  private readonly depots: number;
  private readonly fits: (tail: number, head: number) => boolean;
  private readonly tail: ReversibleInt;
  /** The nodes before the first have their successors, and the customers before the second are entered. */
  private readonly firstOpen: ReversibleInt;
  private readonly firstCustomer: ReversibleInt;

  /** With a fleet, a route ends at one of the first `depots` nodes when the next customer does not fit. */
  constructor(
    store: Store,
    chains: Chains,
    depots: number = 0,
    fits: (tail: number, head: number) => boolean = (): boolean => true,
  ) {
    this.chains = chains;
    this.depots = depots;
    this.fits = fits;
    this.tail = store.reversibleInt(0);
    this.firstOpen = store.reversibleInt(0);
    this.firstCustomer = store.reversibleInt(Math.max(1, depots));
  }

  decide(store: Store, decision: Decision): boolean {
    const { next, previous } = this.chains;
    const isFixed = (node: number): boolean => next[node].isFixed();
    const open = skip(this.firstOpen, next.length, isFixed);
    if (open === next.length) return false;
    let tail = this.tail.getValue();
    while (isFixed(tail)) tail = next[tail].min() === tail ? open : next[tail].min();
    this.tail.setValue(tail);

    const isEntered = (node: number): boolean => previous[node].getValue() !== NONE;
    const first = skip(this.firstCustomer, next.length, isEntered);
    let head = this.find(store, tail, first, next.length);
    if (head === NONE || !this.fits(tail, head)) head = this.find(store, tail, 0, this.depots);
    if (head === NONE) head = this.chains.otherEnd[tail].getValue();
    return next[tail].contains(head) && decision.equal(next[tail].variable, next[tail].inner(head));
  }

  /** The first node in the range that can come after `tail` without closing its path. */
  private find(store: Store, tail: number, from: number, end: number): number {
    const { next, previous, otherEnd } = this.chains;
    const start = otherEnd[tail].getValue();
    const isFree = (node: number): boolean =>
      previous[node].getValue() === NONE && node !== start && next[tail].contains(node);
    let node = from;
    while (node < end && !isFree(node)) node++;
    store.shouldPause((node - from) >> 3);
    return node < end ? node : NONE;
  }
}

/** Moves the cursor past the nodes that are done, and returns where it stops. */
function skip(cursor: ReversibleInt, end: number, isDone: (node: number) => boolean): number {
  let node = cursor.getValue();
  while (node < end && isDone(node)) node++;
  cursor.setValue(node);
  return node;
}
