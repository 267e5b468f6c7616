import { grown } from './growth.js';
import { Lists } from './lists.js';
import { Listener, type Trail } from './trail.js';

/** The layout of one watch. */
export const enum Watch {
  /** The clause needs a look when the variable reaches this bound. */
  Threshold = 0,
  /** The clause, or for one of two literals, which is stored nowhere else, `~scope`. */
  Clause = 1,
  /** A literal of the clause: while it is true there is nothing to do. */
  BlockerVariable = 2,
  BlockerBound = 3,
  Width = 4,
}

/** How the thresholds of one variable map to its lists. */
export const enum Buckets {
  FirstList = 0,
  LeastThreshold = 1,
  /** Each list takes `2^Scale` consecutive thresholds. */
  Scale = 2,
  Shift = 2,
}

const MAX_BUCKETS = 128;

/**
 * The watch lists. An integer variable has several, each for a stretch of its domain, so that a
 * small step of a bound does not visit every clause on that variable.
 */
export class Watches {
  readonly lists: Lists = new Lists(Watch.Width, 2);
  buckets: Int32Array = new Int32Array(256);
  private listCount: number = 0;
  private readonly trail: Trail;

  constructor(trail: Trail) {
    this.trail = trail;
  }

  /** The list for `variable >= threshold`, which must not be decided for good. */
  listOf(variable: number, threshold: number): number {
    if ((this.trail.listeners[variable] & Listener.Clauses) === 0) this.allocate(variable);
    const buckets = this.buckets;
    const at = variable << Buckets.Shift;
    const offset = (threshold - buckets[at + Buckets.LeastThreshold]) | 0;
    return (buckets[at + Buckets.FirstList] + (offset >>> buckets[at + Buckets.Scale])) | 0;
  }

  add(
    variable: number,
    threshold: number,
    clause: number,
    blockerVariable: number,
    blockerBound: number,
  ): void {
    const watch = this.lists.append(this.listOf(variable, threshold));
    const data = this.lists.data;
    data[watch + Watch.Threshold] = threshold;
    data[watch + Watch.Clause] = clause;
    data[watch + Watch.BlockerVariable] = blockerVariable;
    data[watch + Watch.BlockerBound] = blockerBound;
  }

  /** Rewrites the clause of each watch in a list, and drops those for which that is undefined. */
  rewrite(list: number, rename: (clause: number) => number | undefined): void {
    const data = this.lists.data;
    const end = this.lists.end(list);
    let kept = this.lists.start(list);
    for (let watch = kept; watch < end; watch += Watch.Width) {
      const clause = rename(data[watch + Watch.Clause]);
      if (clause === undefined) continue;
      for (let i = 0; i < Watch.Width; i++) data[kept + i] = data[watch + i];
      data[kept + Watch.Clause] = clause;
      kept += Watch.Width;
    }
    this.lists.truncate(list, kept);
  }

  private allocate(variable: number): void {
    const { permanent, listeners } = this.trail;
    const thresholds = 0 - permanent[variable ^ 1] - permanent[variable];
    let scale = 0;
    while (thresholds > MAX_BUCKETS * 2 ** scale) scale++;

    const at = variable << Buckets.Shift;
    this.buckets = grown(this.buckets, at + (1 << Buckets.Shift));
    this.buckets[at + Buckets.FirstList] = this.listCount;
    this.buckets[at + Buckets.LeastThreshold] = permanent[variable] + 1;
    this.buckets[at + Buckets.Scale] = scale;
    this.listCount += Math.ceil(thresholds / 2 ** scale);
    this.lists.ensure(this.listCount);
    listeners[variable] |= Listener.Clauses;
  }
}
