import type { Store } from '@tutti-cp/solver';
import { type Adjacency, type Arcs, NONE } from './arcs.js';

/**
 * Which nodes lie on every path from a root to another, by the Semi-NCA algorithm (Georgiadis, Tarjan
 * and Werneck, JGAA 10, 2006). A node's rank is its place in a depth-first search, and all arrays but
 * `ranks` go by rank.
 */
export class DominatorTree {
  private readonly literals: Int32Array;
  private readonly forward: Adjacency;
  private readonly backward: Adjacency;
  private readonly ranks: Int32Array;
  private readonly nodes: Int32Array;
  /** At first the parent in the search, in the end the immediate dominator. */
  private readonly dominator: Int32Array;
  private readonly semidominator: Int32Array;
  /** A shortcut up the search tree, and the least semidominator that it passes over. */
  private readonly ancestor: Int32Array;
  private readonly label: Int32Array;
  private readonly scratch: Int32Array;

  constructor({ literals, nodeCount }: Arcs, forward: Adjacency, backward: Adjacency) {
    this.literals = literals;
    this.forward = forward;
    this.backward = backward;
    this.ranks = new Int32Array(nodeCount);
    this.nodes = new Int32Array(nodeCount);
    this.dominator = new Int32Array(nodeCount);
    this.semidominator = new Int32Array(nodeCount);
    this.ancestor = new Int32Array(nodeCount);
    this.label = new Int32Array(nodeCount);
    this.scratch = new Int32Array(nodeCount);
  }

  build(store: Store, root: number): void {
    const { ranks, nodes, dominator, semidominator } = this;
    const { start, arcs, far } = this.backward;
    const reached = this.search(store, root);
    this.ancestor.set(dominator);
    for (let rank = reached - 1; rank > 0; rank--) {
      let least = rank;
      for (let at = start[nodes[rank]]; at < start[nodes[rank] + 1]; at++) {
        const from = ranks[far[arcs[at]]];
        if (from === NONE || store.isFalse(this.literals[arcs[at]])) continue;
        least = Math.min(least, from <= rank ? from : this.leastAbove(from, rank));
      }
      semidominator[rank] = this.label[rank] = least;
    }
    for (let rank = 1; rank < reached; rank++) {
      while (dominator[rank] > semidominator[rank]) dominator[rank] = dominator[dominator[rank]];
    }
  }

  /** Whether `node` is reached, and only through `gate`, which is another node. */
  dominates(gate: number, node: number): boolean {
    const target = this.ranks[gate];
    let rank = this.ranks[node];
    if (target === NONE || rank <= target) return false;
    while (rank > target) rank = this.dominator[rank];
    return rank === target;
  }

  /** Ranks the nodes, and returns how many were reached. */
  private search(store: Store, root: number): number {
    const { ranks, nodes, dominator: parent, scratch: cursor } = this;
    const { start, arcs, far } = this.forward;
    ranks.fill(NONE);
    ranks[(nodes[0] = root)] = 0;
    parent[0] = NONE;
    cursor[0] = start[root];
    let count = 1;
    for (let rank = 0; rank !== NONE;) {
      if (cursor[rank] === start[nodes[rank] + 1]) {
        rank = parent[rank];
        continue;
      }
      const arc = arcs[cursor[rank]++];
      if (ranks[far[arc]] !== NONE || store.isFalse(this.literals[arc])) continue;
      parent[count] = rank;
      rank = count++;
      ranks[(nodes[rank] = far[arc])] = rank;
      cursor[rank] = start[far[arc]];
    }
    return count;
  }

  /** The least semidominator of `rank` and its ancestors, among the ranks beyond `done`. */
  private leastAbove(rank: number, done: number): number {
    const { ancestor, label, scratch: path } = this;
    let length = 0;
    for (let step = rank; ancestor[step] > done; step = ancestor[step]) path[length++] = step;
    while (length > 0) {
      const step = path[--length];
      label[step] = Math.min(label[step], label[ancestor[step]]);
      ancestor[step] = ancestor[ancestor[step]];
    }
    return label[rank];
  }
}
