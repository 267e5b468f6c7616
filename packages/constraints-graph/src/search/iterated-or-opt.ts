import type { Random } from '@tutti-cp/solver';
import type { Heuristic } from './heuristic.js';
import type { Prices } from './prices.js';
import { Ring } from './ring.js';

const WARM_UP_PER_PAIR = 200;
const MAX_WARM_UP = 4e6;
const NEIGHBOURS = 8;
/** The longest stretch that a kick moves. */
const KICK_LENGTH = 30;
/** After this many kicks a node without gain, a worse tour is accepted. */
const PATIENCE = 2;

/**
 * Iterated local search for a full tour (Martin, Otto and Felten, Complex Systems 5, 1991): a double
 * bridge, then moves until none gains. One move exchanges two neighbouring stretches, which keeps
 * their direction; with symmetric prices the other is 2-opt.
 */
export class IteratedOrOpt implements Heuristic {
  readonly best: Int32Array;
  bestCost: number = Infinity;
  readonly warmUp: number;
  private readonly prices: Prices;
  private readonly width: number;
  private readonly neighbours: Int32Array;
  private readonly ring: Ring;
  private cost: number = 0;
  /** The tour that the next kick starts from. */
  private readonly kept: Int32Array;
  private keptCost: number = Infinity;
  private stalls: number = 0;
  /** The nodes from which a move may gain. */
  private readonly pending: Int32Array;
  private readonly isPending: Uint8Array;
  private pendingCount: number = 0;

  constructor(prices: Prices) {
    const { size } = prices;
    this.prices = prices;
    this.warmUp = Math.min(MAX_WARM_UP, WARM_UP_PER_PAIR * size ** 2);
    this.width = Math.min(NEIGHBOURS, size - 1);
    this.neighbours = prices.nearest(this.width);
    this.ring = new Ring(size);
    this.best = new Int32Array(size);
    this.kept = new Int32Array(size);
    this.pending = new Int32Array(size);
    this.isPending = new Uint8Array(size);
  }

  step(random: Random): number {
    const { ring, prices } = this;
    ring.work = 1;
    if (this.keptCost === Infinity) this.construct();
    else if (prices.size > 3) this.kick(random);
    while (this.pendingCount > 0) {
      const node = this.pending[--this.pendingCount];
      this.isPending[node] = 0;
      if (!this.move(node, 1) && prices.isSymmetric) this.move(node, -1);
    }

    if (this.cost < this.bestCost) {
      this.bestCost = this.cost;
      for (let node = 0; node < prices.size; node++) this.best[node] = ring.after(node, 1);
    }
    const isStuck = ++this.stalls > PATIENCE * prices.size;
    if (this.cost < this.keptCost || (isStuck && this.cost > this.keptCost)) this.stalls = 0;
    if (this.cost <= this.keptCost || isStuck) {
      this.kept.set(ring.order);
      this.keptCost = this.cost;
    } else {
      ring.load(this.kept);
      this.cost = this.keptCost;
    }
    return ring.work;
  }

  /** Always to the nearest node that is left. */
  private construct(): void {
    const { prices, kept: order } = this;
    for (let node = 0; node < prices.size; node++) this.touch((order[node] = node));
    for (let place = 1; place < prices.size; place++) {
      const last = order[place - 1];
      for (let other = place + 1; other < prices.size; other++) {
        const node = order[other];
        if (prices.at(last, node) >= prices.at(last, order[place])) continue;
        order[other] = order[place];
        order[place] = node;
      }
      this.cost += prices.at(last, order[place]);
    }
    this.cost += prices.at(order[prices.size - 1], order[0]);
    this.ring.load(order);
  }

  /** Puts three neighbouring stretches in the opposite order, which no single move undoes. */
  private kick(random: Random): void {
    const { size } = this.prices;
    const longest = Math.min(KICK_LENGTH, Math.floor((size - 1) / 3));
    const node = random.below(size);
    const first = 1 + random.below(longest);
    const second = 1 + random.below(longest);
    const third = 1 + random.below(longest);
    this.exchange(node, first, second, 1);
    this.exchange(node, first + second, third, 1);
  }

  /** Looks for a gainful move that gives `node` a nearer neighbour in the direction. */
  private move(node: number, direction: number): boolean {
    const { ring, prices, neighbours, width } = this;
    const follower = ring.after(node, direction);
    for (let i = node * width; i < (node + 1) * width; i++) {
      const near = neighbours[i];
      const opening = prices.at(node, follower) - prices.at(node, near);
      if (opening <= 0) return false;
      const reach = ring.distance(node, near, direction);
      const beyond = ring.after(near, direction);
      ring.work += 4;
      if (prices.isSymmetric) {
        const gain = opening + prices.at(near, beyond) - prices.at(follower, beyond);
        if (gain > 0) return this.reverse(node, near, direction, gain);
      }

      const loose = ring.after(near, -direction);
      for (let j = loose * width; j < (loose + 1) * width; j++) {
        const target = neighbours[j];
        const gain = opening + prices.at(loose, near) - prices.at(loose, target);
        if (gain <= 0) break;
        ring.work += 2;
        const end = ring.distance(node, target, direction) || prices.size;
        const last = ring.after(target, -direction);
        if (end <= reach || gain + prices.at(last, target) <= prices.at(last, follower)) continue;
        this.exchange(node, reach - 1, end - reach, direction);
        return true;
      }
    }
    return false;
  }

  /** Reverses the stretch after `node` up to `last`, or the rest if that is shorter. */
  private reverse(node: number, last: number, direction: number, gain: number): true {
    const { ring, prices } = this;
    const count = ring.distance(node, last, direction);
    this.touch(node, ring.after(node, direction));
    this.touch(last, ring.after(last, direction));
    if (2 * count <= prices.size) ring.reverse(node, count, direction);
    else ring.reverse(last, prices.size - count, direction);
    this.cost -= gain;
    return true;
  }

  private exchange(node: number, first: number, second: number, direction: number): void {
    const { ring, prices } = this;
    const firstStart = ring.after(node, direction);
    const firstEnd = ring.after(node, direction * first);
    const secondStart = ring.after(firstEnd, direction);
    const secondEnd = ring.after(firstEnd, direction * second);
    const rest = ring.after(secondEnd, direction);
    this.cost += prices.at(node, secondStart) - prices.at(node, firstStart);
    this.cost += prices.at(secondEnd, firstStart) - prices.at(secondEnd, rest);
    this.cost += prices.at(firstEnd, rest) - prices.at(firstEnd, secondStart);
    this.touch(node, firstStart);
    this.touch(firstEnd, secondStart);
    this.touch(secondEnd, rest);
    ring.exchange(node, first, second, direction);
  }

  private touch(node: number, other: number = node): void {
    if (this.isPending[node] === 0) this.pending[this.pendingCount++] = node;
    this.isPending[node] = 1;
    if (other !== node) this.touch(other);
  }
}
