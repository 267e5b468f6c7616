import type { ArcCosts } from '@tutti-cp/concert/structure';
import type { Work } from '@tutti-cp/solver';

/** The rank of the neighbour whose extra cost says how much a typical small move changes. */
const SCALE_RANK = 4;

type Cost = (from: number, to: number) => number;

/** For each node, the others that cost least to reach from it, in ascending order. */
export class Nearest {
  /** The length of each node's list. The list of node `i` starts at `i * width`. */
  readonly width: number;
  readonly nodes: Int32Array;
  readonly costs: Float64Array;

  constructor(count: number, wanted: number) {
    this.width = Math.max(0, Math.min(wanted, count - 1));
    this.nodes = new Int32Array(count * this.width);
    this.costs = new Float64Array(count * this.width);
  }

  static *of(count: number, wanted: number, cost: Cost): Work<Nearest> {
    const nearest = new Nearest(count, wanted);
    for (let from = 0; from < count; from++) {
      nearest.fill(from, count, cost);
      yield 1 + (count >> 4);
    }
    return nearest;
  }

  static by(costs: ArcCosts, wanted: number): Work<Nearest> {
    return Nearest.of(costs.count, wanted, (from: number, to: number): number =>
      costs.of(from, to),
    );
  }

  /** The unit for temperatures: the mean extra cost of going to a node's fifth nearest. */
  scale({ count, forbidden }: ArcCosts): number {
    const { width, costs } = this;
    let total = 0;
    for (let first = 0; first < costs.length; first += width) {
      let other = first + Math.min(SCALE_RANK, width - 1);
      while (other + 1 < first + width && costs[other] === costs[first]) other++;
      while (other > first && costs[other] === forbidden) other--;
      total += costs[other] - costs[first];
    }
    return Math.max(1, total / count);
  }

  private fill(from: number, count: number, cost: Cost): void {
    const { width, nodes, costs } = this;
    const first = from * width;
    let end = first;
    // Starting after the node itself spreads the ties over all nodes.
    for (let step = 1; step < count; step++) {
      const to = (from + step) % count;
      const amount = cost(from, to);
      if (end < first + width) end++;
      else if (!(amount < costs[end - 1])) continue;
      let slot = end - 1;
      for (; slot > first && costs[slot - 1] > amount; slot--) {
        costs[slot] = costs[slot - 1];
        nodes[slot] = nodes[slot - 1];
      }
      costs[slot] = amount;
      nodes[slot] = to;
    }
  }
}
