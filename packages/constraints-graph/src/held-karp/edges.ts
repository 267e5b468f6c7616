import {
  type Extraction,
  type Literal,
  type ReversibleInt,
  type Store,
  Sum,
  TRUE,
  type Work,
  opposite,
} from '@tutti-cp/solver';
import type { Arcs } from '../circuit/arcs.js';
import type { CostMatrix } from '../costs/cost-matrix.js';

/** Costs are multiplied up to about this, so that whole multipliers are fine enough. */
const SCALED_COST = 2 ** 32;

interface Edge {
  readonly first: number;
  readonly second: number;
  readonly cost: number;
  readonly literal: Literal;
}

/** An undirected graph in which the tours are the cycles through all nodes. */
export class Edges {
  readonly nodeCount: number;
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly literals: Int32Array;
  /** The costs, times `scale`. */
  readonly costs: Float64Array;
  readonly scale: number;
  /** Penalties for an ascent to start from. */
  readonly reductions: Float64Array;
  /** The live edges, then those lost during the search, latest first, then those lost at the root. */
  readonly order: Int32Array;
  /** As of the last `update`, whether each live edge must be used. */
  readonly isTaken: Uint8Array;
  private readonly live: ReversibleInt;
  private readonly liveAtRoot: ReversibleInt;
  /** The edges that are taken at the root carry the number of the update that saw it. */
  private readonly rootMarks: Float64Array;
  private readonly rootMark: ReversibleInt;
  private rootUpdates: number = 0;

  constructor(store: Store, nodeCount: number, edges: readonly Edge[]) {
    const largest = edges.reduce(
      (most: number, { cost }: Edge): number => Math.max(most, Math.abs(cost)),
      1,
    );
    this.nodeCount = nodeCount;
    this.scale = 2 ** Math.min(16, Math.floor(Math.log2(SCALED_COST / largest)));
    this.first = new Int32Array(edges.length);
    this.second = new Int32Array(edges.length);
    this.literals = new Int32Array(edges.length);
    this.costs = new Float64Array(edges.length);
    this.order = new Int32Array(edges.length);
    for (let edge = 0; edge < edges.length; edge++) {
      this.first[edge] = edges[edge].first;
      this.second[edge] = edges[edge].second;
      this.literals[edge] = edges[edge].literal;
      this.costs[edge] = edges[edge].cost * this.scale;
      this.order[edge] = edge;
    }
    this.reductions = new Float64Array(nodeCount);
    this.isTaken = new Uint8Array(edges.length);
    this.live = store.reversibleInt(edges.length);
    this.liveAtRoot = store.reversibleInt(edges.length);
    this.rootMarks = new Float64Array(edges.length);
    this.rootMark = store.reversibleInt(-1);
  }

  get liveCount(): number {
    return this.live.getValue() | 0;
  }

  get rootCount(): number {
    return this.liveAtRoot.getValue() | 0;
  }

  /** Whether the edge is known to be taken in every branch. */
  isAlwaysTaken(edge: number): boolean {
    return this.literals[edge] === TRUE || this.rootMarks[edge] === this.rootMark.getValue();
  }

  /** Catches up with the literals. */
  update(store: Store): void {
    const { order, literals, isTaken } = this;
    const isRoot = store.depth === 0;
    if (isRoot) this.rootMark.setValue(++this.rootUpdates);
    let live = this.liveCount;
    for (let at = live - 1; at >= 0; at--) {
      const edge = order[at];
      isTaken[edge] = store.isTrue(literals[edge]) ? 1 : 0;
      if (isRoot && isTaken[edge] === 1) this.rootMarks[edge] = this.rootUpdates;
      if (!store.isFalse(literals[edge])) continue;
      order[at] = order[--live];
      order[live] = edge;
    }
    this.live.setValue(live);
    if (isRoot) this.liveAtRoot.setValue(live);
  }
}

/**
 * For symmetric costs, an edge for each pair of opposite arcs. It gets a literal of its own, so that
 * what is decided and learnt about a tour holds for its mirror image too.
 */
export function* undirectedEdges(
  extraction: Extraction,
  arcs: Arcs,
  costs: CostMatrix,
): Work<Edges> {
  const { store } = extraction;
  const edges: Edge[] = [];
  const degrees = arcs.next.map((): Sum => new Sum());
  for (let first = 0; first < arcs.nodeCount; first++) {
    for (let second = first + 1; second < arcs.nodeCount; second++) {
      const cost = Math.min(costs.at(first, second), costs.at(second, first));
      if (cost === Infinity) continue;
      const there = arcs.literal(first, second);
      const back = arcs.literal(second, first);
      const literal = store.newLiteral();
      store.addClause([opposite(there), literal]);
      store.addClause([opposite(back), literal]);
      store.addClause([opposite(literal), there, back]);
      extraction.addLiteral(degrees[first], 1, literal);
      extraction.addLiteral(degrees[second], 1, literal);
      edges.push({ first, second, cost, literal });
    }
    yield arcs.nodeCount;
  }
  for (const degree of degrees) {
    extraction.postEqual(degree, 2);
    yield arcs.nodeCount;
  }
  return new Edges(store, arcs.nodeCount, edges);
}

/**
 * For other costs, each node is split into an exit and an entrance, joined by an edge that is always
 * taken (Jonker and Volgenant, Operations Research Letters 2, 1983).
 */
export function* splitEdges({ store }: Extraction, arcs: Arcs, costs: CostMatrix): Work<Edges> {
  const { nodeCount, tails, heads, literals } = arcs;
  const edges: Edge[] = [];
  for (let node = 0; node < nodeCount; node++) {
    edges.push({ first: node, second: nodeCount + node, cost: 0, literal: TRUE });
  }
  for (let arc = 0; arc < literals.length; arc++) {
    if (arc === arcs.outgoing.start[tails[arc]]) yield nodeCount;
    const cost = costs.at(tails[arc], heads[arc]);
    if (cost === Infinity) continue;
    edges.push({ first: tails[arc], second: nodeCount + heads[arc], cost, literal: literals[arc] });
  }
  const split = new Edges(store, 2 * nodeCount, edges);

  // Taking its least cost off each row, and then off each column, starts the ascent much higher.
  yield edges.length;
  const { reductions, first, second } = split;
  for (const ends of [first, second]) {
    const least = new Float64Array(2 * nodeCount).fill(Infinity);
    for (let edge = nodeCount; edge < edges.length; edge++) {
      least[ends[edge]] = Math.min(least[ends[edge]], split.costs[edge] + reductions[first[edge]]);
    }
    for (const [node, cost] of least.entries()) if (cost < Infinity) reductions[node] = 0 - cost;
  }
  return split;
}
