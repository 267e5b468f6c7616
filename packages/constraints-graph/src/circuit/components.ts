import { StrongComponents } from '@tutti-cp/concert/structure';
import type { Priority, Propagator, Reason, Store } from '@tutti-cp/solver';
import { type Arcs, NONE } from './arcs.js';
import { Cut } from './cut.js';

/**
 * A circuit stays within one strongly connected component. So arcs between components go, and
 * nodes outside that of a required node are left out.
 */
export class Components implements Propagator {
  readonly priority: Priority = 'slow';
  private readonly arcs: Arcs;
  private readonly cut: Cut;
  private readonly components: StrongComponents;
  /** For each node that was left out, the required node that it was apart from. */
  private readonly apartFrom: Int32Array;

  constructor(arcs: Arcs) {
    this.arcs = arcs;
    this.cut = new Cut(arcs);
    this.components = new StrongComponents(arcs.outgoing.start);
    this.apartFrom = new Int32Array(arcs.nodeCount);
  }

  post(store: Store): void {
    for (const { variable } of this.arcs.next) store.onDomain(variable);
  }

  propagate(store: Store): boolean {
    const component = this.components.roots;
    const { nodeCount, literals, loops, heads, tails } = this.arcs;
    this.components.find((arc: number): number =>
      store.isFalse(literals[arc]) ? NONE : heads[arc],
    );

    const root = this.arcs.firstRequired(store);
    if (root === NONE) {
      for (let arc = 0; arc < literals.length; arc++) {
        if (component[tails[arc]] === component[heads[arc]]) continue;
        if (!store.setFalse(literals[arc], nodeCount + arc)) return false;
      }
      return true;
    }
    // Leaving these nodes out removes the arcs between components as well.
    for (let node = 0; node < nodeCount; node++) {
      if (component[node] === component[root] || store.isTrue(loops[node])) continue;
      this.apartFrom[node] = root;
      if (!store.setTrue(loops[node], node)) return false;
    }
    return true;
  }

  /** The hint is the node that was left out, or the number of nodes plus the arc that was removed. */
  explain(reason: Reason, hint: number): void {
    const { cut } = this;
    const { nodeCount, outgoing, loops, heads, tails } = this.arcs;
    if (hint >= nodeCount) {
      cut.separate(reason, outgoing, heads[hint - nodeCount], tails[hint - nodeCount], NONE);
      return;
    }
    const root = this.apartFrom[hint];
    reason.isFalse(loops[root]);
    if (cut.separate(reason, outgoing, hint, root, NONE)) return;
    cut.separate(reason, outgoing, root, hint, NONE);
  }
}
