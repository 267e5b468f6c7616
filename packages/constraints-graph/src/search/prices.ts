import type { Work } from '@tutti-cp/solver';
import type { CostMatrix } from '../costs/cost-matrix.js';

/**
 * Costs as a heuristic sees them. A missing arc has a price too, so high that any tour without one
 * is better, which lets a search pass through such tours.
 */
export class Prices {
  readonly size: number;
  readonly missing: number;
  /** Whether a stretch of a tour costs the same in both directions. */
  isSymmetric: boolean = true;
  private readonly entries: Float64Array;

  private constructor({ size, magnitude }: CostMatrix) {
    this.size = size;
    this.missing = 2 * size * magnitude + 1;
    this.entries = new Float64Array(size * size);
  }

  static *of(costs: CostMatrix): Work<Prices> {
    const { size, entries } = costs;
    const prices = new Prices(costs);
    for (let tail = 0; tail < size; tail++) {
      for (let head = 0; head < size; head++) {
        const cost = entries[tail * size + head];
        prices.entries[tail * size + head] = Math.min(cost, prices.missing);
        if (cost !== entries[head * size + tail]) prices.isSymmetric = false;
      }
      yield size >> 2;
    }
    return prices;
  }

  at(tail: number, head: number): number {
    return this.entries[tail * this.size + head];
  }

  /** What it adds to visit `node` between two others. */
  detour(tail: number, node: number, head: number): number {
    return this.at(tail, node) + this.at(node, head) - this.at(tail, head);
  }

  total(successors: Int32Array): number {
    let total = 0;
    for (let node = 0; node < this.size; node++) total += this.at(node, successors[node]);
    return total;
  }

  /** For each node in turn, the `count` others that are cheapest to go to, cheapest first. */
  nearest(count: number): Int32Array {
    const lists = new Int32Array(this.size * count);
    for (let node = 0; node < this.size; node++) {
      const start = node * count;
      let end = start;
      for (let other = 0; other < this.size; other++) {
        if (other === node) continue;
        const price = this.at(node, other);
        if (end < start + count) end++;
        else if (price >= this.at(node, lists[end - 1])) continue;
        let at = end - 1;
        for (; at > start && this.at(node, lists[at - 1]) > price; at--) lists[at] = lists[at - 1];
        lists[at] = other;
      }
    }
    return lists;
  }
}
