import { NONE } from '../circuit/arcs.js';
import type { Edges } from './edges.js';

/** The node that is kept out of the spanning tree, and joined to it by two edges. */
const HUB = 0;
/** The node that the spanning tree grows from. */
const ROOT = 1;
/** Taken edges are made cheaper than any other by this much while the tree is chosen. */
const TAKEN_DISCOUNT = 2 ** 44;

/**
 * The cheapest 1-tree: a spanning tree of all nodes but the hub, and two edges at the hub. Every
 * tour is one. The weight of an edge is its cost plus the penalties of its ends.
 *
 * Its edges sit in slots, one a node. A node's slot holds the edge to its parent; those of the hub
 * and the root, which have no parent, hold the hub's edges.
 */
export class OneTree {
  readonly slots: Int32Array;
  /** Each node's degree, less 2. */
  readonly excess: Int32Array;
  /** What `findCycle` found. */
  readonly cycle: Int32Array;
  private readonly edges: Edges;
  private readonly parent: Int32Array;
  private readonly depth: Int32Array;
  /** The nodes of the spanning tree, parents first. */
  private readonly joined: Int32Array;
  private joinedCount: number = 0;
  /** For each node, its least weight to the tree; minus infinity once it has joined. */
  private readonly distance: Float64Array;
  private readonly frontier: Int32Array;
  private readonly side: Uint8Array;
  private isSideOfHub: boolean = false;

  /** The live edges by node. Those of `node` are from `start[node]` up to `start[node + 1]`. */
  private readonly start: Int32Array;
  private readonly incident: Int32Array;
  private readonly neighbour: Int32Array;
  private readonly price: Float64Array;

  constructor(edges: Edges) {
    const { nodeCount } = edges;
    this.edges = edges;
    this.slots = new Int32Array(nodeCount);
    this.excess = new Int32Array(nodeCount);
    this.cycle = new Int32Array(nodeCount);
    this.parent = new Int32Array(nodeCount);
    this.depth = new Int32Array(nodeCount);
    this.joined = new Int32Array(nodeCount);
    this.distance = new Float64Array(nodeCount);
    this.frontier = new Int32Array(nodeCount);
    this.side = new Uint8Array(nodeCount);
    this.start = new Int32Array(nodeCount + 1);
    this.incident = new Int32Array(2 * edges.order.length);
    this.neighbour = new Int32Array(2 * edges.order.length);
    this.price = new Float64Array(2 * edges.order.length);
  }

  /** Takes over the live edges. The hub must have two. */
  load(): void {
    const { start } = this;
    const { order, first, second, liveCount, nodeCount } = this.edges;
    start.fill(0);
    for (let at = 0; at < liveCount; at++) {
      start[first[order[at]]]++;
      start[second[order[at]]]++;
    }
    for (let node = 0; node < nodeCount; node++) start[node + 1] += start[node];
    for (let at = 0; at < liveCount; at++) {
      const edge = order[at];
      this.list(--start[first[edge]], edge, second[edge]);
      this.list(--start[second[edge]], edge, first[edge]);
    }
  }

  /** Finds the tree, and returns the bound that it gives; infinity if the graph is in pieces. */
  span(penalties: Float64Array): number {
    const { slots, excess } = this;
    const { first, second, costs, nodeCount } = this.edges;
    this.grow(penalties);
    if (this.joinedCount < nodeCount - 1) return Infinity;
    this.joinHub(penalties);

    let bound = 0;
    excess.fill(-2);
    for (let slot = 0; slot < nodeCount; slot++) {
      bound += costs[slots[slot]];
      excess[first[slots[slot]]]++;
      excess[second[slots[slot]]]++;
    }
    for (let node = 0; node < nodeCount; node++) bound += excess[node] * penalties[node];
    return bound;
  }

  has(edge: number): boolean {
    const { slots, edges } = this;
    return (
      slots[edges.first[edge]] === edge ||
      slots[edges.second[edge]] === edge ||
      slots[ROOT] === edge
    );
  }

  /** Lists in `cycle` the slots whose edge this one could replace, and returns their number. */
  findCycle(edge: number): number {
    const { cycle, parent, depth } = this;
    let one = this.edges.first[edge];
    let other = this.edges.second[edge];
    if (one === HUB) {
      cycle[0] = HUB;
      cycle[1] = ROOT;
      return 2;
    }
    let length = 0;
    while (one !== other) {
      if (depth[one] > depth[other]) one = parent[(cycle[length++] = one)];
      else other = parent[(cycle[length++] = other)];
    }
    return length;
  }

  /** Makes `crosses` tell which edges could fill the slot; or for `NONE`, join up the pieces. */
  cutAt(slot: number): void {
    const { side, joined, parent } = this;
    this.isSideOfHub = slot === HUB || slot === ROOT;
    side.fill(1);
    side[ROOT] = 0;
    for (let i = 1; i < this.joinedCount; i++) {
      side[joined[i]] = joined[i] === slot ? 1 : side[parent[joined[i]]];
    }
  }

  crosses(edge: number): boolean {
    const { first, second } = this.edges;
    if (first[edge] === HUB || this.isSideOfHub) return first[edge] === HUB && this.isSideOfHub;
    return this.side[first[edge]] !== this.side[second[edge]];
  }

  private list(at: number, edge: number, neighbour: number): void {
    this.incident[at] = edge;
    this.neighbour[at] = neighbour;
    this.price[at] = this.edges.costs[edge] - this.edges.isTaken[edge] * TAKEN_DISCOUNT;
  }

  /** Prim's algorithm. Filtering leaves a sparse graph, whose frontier is too short for a heap. */
  private grow(penalties: Float64Array): void {
    const { start, neighbour, incident, price, distance, frontier, parent, depth, slots } = this;
    distance.fill(Infinity);
    distance[HUB] = -Infinity;
    let size = 0;
    let count = 0;
    for (let node = ROOT; ;) {
      const penalty = penalties[node];
      distance[node] = -Infinity;
      this.joined[count++] = node;
      for (let at = start[node], end = start[node + 1]; at < end; at++) {
        const other = neighbour[at];
        const weight = price[at] + penalty + penalties[other];
        if (weight >= distance[other]) continue;
        if (distance[other] === Infinity) frontier[size++] = other;
        distance[other] = weight;
        parent[other] = node;
        slots[other] = incident[at];
      }
      if (size === 0) break;
      let nearest = 0;
      let least = distance[frontier[0]];
      for (let i = 1; i < size; i++) {
        if (distance[frontier[i]] < least) least = distance[frontier[(nearest = i)]];
      }
      node = frontier[nearest];
      frontier[nearest] = frontier[--size];
      depth[node] = depth[parent[node]] + 1;
    }
    this.joinedCount = count;
  }

  private joinHub(penalties: Float64Array): void {
    const { start, neighbour, incident, price, slots } = this;
    let least = Infinity;
    let runnerUp = Infinity;
    slots[HUB] = NONE;
    for (let at = start[HUB]; at < start[HUB + 1]; at++) {
      const weight = price[at] + penalties[neighbour[at]];
      if (weight >= runnerUp) continue;
      runnerUp = Math.max(least, weight);
      slots[ROOT] = weight < least ? slots[HUB] : incident[at];
      if (weight < least) slots[HUB] = incident[at];
      least = Math.min(least, weight);
    }
  }
}
