import type {
  Decision,
  Reason,
  ReversibleInt,
  Store,
  Variable,
  View,
  Work,
} from '@tutti-cp/solver';
import { NONE } from '../circuit/arcs.js';
import type { Relaxation } from '../costs/cost-bound.js';
import { Ascent, type Effort } from './ascent.js';
import type { Edges } from './edges.js';
import { Filter } from './filter.js';
import { OneTree } from './one-tree.js';

const AT_ROOT: Effort = { steps: 2000, stride: 1, patience: 30 };
const IN_BRANCH: Effort = { steps: 30, stride: 0.5, patience: 5 };
/** A long ascent filters after this many steps, so that it goes on in a sparser graph. */
const ROUND = 64;
/** The edges that one ascent may look at, all steps together. */
const MAX_WORK = 5e7;
/** How much an edge that every tree had is still in doubt. */
const UNDISPUTED = 0.001;

/**
 * The Lagrangian 1-tree relaxation of a tour through all nodes (Held and Karp, Operations Research 18,
 * 1970, and Mathematical Programming 1, 1971).
 */
export class HeldKarp implements Relaxation {
  readonly literals: Int32Array;
  readonly limits: readonly View[];
  work: number = 0;
  private readonly edges: Edges;
  private readonly tree: OneTree;
  private readonly ascent: Ascent;
  private readonly filter: Filter;
  /** The penalties that were found at each depth, and the depth that has the latest. */
  private readonly penalties: Float64Array[];
  private readonly latest: ReversibleInt;

  constructor(store: Store, edges: Edges, limit: View) {
    this.literals = edges.literals;
    this.limits = [limit];
    this.edges = edges;
    this.tree = new OneTree(edges);
    this.ascent = new Ascent(edges, this.tree);
    this.filter = new Filter(store, edges, this.tree, this.ascent.penalties, limit);
    this.penalties = [edges.reductions];
    this.latest = store.reversibleInt(0);
  }

  *tighten(store: Store, isThorough: boolean): Work<boolean> {
    const { edges, tree, ascent } = this;
    const limit = this.limits[0].max();
    ascent.begin(this.penalties[this.latest.getValue() | 0], isThorough ? AT_ROOT : IN_BRANCH);
    edges.update(store);
    tree.load();
    const end = this.work + MAX_WORK;
    for (let steps = 1; this.work < end && ascent.step(limit * edges.scale); steps++) {
      this.work += edges.liveCount;
      yield edges.liveCount >> 2;
      if (steps % ROUND !== 0) continue;
      if (!(yield* this.filter.apply(store, tree.span(ascent.penalties)))) return false;
      edges.update(store);
      tree.load();
    }

    if (!(yield* this.filter.apply(store, tree.span(ascent.penalties)))) return false;
    if (store.depth === 0) edges.update(store);
    (this.penalties[store.depth] ??= new Float64Array(edges.nodeCount)).set(ascent.penalties);
    this.latest.setValue(store.depth);
    return true;
  }

  explain(reason: Reason, hint: number, _variable: Variable, bound: number): void {
    this.filter.explain(reason, hint, bound);
  }

  /** Branches on a dear edge that the trees of the last ascent disagreed on, and that conflicts know. */
  decide(store: Store, decision: Decision, plunges: boolean): boolean {
    const { order, literals, liveCount, costs, scale } = this.edges;
    let best = NONE;
    let bestScore = 0;
    for (let at = 0; at < liveCount; at++) {
      const edge = order[at];
      if (store.isTrue(literals[edge]) || store.isFalse(literals[edge])) continue;
      const share = this.ascent.shareOf(edge);
      const doubt = Math.min(share, 1 - share) + UNDISPUTED * share;
      const score = plunges
        ? share
        : doubt * (Math.abs(costs[edge]) + scale) * (1 + decision.weight(literals[edge]));
      if (score > bestScore) {
        best = edge;
        bestScore = score;
      }
    }
    return best !== NONE && decision.isTrue(literals[best]);
  }
}
