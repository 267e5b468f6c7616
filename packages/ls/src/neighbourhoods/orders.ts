/** Neighbourhoods that offer the moves of another in a different order. */
import { Random } from '@tutti-cp/solver';
import { requireNumber, requireWhole } from '@tutti-cp/solver/orchestration';
import type { SolutionDelta } from '../evaluation/delta.js';
import type { WorkingSolution } from '../evaluation/working-solution.js';
import { requireNeighbourhood } from './combinations.js';
import { Neighbourhood } from './neighbourhood.js';

abstract class Reordering extends Neighbourhood {
  protected readonly inner: Neighbourhood;
  protected size: number = 0;

  constructor(caller: string, inner: Neighbourhood) {
    super();
    this.inner = requireNeighbourhood(caller, inner);
  }

  start(solution: WorkingSolution): number {
    return (this.size = this.inner.start(solution));
  }

  define(index: number, delta: SolutionDelta): boolean {
    return this.inner.define(this.innerIndex(index), delta);
  }

  override notify(index: number): void {
    this.inner.notify(this.innerIndex(index));
  }

  override reset(): void {
    this.inner.reset();
  }

  protected abstract innerIndex(index: number): number;
}

class Continuation extends Reordering {
  private offset: number = 0;

  override skip(index: number, limit: number): number {
    const inner = this.innerIndex(index);
    return Math.min(this.size, index + this.inner.skip(inner, limit) - inner);
  }

  override notify(index: number): void {
    super.notify(index);
    this.offset = this.innerIndex(index) + 1;
  }

  override reset(): void {
    super.reset();
    this.offset = 0;
  }

  protected innerIndex(index: number): number {
    return (index + this.offset) % this.size;
  }
}

/** Shuffles only as far as a scan gets, so that an early move is cheap in a large neighbourhood. */
class Shuffle extends Reordering {
  private readonly share: number;
  private readonly seed: number;
  private random: Random;
  private order: Uint32Array = new Uint32Array(0);
  private shuffled: number = 0;
  private attempt: number = -1;

  constructor(caller: string, inner: Neighbourhood, share: number, seed: number) {
    super(caller, inner);
    this.share = share;
    this.seed = requireWhole('seed', seed);
    this.random = new Random(seed);
  }

  override start(solution: WorkingSolution): number {
    const size = super.start(solution);
    if (solution.attempt !== this.attempt || size !== this.order.length) this.shuffled = 0;
    if (size !== this.order.length) {
      this.order = new Uint32Array(size).map((_: number, index: number): number => index);
    }
    this.attempt = solution.attempt;
    return Math.ceil(this.share * size);
  }

  override reset(): void {
    super.reset();
    this.random = new Random(this.seed);
    this.order = new Uint32Array(0);
  }

  protected innerIndex(index: number): number {
    const { order } = this;
    for (; this.shuffled <= index; this.shuffled++) {
      const other = this.shuffled + this.random.below(order.length - this.shuffled);
      const drawn = order[other];
      order[other] = order[this.shuffled];
      order[this.shuffled] = drawn;
    }
    return order[index];
  }
}

/** Each scan starts after the move that was taken last. */
export function continued(neighbourhood: Neighbourhood): Neighbourhood {
  return new Continuation('continue', neighbourhood);
}

/** A new random order for each move. */
export function randomize(neighbourhood: Neighbourhood, seed: number = 0): Neighbourhood {
  return new Shuffle('randomize', neighbourhood, 1, seed);
}

/** A new random share of the neighbours for each move, from 0 to 1. */
export function sample(
  neighbourhood: Neighbourhood,
  share: number,
  seed: number = 0,
): Neighbourhood {
  return new Shuffle('sample', neighbourhood, requireNumber('share', share, 0, 1), seed);
}
