import type { ArcCosts } from '@tutti-cp/concert/structure';
import type { Random, Work } from '@tutti-cp/solver';
import type { Ring } from '../compilation/ring.js';
import { Nearest } from '../evaluation/nearest.js';
import type { Network } from '../network/network.js';

const NEIGHBOURS = 24;

/** A draft of a tour, which is changed arc by arc and then handed to the network. */
export class Links {
  readonly ring: Ring;
  readonly count: number;
  readonly anchors: readonly number[];
  /** What the model charges for the arcs, or limits. */
  readonly distances: ArcCosts | undefined;
  private readonly network: Network;
  private readonly random: Random;
  /** For each node, the ordinary nodes that it is best followed by. */
  private readonly near: Nearest | undefined;
  /** The draft's arcs, where they differ from the network's; else -1. */
  private readonly nexts: Int32Array;
  private readonly previouses: Int32Array;
  private readonly tails: number[] = [];
  private readonly heads: number[] = [];

  private constructor(
    ring: Ring,
    network: Network,
    random: Random,
    near: Nearest | undefined,
    distances?: ArcCosts,
  ) {
    this.distances = distances;
    this.ring = ring;
    this.count = ring.successors.length;
    this.anchors = [...ring.isAnchor.keys()].filter(
      (node: number): boolean => ring.isAnchor[node] === 1,
    );
    this.network = network;
    this.random = random;
    this.near = near;
    this.nexts = new Int32Array(this.count).fill(-1);
    this.previouses = new Int32Array(this.count + 1).fill(-1);
  }

  static *of(ring: Ring, network: Network, random: Random): Work<Links> {
    for (const [place, successor] of ring.successors.entries()) successor.slot = place;
    const distances = yield* ring.tour.distances();
    const apart = (a: number, b: number): number =>
      ring.isAnchor[b] === 1
        ? Number.MAX_VALUE
        : Math.min(distances?.of(a, b) ?? 0, distances?.of(b, a) ?? 0);
    const near = distances && (yield* Nearest.of(distances.count, NEIGHBOURS, apart));
    return new Links(ring, network, random, near, distances);
  }

  next(node: number): number {
    return this.nexts[node] >= 0
      ? this.nexts[node]
      : this.network.valueOf(this.ring.successors[node]) | 0;
  }

  previous(node: number): number {
    return this.previouses[node] >= 0
      ? this.previouses[node]
      : this.network.valueOf(this.ring.predecessors[node]) | 0;
  }

  isAnchor(node: number): boolean {
    return this.ring.isAnchor[node] === 1;
  }

  isLeftOut(node: number): boolean {
    return this.next(node) === node;
  }

  /** Whether it is on no path: left out, or taken out for the time being. */
  isOut(node: number): boolean {
    return this.next(node) === node || this.next(node) === this.count;
  }

  /** Not the first or the last node, which those that are taken out seem to follow and precede. */
  mayTakeOut(node: number): boolean {
    return (
      node > 0 &&
      node < this.count - 1 &&
      !this.isAnchor(node) &&
      !this.isOut(node) &&
      this.next(this.next(node)) !== node
    );
  }

  /** Gives the node a successor beyond all nodes. What it then costs or breaks is the same wherever the others are. */
  takeOut(node: number): void {
    this.link(this.previous(node), this.next(node));
    this.link(node, this.count);
  }

  /** Whether the first lies before the second on one route. If they are on two, chance decides. */
  comesFirst(first: number, second: number): boolean {
    if (this.spans(first, this.along(first, this.count), second)) return true;
    return !this.spans(second, this.along(second, this.count), first) && this.random.below(2) === 0;
  }

  /** Whether the node lies on the way from one to the other. */
  spans(first: number, last: number, node: number): boolean {
    let at = first;
    while (at !== node && at !== last) at = this.next(at);
    return at === node;
  }

  nearest(node: number): Int32Array {
    const { nodes, width } = this.near as Nearest;
    return nodes.subarray(node * width, (node + 1) * width);
  }

