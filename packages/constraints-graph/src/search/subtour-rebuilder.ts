import type { Random } from '@tutti-cp/solver';
import { NONE } from '../circuit/arcs.js';
import type { Prices } from './prices.js';
import { Rebuilder } from './rebuilder.js';

const MAX_STRINGS = 3;
const MAX_STRING_LENGTH = 10;
/** How often a rebuild starts with a visit to a random node, whatever that costs. */
const VENTURE = 0.3;

/**
 * Rebuilds a tour that may leave nodes out, and whose length is limited. Nodes come in by what they
 * gain for the length that they add, as in orienteering.
 */
export class SubtourRebuilder extends Rebuilder {
  private readonly lengths: Prices;
  private readonly limit: number;
  /** A node that always stays in: one that must, if there is any. */
  private readonly anchor: number = 0;
  private readonly typicalGain: number = 0;
  /** For each node that is out, the node after which it adds the least length. */
  private readonly places: Int32Array;
  /** The random weight of each node's gain in this rebuild. */
  private readonly biases: Float64Array;

  constructor(prices: Prices, lengths: Prices, limit: number) {
    super(prices);
    this.lengths = lengths;
    this.limit = limit;
    this.places = new Int32Array(prices.size);
    this.biases = new Float64Array(prices.size);
    const nearest = prices.nearest(1);
    for (let node = 0; node < prices.size; node++) {
      if (prices.at(node, node) > prices.at(this.anchor, this.anchor)) this.anchor = node;
      const gain = Math.abs(prices.at(node, node) - prices.at(node, nearest[node]));
      if (2 * gain < prices.missing) this.typicalGain += gain / prices.size;
    }
  }

  protected isAnchor(node: number): boolean {
    return node === this.anchor;
  }

  protected heat(): number {
    return this.typicalGain;
  }

  protected rebuild(random: Random): number {
    const { lengths, next } = this;
    this.ruin(random);
    const venture = random.below(next.length);
    if (random.fraction() < VENTURE && this.isCandidate(venture)) {
      this.putAfter(this.bestPlace(venture), venture);
      this.trim(venture);
    }
    this.fill(random);
    if (lengths.isSymmetric && this.untangle()) this.fill(random);
    return lengths.total(next) > this.limit ? this.prices.missing : 0;
  }

  private isCandidate(node: number): boolean {
    return node !== this.anchor && this.isOut(node);
  }

  private ruin(random: Random): void {
    const { next, anchor } = this;
    for (let strings = 1 + random.below(MAX_STRINGS); strings > 0; strings--) {
      let node = anchor;
      for (let steps = random.below(next.length); steps >= 0; steps--) node = next[node];
      for (let left = 1 + random.below(MAX_STRING_LENGTH); left > 0; left--) {
        const following = next[node];
        if (node !== anchor) this.takeOut(node);
        node = following;
      }
    }
  }

  /** Drops the least rewarding nodes, other than `kept`, until the tour is within its limit. */
  private trim(kept: number): void {
    const { prices, lengths, next, previous, anchor } = this;
    while (lengths.total(next) > this.limit) {
      let chosen = NONE;
      let leastReward = Infinity;
      for (let node = next[anchor]; node !== anchor; node = next[node]) {
        const gain = prices.at(node, node) - prices.detour(previous[node], node, next[node]);
        const reward = gain / (1 + Math.max(0, lengths.detour(previous[node], node, next[node])));
        if (node === kept || reward >= leastReward) continue;
        chosen = node;
        leastReward = reward;
      }
      if (chosen === NONE) return;
      this.takeOut(chosen);
      this.work += 4 * next.length;
    }
  }

  /** Adds the most rewarding node that fits, for as long as there is one. */
  private fill(random: Random): void {
    const { prices, lengths, next, places, biases } = this;
    let length = lengths.total(next);
    for (let node = 0; node < next.length; node++) {
      if (this.isCandidate(node)) places[node] = this.bestPlace(node);
      biases[node] = 0.2 + random.fraction();
    }
    for (;;) {
      let chosen = NONE;
      let bestReward = 0;
      for (let node = 0; node < next.length; node++) {
        if (!this.isCandidate(node)) continue;
        const added = this.added(lengths, places[node], node);
        if (length + added > this.limit) continue;
        const gain = -this.added(prices, places[node], node);
        const reward = (biases[node] * gain) / (1 + Math.max(0, added));
        if (reward > bestReward) {
          chosen = node;
          bestReward = reward;
        }
      }
      if (chosen === NONE) return;
      length += this.added(lengths, places[chosen], chosen);
      this.putAfter(places[chosen], chosen);
      this.updatePlaces(places[chosen], chosen);
      this.work += 6 * next.length;
    }
  }

  private updatePlaces(tail: number, entered: number): void {
    const { lengths, places } = this;
    for (let node = 0; node < places.length; node++) {
      if (!this.isCandidate(node)) continue;
      if (places[node] === tail) {
        places[node] = this.bestPlace(node);
        continue;
      }
      const least = this.added(lengths, places[node], node);
      const before = this.added(lengths, tail, node);
      const after = this.added(lengths, entered, node);
      if (Math.min(before, after) < least) places[node] = before < after ? tail : entered;
    }
  }

  private added(prices: Prices, tail: number, node: number): number {
    return prices.detour(tail, node, this.next[tail]) - prices.at(node, node);
  }

  private bestPlace(node: number): number {
    const { lengths, next, anchor } = this;
    let best = anchor;
    let least = lengths.detour(anchor, node, next[anchor]);
    for (let tail = next[anchor]; tail !== anchor; tail = next[tail]) {
      const detour = lengths.detour(tail, node, next[tail]);
      if (detour < least) {
        best = tail;
        least = detour;
      }
      this.work += 2;
    }
    return best;
  }

  /** One pass of 2-opt on the lengths. Returns whether it shortened the tour. */
  private untangle(): boolean {
    const { lengths, next, anchor } = this;
    let isShorter = false;
    for (let tail = anchor; next[tail] !== anchor; tail = next[tail]) {
      for (let last = next[next[tail]]; last !== anchor; last = next[last]) {
        const first = next[tail];
        const before = lengths.at(tail, first) + lengths.at(last, next[last]);
        this.work += 2;
        if (lengths.at(tail, last) + lengths.at(first, next[last]) >= before) continue;
        while (next[tail] !== last) {
          const moved = next[first];
          this.takeOut(moved);
          this.putAfter(tail, moved);
        }
        last = first;
        isShorter = true;
      }
    }
    return isShorter;
  }
}
