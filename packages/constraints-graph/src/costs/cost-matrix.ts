import type { ArcCosts } from '@tutti-cp/concert/structure';
import type { Store, Work } from '@tutti-cp/solver';
import type { Arcs } from '../circuit/arcs.js';

/** What the arcs cost that are still possible. */
export interface CostMatrix {
  /** Whether most arcs have an opposite, and each costs the same as its opposite. */
  readonly isSymmetric: boolean;
  /** The largest cost, without its sign. */
  readonly magnitude: number;
  /** No tour costs more than this. */
  readonly ceiling: number;
  /** It is infinite where there is no arc; the diagonal is for leaving out. */
  at(tail: number, head: number): number;
}

export function* costMatrix(store: Store, arcs: Arcs, costs: ArcCosts): Work<CostMatrix> {
  const { nodeCount, literals, heads, outgoing } = arcs;
  const at = (tail: number, head: number): number =>
    store.isFalse(arcs.literal(tail, head)) ? Infinity : costs.of(tail, head);
  let [magnitude, ceiling, twoWayLead] = [0, 0, 0];
  for (let tail = 0; tail < nodeCount; tail++) {
    let most = -Infinity;
    for (let arc = outgoing.start[tail]; arc < outgoing.start[tail + 1]; arc++) {
      if (store.isFalse(literals[arc])) continue;
      const cost = costs.of(tail, heads[arc]);
      most = Math.max(most, cost);
      magnitude = Math.max(magnitude, Math.abs(cost));
      if (heads[arc] !== tail) twoWayLead += at(heads[arc], tail) === Infinity ? -1 : 1;
    }
    ceiling += most;
    yield outgoing.start[tail + 1] - outgoing.start[tail];
  }
  // Where most arcs are one-way, a bound that ignores directions loses too much.
  return { isSymmetric: costs.isBalanced && twoWayLead >= 0, magnitude, ceiling, at };
}
