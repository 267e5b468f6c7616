import { grown } from './growth.js';
import { IntStack } from './int-stack.js';
import { List } from './lists.js';
import { Source, type Trail } from './trail.js';
import { Buckets, Watch, Watches } from './watches.js';

/**
 * The layout of a clause in the arena. It is stored as a nogood: conditions (variable, bound) that
 * cannot all be true, each on a different variable. The first two are the watched ones.
 */
export const enum Clause {
  /** The number of cells, header included. */
  Length = 0,
  /** Where the last search for a new watch stopped (Gent, JAIR 48, 2013). */
  Resume = 1,
  /** The literal block distance of a learnt clause; `Original` for the others. */
  Glue = 2,
  /** The number of the last conflict that it took part in. */
  LastUsed = 3,
  /** The level of the scope that it dies with; 0 for none. */
  Scope = 4,
  First = 5,
  Second = 7,
  Rest = 9,
  Original = 0,
}

/** Clauses, and unit propagation by two watched literals (Moskewicz et al., DAC 2001). */
export class Clauses {
  arena: Int32Array = new Int32Array(1024);
  size: number = 0;
  readonly watches: Watches;
  /** The learnt clauses in the arena, and the cells that they take. */
  learntCount: number = 0;
  learntCells: number = 0;
  /** The offset of the first clause that may ever be deleted. */
  firstMortal: number = -1;
  /** Pairs (watch list, scope), for the binary clauses that die with a scope. */
  readonly scopedBinaries: IntStack = new IntStack();
  private readonly trail: Trail;

  constructor(trail: Trail) {
    this.trail = trail;
    this.watches = new Watches(trail);
  }

  /** Adds the clause that the two conditions are not both true. */
  addBinary(first: number, bound: number, second: number, otherBound: number, scope: number): void {
    const watches = this.watches;
    watches.add(first, bound, ~scope, second ^ 1, 1 - otherBound);
    watches.add(second, otherBound, ~scope, first ^ 1, 1 - bound);
    if (scope > 0) {
      this.scopedBinaries.pushPair(watches.listOf(first, bound), scope);
      this.scopedBinaries.pushPair(watches.listOf(second, otherBound), scope);
    }
  }

  /** Stores a nogood of three or more conditions, watching the first two. */
  add(nogood: IntStack, glue: number, scope: number, now: number): number {
    const clause = this.size;
    const length = Clause.First + nogood.size;
    const arena = (this.arena = grown(this.arena, clause + length));
    const items = nogood.items;
    this.size += length;
    arena[clause + Clause.Length] = length;
    arena[clause + Clause.Resume] = Clause.Rest;
    arena[clause + Clause.Glue] = glue;
    arena[clause + Clause.LastUsed] = now;
    arena[clause + Clause.Scope] = scope;
    for (let i = 0; i < nogood.size; i++) arena[clause + Clause.First + i] = items[i];
    this.watches.add(items[0], items[1], clause, items[2] ^ 1, 1 - items[3]);
    this.watches.add(items[2], items[3], clause, items[0] ^ 1, 1 - items[1]);

    if (glue !== Clause.Original) {
      this.learntCount++;
      this.learntCells += length;
    }
    if (this.firstMortal < 0 && (glue !== Clause.Original || scope > 0)) this.firstMortal = clause;
    return clause;
  }

  /** Visits the clauses that watch a threshold of `variable` in `(old, bound]`. */
  propagate(variable: number, old: number, bound: number): boolean {
    const buckets = this.watches.buckets;
    const at = variable << Buckets.Shift;
    const first = buckets[at + Buckets.FirstList];
    const least = buckets[at + Buckets.LeastThreshold];
    const scale = buckets[at + Buckets.Scale];
    const last = (first + (((bound - least) | 0) >>> scale)) | 0;
    for (let list = (first + (((old + 1 - least) | 0) >>> scale)) | 0; list <= last; list++) {
      const headers = this.watches.lists.headers;
      const header = list << List.Shift;
      if (headers[header + List.Start] === headers[header + List.End]) continue;
      if (!this.visit(header, variable, old, bound)) return false;
    }
    return true;
  }

  /** The engine's innermost loop, so it is written out in one piece. */
  private visit(header: number, variable: number, old: number, bound: number): boolean {
    const { trail, arena, watches } = this;
    const lower = trail.lower;
    const lists = watches.lists;
    let data = lists.data;
    let end = lists.headers[header + List.End];
    let watch = lists.headers[header + List.Start];
    let consistent = true;

    while (watch < end) {
      const blocker = data[watch + Watch.BlockerVariable];
      const blockerBound = data[watch + Watch.BlockerBound];
      const threshold = data[watch + Watch.Threshold];
      if (lower[blocker] >= blockerBound || threshold > bound || threshold <= old) {
        watch += Watch.Width;
        continue;
      }

      const clause = data[watch + Watch.Clause];
      if (clause < 0) {
        const origin = (variable << Source.Bits) | Source.Implication;
        if (!(consistent = trail.raise(blocker, blockerBound, origin, threshold))) break;
        watch += Watch.Width;
        continue;
      }

      // Keep the condition that has just become true in second place.
      let other = arena[clause + Clause.First];
      let otherBound = arena[clause + Clause.First + 1];
      if (other === variable) {
        other = arena[clause + Clause.First] = arena[clause + Clause.Second];
        otherBound = arena[clause + Clause.First + 1] = arena[clause + Clause.Second + 1];
        arena[clause + Clause.Second] = variable;
        arena[clause + Clause.Second + 1] = threshold;
      }
      const implied = other ^ 1;
      const impliedBound = 1 - otherBound;
      data[watch + Watch.BlockerVariable] = implied;
      data[watch + Watch.BlockerBound] = impliedBound;
      if (lower[implied] >= impliedBound) {
        watch += Watch.Width;
        continue;
      }

      // Look for a condition that is not true, in a circle from where the last look ended.
      const clauseEnd = clause + arena[clause + Clause.Length];
      const resume = clause + arena[clause + Clause.Resume];
      let found = resume;
      while (found < clauseEnd && lower[arena[found]] >= arena[found + 1]) found += 2;
      if (found === clauseEnd) {
        found = clause + Clause.Rest;
        while (found < resume && lower[arena[found]] >= arena[found + 1]) found += 2;
        if (found === resume) {
          if (!(consistent = trail.raise(implied, impliedBound, Source.Clause, clause))) break;
          watch += Watch.Width;
          continue;
        }
      }

      const next = arena[found];
      const nextBound = arena[found + 1];
      arena[clause + Clause.Resume] = found - clause;
      if (lower[next ^ 1] >= 1 - nextBound) {
        // The clause is satisfied: a new blocker is cheaper than a new watch.
        data[watch + Watch.BlockerVariable] = next ^ 1;
        data[watch + Watch.BlockerBound] = 1 - nextBound;
        watch += Watch.Width;
        continue;
      }
      arena[clause + Clause.Second] = next;
      arena[clause + Clause.Second + 1] = nextBound;
      arena[found] = variable;
      arena[found + 1] = threshold;
      watches.add(next, nextBound, clause, implied, impliedBound);

      // The last watch fills the gap, so the many watches that stay are never written.
      data = lists.data;
      end -= Watch.Width;
      data[watch + Watch.Threshold] = data[end + Watch.Threshold];
      data[watch + Watch.Clause] = data[end + Watch.Clause];
      data[watch + Watch.BlockerVariable] = data[end + Watch.BlockerVariable];
      data[watch + Watch.BlockerBound] = data[end + Watch.BlockerBound];
    }
    lists.headers[header + List.End] = end;
    return consistent;
  }
}
