import { type Reason, type Store, type View, type Work, opposite } from '@tutti-cp/solver';
import { NONE } from '../circuit/arcs.js';
import { Reasons } from '../costs/reasons.js';
import type { Edges } from './edges.js';
import type { OneTree } from './one-tree.js';

const REMOVALS_A_STEP = 1024;

/**
 * Draws the conclusions from a cheapest 1-tree: the bound, the edges that are too dear to use, and
 * those that are too dear to do without (Benchimol et al., Constraints 17, 2012).
 *
 * All reasons come from one inequality. Give each taken edge of the tree a level: its weight,
 * lowered until no live edge would replace it. Other edges of the tree have their weight as level.
 * Every tour then costs at least the bound, less that lowering for each taken edge that it lacks,
 * plus for each edge outside the tree its weight over the highest level on its cycle. The terms that
 * could be negative are the premises. All numbers are whole, so nothing is rounded.
 */
export class Filter {
  private readonly edges: Edges;
  private readonly tree: OneTree;
  private readonly limit: View;
  private readonly penalties: Float64Array;
  private readonly reasons: Reasons;
  /** For each slot, the level of its edge, and the least weight of a live edge that could fill it. */
  private readonly levels: Float64Array;
  private readonly replacements: Float64Array;
  private readonly tooDear: Int32Array;
  private tooDearCount: number = 0;

  constructor(store: Store, edges: Edges, tree: OneTree, penalties: Float64Array, limit: View) {
    this.edges = edges;
    this.tree = tree;
    this.limit = limit;
    this.penalties = penalties;
    this.reasons = new Reasons(store, limit);
    this.levels = new Float64Array(edges.nodeCount);
    this.replacements = new Float64Array(edges.nodeCount);
    this.tooDear = new Int32Array(edges.order.length);
  }

  /** `bound` is what the tree gave for the penalties. */
  *apply(store: Store, bound: number): Work<boolean> {
    const { reasons, edges, limit } = this;
    const lost = edges.rootCount - edges.liveCount;
    reasons.begin();
    if (bound === Infinity) return this.failInPieces(store);
    const gap = limit.max() * edges.scale - bound;
    const surplus = this.compareEdges(gap);
    if (surplus !== NONE) return this.failOnCycle(store, surplus);
    yield edges.liveCount >> 4;
    this.collectPremises();
    yield lost >> 4;

    if (!reasons.raiseLimit(store, bound, edges.scale)) return false;
    for (let i = 0; i < this.tooDearCount; i++) {
      if (!this.remove(store, this.tooDear[i], gap)) return false;
      if (i % REMOVALS_A_STEP === REMOVALS_A_STEP - 1) yield REMOVALS_A_STEP;
    }
    for (let slot = 0; slot < edges.nodeCount; slot++) {
      const edge = this.tree.slots[slot];
      if (edges.isTaken[edge] === 1 || this.replacements[slot] - this.levels[slot] <= gap) continue;
      if (!this.take(store, slot, gap)) return false;
      yield lost >> 4;
    }
    return true;
  }

  explain(reason: Reason, hint: number, bound: number): void {
    this.reasons.explain(reason, hint, bound);
  }

  private weight(edge: number): number {
    const { costs, first, second } = this.edges;
    return costs[edge] + this.penalties[first[edge]] + this.penalties[second[edge]];
  }

  /** Tries each live edge in the tree. Returns a taken edge that did not fit in, or `NONE`. */
  private compareEdges(gap: number): number {
    const { tree, levels, replacements } = this;
    const { order, isTaken, liveCount, nodeCount } = this.edges;
    const { cycle, slots } = tree;
    replacements.fill(Infinity);
    for (let slot = 0; slot < nodeCount; slot++) {
      levels[slot] = isTaken[slots[slot]] === 1 ? -Infinity : this.weight(slots[slot]);
    }
    this.tooDearCount = 0;
    for (let at = 0; at < liveCount; at++) {
      const edge = order[at];
      if (tree.has(edge)) continue;
      if (isTaken[edge] === 1) return edge;
      const weight = this.weight(edge);
      let highest = -Infinity;
      for (let i = tree.findCycle(edge) - 1; i >= 0; i--) {
        if (levels[cycle[i]] > highest) highest = levels[cycle[i]];
        if (weight < replacements[cycle[i]]) replacements[cycle[i]] = weight;
      }
      if (weight - highest > gap) this.tooDear[this.tooDearCount++] = edge;
    }
    return NONE;
  }

  private collectPremises(): void {
    const { edges, tree, levels, reasons } = this;
    const { cycle, slots } = tree;
    for (let slot = 0; slot < edges.nodeCount; slot++) {
      const edge = slots[slot];
      if (edges.isTaken[edge] === 0 || edges.isAlwaysTaken(edge)) continue;
      const weight = this.weight(edge);
      levels[slot] = Math.min(weight, this.replacements[slot]);
      if (levels[slot] < weight) reasons.addPremise(edges.literals[edge], weight - levels[slot]);
    }
    for (let at = edges.liveCount; at < edges.rootCount; at++) {
      const edge = edges.order[at];
      let highest = -Infinity;
      for (let i = tree.findCycle(edge) - 1; i >= 0; i--) {
        if (levels[cycle[i]] > highest) highest = levels[cycle[i]];
      }
      const saving = highest - this.weight(edge);
      if (saving > 0) reasons.addPremise(opposite(edges.literals[edge]), saving);
    }
  }

  /** The edge could afford to replace only taken edges, which are therefore part of the reason. */
  private remove(store: Store, edge: number, gap: number): boolean {
    const { tree, levels, reasons } = this;
    const { literals } = this.edges;
    const affordable = this.weight(edge) - gap;
    let highest = -Infinity;
    reasons.infer();
    for (let i = tree.findCycle(edge) - 1; i >= 0; i--) {
      const slot = tree.cycle[i];
      if (levels[slot] >= affordable) reasons.need(literals[tree.slots[slot]]);
      else if (levels[slot] > highest) highest = levels[slot];
    }
    return store.setFalse(literals[edge], reasons.done(affordable - highest - 1));
  }

  private take(store: Store, slot: number, gap: number): boolean {
    this.needLostAcross(slot, this.levels[slot] + gap);
    return store.setTrue(this.edges.literals[this.tree.slots[slot]], this.reasons.done(0));
  }

  private failInPieces(store: Store): false {
    this.needLostAcross(NONE, Infinity);
    return store.fail(this.reasons.done(Infinity));
  }

  private failOnCycle(store: Store, edge: number): false {
    const { tree, reasons } = this;
    const { literals } = this.edges;
    reasons.infer();
    reasons.need(literals[edge]);
    for (let i = tree.findCycle(edge) - 1; i >= 0; i--)
      reasons.need(literals[tree.slots[tree.cycle[i]]]);
    return store.fail(reasons.done(Infinity));
  }

  /** Starts an inference that rests on the lost edges up to a weight that could fill the slot. */
  private needLostAcross(slot: number, weight: number): void {
    const { edges, tree, reasons } = this;
    tree.cutAt(slot);
    reasons.infer();
    for (let at = edges.liveCount; at < edges.rootCount; at++) {
      const edge = edges.order[at];
      if (tree.crosses(edge) && this.weight(edge) <= weight)
        reasons.need(opposite(edges.literals[edge]));
    }
  }
}
