import type { Priority, Propagator, Reason, Store } from '@tutti-cp/solver';
import { type Arcs, NONE } from './arcs.js';
import { Cut } from './cut.js';

/**
 * A circuit stays within one strongly connected component (Tarjan, SIAM J. Computing 1, 1972). So
 * arcs between components go, and nodes outside that of a required node are left out.
 */
export class Components implements Propagator {
  readonly priority: Priority = 'slow';
  private readonly arcs: Arcs;
  private readonly cut: Cut;
  /** For each node, the first node of its component to be visited; `NONE` until that is known. */
  private readonly component: Int32Array;
  private readonly visitNumber: Int32Array;
  private readonly lowLink: Int32Array;
  private readonly parent: Int32Array;
  private readonly cursor: Int32Array;
  private readonly unassigned: Int32Array;
  private visits: number = 0;
  /** For each node that was left out, the required node that it was apart from. */
  private readonly apartFrom: Int32Array;

  constructor(arcs: Arcs) {
    this.arcs = arcs;
    this.cut = new Cut(arcs);
    this.component = new Int32Array(arcs.nodeCount);
    this.visitNumber = new Int32Array(arcs.nodeCount);
    this.lowLink = new Int32Array(arcs.nodeCount);
    this.parent = new Int32Array(arcs.nodeCount);
    this.cursor = new Int32Array(arcs.nodeCount);
    this.unassigned = new Int32Array(arcs.nodeCount);
    this.apartFrom = new Int32Array(arcs.nodeCount);
  }

  post(store: Store): void {
    for (const { variable } of this.arcs.next) store.onDomain(variable);
  }

  propagate(store: Store): boolean {
    const { component } = this;
    const { nodeCount, literals, loops, heads, tails } = this.arcs;
    component.fill(NONE);
    this.visitNumber.fill(NONE);
    this.visits = 0;
    for (let node = 0; node < nodeCount; node++) {
      if (component[node] === NONE) this.explore(store, node);
    }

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

  /** Depth first and without recursion, since a path can be as long as the graph is large. */
  private explore(store: Store, source: number): void {
    const { component, visitNumber, lowLink, parent, cursor, unassigned } = this;
    const { literals, heads, outgoing } = this.arcs;
    let waiting = 0;
    parent[source] = NONE;
    for (let node = source; node !== NONE;) {
      if (visitNumber[node] === NONE) {
        visitNumber[node] = lowLink[node] = this.visits++;
        cursor[node] = outgoing.start[node];
        unassigned[waiting++] = node;
      }
      if (cursor[node] < outgoing.start[node + 1]) {
        const arc = cursor[node]++;
        const head = heads[arc];
        if (component[head] !== NONE || store.isFalse(literals[arc])) continue;
        if (visitNumber[head] !== NONE) {
          lowLink[node] = Math.min(lowLink[node], visitNumber[head]);
        } else {
          parent[head] = node;
          node = head;
        }
        continue;
      }
      if (lowLink[node] === visitNumber[node]) {
        while (component[node] === NONE) component[unassigned[--waiting]] = node;
      } else {
        lowLink[parent[node]] = Math.min(lowLink[parent[node]], lowLink[node]);
      }
      node = parent[node];
    }
  }
}
