import { nextTurn } from './event-loop.js';
import { SLICE_SECONDS } from './steps.js';
import type { AsyncOptions } from './options.js';
import type { Advance, Search } from './search.js';

const SLICE = 1000 * SLICE_SECONDS;

/** Runs a search in slices of time, between which other work of the event loop goes on. */
export class Slices {
  private readonly search: Search;
  private readonly options: AsyncOptions;
  private sliceEnd: number = performance.now() + SLICE;

  constructor(search: Search, options: AsyncOptions) {
    this.search = search;
    this.options = options;
  }

  /** Resolves to whether there is another solution. */
  async next(): Promise<boolean> {
    let advance: Advance = 'paused';
    while (advance === 'paused') {
      if (performance.now() >= this.sliceEnd) {
        const { bound, statistics } = this.search;
        this.options.onProgress?.({ bound, seconds: statistics.seconds });
        await nextTurn();
        this.sliceEnd = performance.now() + SLICE;
      }
      if (this.options.signal?.aborted) return false;
      advance = this.search.advance((this.sliceEnd - performance.now()) / 1000);
    }
    return advance === 'solution';
  }
}