  /** A node near this one, the nearest most often. Now and then an anchor, so that empty routes are used. */
  neighbour(node: number): number {
    const { near, random, anchors } = this;
    if (anchors.length > 0 && random.below(16) === 0) return anchors[random.below(anchors.length)];
    if (near === undefined) return random.below(this.count);
    return near.nodes[
      node * near.width + Math.floor(random.fraction() * random.fraction() * near.width)
    ];
  }

  /** The node that many steps on, or the last before an anchor; backwards if `steps` is negative. */
  along(node: number, steps: number): number {
    let at = node;
    for (let left = this.isOut(node) ? 0 : Math.abs(steps); left > 0; left--) {
      const further = steps > 0 ? this.next(at) : this.previous(at);
      if (further === node || this.isAnchor(steps > 0 ? further : at)) break;
      at = further;
      this.network.steps++;
    }
    return at;
  }

  link(from: number, to: number): void {
    if (this.nexts[from] < 0) this.tails.push(from);
    if (this.previouses[to] < 0) this.heads.push(to);
    this.nexts[from] = to;
    this.previouses[to] = from;
  }

  remove(node: number): void {
    this.link(this.previous(node), this.next(node));
    this.link(node, node);
  }

  insertAfter(before: number, node: number): void {
    this.link(node, this.next(before));
    this.link(before, node);
  }

  /** Hands the draft over, unless it is not `isWanted` or has more forbidden arcs; and starts a new one. */
  finish(isWanted: boolean, isForced: boolean = false): boolean {
    const { network, tails, heads, nexts } = this;
    const { successors, domains } = this.ring;
    let forbidden = 0;
    for (let i = 0; i < tails.length && isWanted && !isForced; i++) {
      const tail = tails[i];
      if (!domains[tail].has(nexts[tail])) forbidden++;
      if (network.violations.count > 0 && !domains[tail].has(network.valueOf(successors[tail])))
        forbidden--;
    }
    const isMade = isWanted && forbidden <= 0;
    network.steps += 2 * tails.length;
    for (let tail = tails.pop(); tail !== undefined; tail = tails.pop()) {
      if (isMade) network.set(successors[tail].id, nexts[tail]);
      nexts[tail] = -1;
    }
    for (let head = heads.pop(); head !== undefined; head = heads.pop()) this.previouses[head] = -1;
    return isMade;
  }

  /** Successors to start from: the anchors in order, with the other nodes shared out among them. */
  firstSuccessors(): Int32Array {
    const { count, ring, anchors, near } = this;
    const successors = Int32Array.from(ring.domains.keys());
    const isOpen = (node: number): boolean =>
      !this.isAnchor(node) && !(ring.mayLeaveOut && ring.domains[node].has(node));
    const open = new Set([...successors].filter(isOpen));
    const roomy = anchors.filter((anchor: number): boolean => ring.domains[anchor].size > 1);
    const share = Math.ceil(open.size / Math.max(1, roomy.length));
    const order: number[] = [];
    const extend = (length: number): void => {
      for (let left = length; left > 0 && open.size > 0; left--) {
        const last = order.at(-1) ?? 0;
        const fits = (node: number): boolean => open.has(node) && ring.domains[last].has(node);
        const node =
          near?.nodes.subarray(last * near.width, (last + 1) * near.width).find(fits) ??
          open.values().next().value;
        open.delete(node as number);
        order.push(node as number);
      }
    };
    const pending = new Set(anchors);
    for (const first of pending) {
      // An anchor that has just one successor stays with it.
      let anchor = first;
      while (pending.delete(anchor) && order.push(anchor) > 0 && ring.domains[anchor].size === 1)
        anchor = ring.domains[anchor].min;
      extend(share);
    }
    extend(count);
    for (const [i, node] of order.entries()) successors[node] = order[(i + 1) % order.length];
    return successors;
  }
}
