import type { Priority, Propagator, Reason, Store } from '@tutti-cp/solver';
import { type Adjacency, type Arcs, NONE } from './arcs.js';
import { Cut } from './cut.js';
import { DominatorTree } from './dominator-tree.js';

/**
 * If every path from a required node to `u` passes `v`, then `v` comes before `u`, and the arc from
 * `u` to `v` goes (Fages and Lorca, CP 2011). With the directions swapped, the same holds for paths
 * back to that node.
 */
export class Dominators implements Propagator {
  readonly priority: Priority = 'slow';
  private readonly arcs: Arcs;
  private readonly forward: Adjacency;
  private readonly backward: Adjacency;
  private readonly cut: Cut;
  private readonly tree: DominatorTree;
  /** For each removed arc, the required node that its paths started from. */
  private readonly roots: Int32Array;

  constructor(arcs: Arcs, forward: Adjacency, backward: Adjacency) {
    this.arcs = arcs;
    this.forward = forward;
    this.backward = backward;
    this.cut = new Cut(arcs);
    this.tree = new DominatorTree(arcs, forward, backward);
    this.roots = new Int32Array(arcs.literals.length);
  }

  post(store: Store): void {
    for (const { variable } of this.arcs.next) store.onDomain(variable);
  }

  propagate(store: Store): boolean {
    const { forward, backward, tree } = this;
    const { literals } = this.arcs;
    const root = this.arcs.firstRequired(store);
    if (root === NONE) return true;
    tree.build(store, root);
    for (let arc = 0; arc < literals.length; arc++) {
      if (forward.far[arc] === root || store.isFalse(literals[arc])) continue;
      if (!tree.dominates(forward.far[arc], backward.far[arc])) continue;
      this.roots[arc] = root;
      if (!store.setFalse(literals[arc], arc)) return false;
    }
    return true;
  }

  explain(reason: Reason, arc: number): void {
    const { forward, backward } = this;
    reason.isFalse(this.arcs.loops[this.roots[arc]]);
    this.cut.separate(reason, forward, this.roots[arc], backward.far[arc], forward.far[arc]);
  }
}
