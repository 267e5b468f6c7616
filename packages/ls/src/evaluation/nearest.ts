import type { ArcCosts } from '@tutti-cp/concert/structure';
import type { Work } from '@tutti-cp/solver';
import { Space } from './space.js';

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

  /** The same in time near linear, for a cost that grows with the distance between points in space. */
  static *inSpace(
    count: number,
    wanted: number,
    cost: Cost,
    position: (node: number, axis: number) => number,
  ): Work<Nearest> {
    const nearest = new Nearest(count, wanted);
    const { width, nodes, costs } = nearest;
    const at = (_: unknown, i: number): number => position(Math.floor(i / 3), i % 3);
    const space = yield* Space.of(Float64Array.from({ length: 3 * count }, at));
    for (let from = 0; from < count && width > 0; from++) {
      const first = from * width;
      let offers = 0;
      space.search(from, (to: number, square: number): number => {
        nearest.offer(from, offers++, to, square);
        return offers < width ? Infinity : costs[first + width - 1];
      });
      for (let i = 0; i < width; i++)
        nearest.offer(from, i, nodes[first + i], cost(from, nodes[first + i]));
      yield 8 + 2 * width;
    }
    return nearest;
  }

  static by(costs: Pick<ArcCosts, 'count' | 'of'>, wanted: number): Work<Nearest> {
    return Nearest.of(costs.count, wanted, (from: number, to: number): number =>
      costs.of(from, to),
    );
  }

  /** The unit for temperatures: the mean extra cost of going to a node's fifth nearest. */
  scale({ count, forbidden }: Pick<ArcCosts, 'count' | 'forbidden'>): number {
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
    // Starting after the node itself spreads the ties over all nodes.
    for (let step = 1; step < count && this.width > 0; step++) {
      const to = (from + step) % count;
      this.offer(from, step - 1, to, cost(from, to));
    }
  }

  /** Adds to a list that has had that many offers. */
  private offer(from: number, offers: number, to: number, amount: number): void {
    const { width, nodes, costs } = this;
    const first = from * width;
    let slot = first + Math.min(offers, width - 1);
    if (offers >= width && !(amount < costs[slot])) return;
    for (; slot > first && costs[slot - 1] > amount; slot--) {
      costs[slot] = costs[slot - 1];
      nodes[slot] = nodes[slot - 1];
    }
    costs[slot] = amount;
    nodes[slot] = to;
  }
}
