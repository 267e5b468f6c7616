import { NEVER, type Precedence, type Shop } from './shop.js';

/**
 * The disjunctive graph as seen towards one end of time: what comes before each task, or what comes
 * after it. The two are mirror images. The number after the last task stands for no task.
 */
export class Side {
  /** The longest path from the task to that end, without the task itself: its head or its tail. */
  readonly length: Int32Array;
  /** The same without the arc to `neighbour`. */
  readonly lengthOffMachine: Int32Array;
  /** The adjacent task on its machine. */
  readonly neighbour: Int32Array;
  /** Task `t` has precedences with `others[firstArc[t]]` up to `others[firstArc[t + 1]]`. */
  readonly firstArc: Int32Array;
  readonly others: Int32Array;
  /** For each, the other task's duration and the least gap between the two. */
  readonly weights: Int32Array;
  /** The release or delivery time of each task, and the least of those. */
  readonly base: Int32Array;
  readonly leastBase: number;
  /** Which way the tasks on this side lie in a topological order: -1 or 1. */
  readonly direction: number;
  private readonly durations: Int32Array;

  constructor(shop: Shop, durations: Int32Array, direction: -1 | 1) {
    const count = shop.durations.length;
    const isBefore = direction < 0;
    const owner = ({ from, to }: Precedence): number => (isBefore ? to : from);
    const arcs = shop.precedences.toSorted(
      (a: Precedence, b: Precedence): number => owner(a) - owner(b),
    );
    this.direction = direction;
    this.durations = durations;
    this.length = new Int32Array(count + 1).fill(NEVER);
    this.lengthOffMachine = new Int32Array(count);
    this.neighbour = new Int32Array(count + 1);
    this.others = Int32Array.from(arcs, ({ from, to }: Precedence): number =>
      isBefore ? from : to,
    );
    this.weights = Int32Array.from(arcs, ({ from, to, lag }: Precedence): number =>
      isBefore ? lag : lag - durations[from] + durations[to],
    );
    this.firstArc = new Int32Array(count + 1);
    for (const arc of arcs) this.firstArc[owner(arc) + 1]++;
    for (let task = 0; task < count; task++) this.firstArc[task + 1] += this.firstArc[task];
    this.base = Int32Array.from(shop.releases, (release: number, task: number): number =>
      isBefore ? release : (shop.deliveries.get(task) ?? NEVER),
    );
    const bases = isBefore ? shop.releases : [...shop.deliveries.values()];
    this.leastBase = bases.reduce((a: number, b: number): number => Math.min(a, b));
  }

  /** The longest path that goes to the task's neighbour first. */
  lengthOnMachine(task: number): number {
    const neighbour = this.neighbour[task];
    return this.length[neighbour] + this.durations[neighbour];
  }

  /** Recomputes the lengths from that rank on, away from this side's end. */
  update(order: Int32Array, first: number): void {
    const { length, lengthOffMachine, neighbour, firstArc, others, weights, base, durations } =
      this;
    const step = -this.direction;
    for (let rank = first; rank >= 0 && rank < order.length; rank += step) {
      const task = order[rank];
      let longest = base[task];
      for (let arc = firstArc[task], end = firstArc[task + 1]; arc < end; arc++) {
        longest = larger(longest, (length[others[arc]] + weights[arc]) | 0);
      }
      lengthOffMachine[task] = longest;
      length[task] = larger(longest, (length[neighbour[task]] + durations[neighbour[task]]) | 0);
    }
  }
}

/** The maximum without a branch, which the processor would mispredict half the time. */
export function larger(a: number, b: number): number {
  const difference = (a - b) | 0;
  return (a - (difference & (difference >> 31))) | 0;
}
