import type { Random } from '@tutti-cp/solver';
import type { Heuristic } from './heuristic.js';
import type { Prices } from './prices.js';

const WARM_UP_PER_TRIPLE = 40;
/** The attempts a node in the first cooling. Each later one is longer by `COOLING_GROWTH`. */
const FIRST_COOLING = 5;
const COOLING_GROWTH = 1.3;
/** The last temperature of a cooling, against its first. */
const CHILL = 0.02;

/**
 * Ruin and recreate (Schrimpf et al., J. Computational Physics 159, 2000): take some nodes out of
 * the tour, put nodes back greedily, and keep the result as simulated annealing would.
 */
export abstract class Rebuilder implements Heuristic {
  readonly best: Int32Array;
  bestCost: number = Infinity;
  readonly warmUp: number;
  protected readonly prices: Prices;
  /** A node that is out of the tour is its own successor and predecessor. */
  protected readonly next: Int32Array;
  protected readonly previous: Int32Array;
  protected work: number = 0;
  private readonly kept: Int32Array;
  private keptCost: number = Infinity;
  private cooling: number;
  private attempts: number = 0;

  constructor(prices: Prices) {
    this.prices = prices;
    this.warmUp = WARM_UP_PER_TRIPLE * prices.size ** 3;
    this.next = Int32Array.from(
      { length: prices.size },
      (_: unknown, node: number): number => node,
    );
    this.previous = this.next.slice();
    this.kept = this.next.slice();
    this.best = this.next.slice();
    this.cooling = FIRST_COOLING * prices.size;
  }

  step(random: Random): number {
    const { next, previous, kept } = this;
    this.work = next.length;
    if (++this.attempts > this.cooling) this.startAfresh();
    const fault = this.rebuild(random);
    const cost = this.prices.total(next) + fault;
    if (fault === 0 && cost < this.bestCost) {
      this.bestCost = cost;
      this.best.set(next);
    }

    const temperature = this.heat() * CHILL ** (this.attempts / this.cooling);
    if (cost <= this.keptCost - temperature * Math.log(1 - random.fraction())) {
      kept.set(next);
      this.keptCost = cost;
    } else {
      next.set(kept);
      for (let node = 0; node < next.length; node++) previous[next[node]] = node;
    }
    return this.work;
  }

  /** Changes the tour. Returns a penalty for what it breaks, or 0. */
  protected abstract rebuild(random: Random): number;

  /** Whether the node stays in the tour whatever happens. */
  protected abstract isAnchor(node: number): boolean;

  /** The temperature at the start of a cooling. */
  protected abstract heat(): number;

  protected isOut(node: number): boolean {
    return this.next[node] === node;
  }

  protected takeOut(node: number): void {
    const { next, previous } = this;
    next[previous[node]] = next[node];
    previous[next[node]] = previous[node];
    next[node] = previous[node] = node;
  }

  protected putAfter(tail: number, node: number): void {
    const { next, previous } = this;
    next[node] = next[tail];
    previous[node] = tail;
    next[tail] = previous[next[node]] = node;
  }

  /** Reheating alone seldom moves a tour to another part of the map. */
  private startAfresh(): void {
    for (let node = 0; node < this.next.length; node++)
      if (!this.isAnchor(node)) this.takeOut(node);
    this.keptCost = Infinity;
    this.attempts = 0;
    this.cooling *= COOLING_GROWTH;
  }
}
