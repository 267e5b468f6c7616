import type { Random } from '@tutti-cp/solver';

const GROWTH = 1.5;
/** No round is longer than this many times the first. */
const MAX_STRETCH = 200;

/** Annealing that needs no deadline: it cools from hot to cold again and again, each time slower. */
export class Cooling {
  private readonly hot: number;
  private readonly cold: number;
  private readonly firstLength: number;
  private length: number;
  private elapsed: number = 0;

  constructor(hot: number, cold: number, firstLength: number) {
    this.hot = hot;
    this.cold = cold;
    this.length = this.firstLength = firstLength;
  }

  /** Counts an iteration, and returns whether it ends a round. */
  tick(): boolean {
    if (++this.elapsed < this.length) return false;
    this.elapsed = 0;
    this.length = Math.min(GROWTH * this.length, MAX_STRETCH * this.firstLength);
    return true;
  }

  /** How much worse the next state may be. */
  tolerance(random: Random): number {
    const temperature = this.hot * (this.cold / this.hot) ** (this.elapsed / this.length);
    return -temperature * Math.log(1 - random.fraction());
  }

  reset(): void {
    this.elapsed = 0;
    this.length = this.firstLength;
  }
}
