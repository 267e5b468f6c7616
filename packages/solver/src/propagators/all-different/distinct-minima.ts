import type { Priority, Propagator } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { ReversibleInt } from '../../engine/reversible.js';
import type { Store } from '../../engine/store.js';
import type { View } from '../../primitives/view.js';
import { HallIntervals } from './hall-intervals.js';

/** What is remembered of one inference. */
const enum Note {
  Term = 0,
  Start = 1,
  End = 2,
  Width = 3,
}

/**
 * The lower half of `allDifferent` on bounds: a minimum leaves an interval that other terms fill.
 * Posted on negations, it is the upper half. A reason says only that those terms lie in the interval
 * (Downing, Feydy and Stuckey, ACSC 2012), which starts as late as it can.
 */
export class DistinctMinima implements Propagator {
  readonly priority: Priority = 'slow';
  private readonly views: readonly View[];
  private readonly isForRoot: boolean;
  private readonly intervals: HallIntervals;
  /** The inferences of the current branch. A hint is an offset in here. */
  private readonly notes: number[] = [];
  private readonly noteSize: ReversibleInt;
  /** While explaining: each term's minimum less the start of the interval, or -1 if not inside. */
  private readonly offsets: Int32Array;
  private readonly tally: Int32Array;

  /** With `isForRoot` it rests during search, where many terms would make each node slow. */
  constructor(store: Store, views: readonly View[], isForRoot: boolean) {
    this.views = views;
    this.isForRoot = isForRoot;
    this.intervals = new HallIntervals(views.length);
    this.noteSize = store.reversibleInt(0);
    this.offsets = new Int32Array(views.length);
    this.tally = new Int32Array(views.length);
  }

  post(store: Store): void {
    if (!this.isForRoot) for (const { variable } of this.views) store.onBounds(variable);
  }

  propagate(store: Store): boolean {
    const { views, intervals } = this;
    const { mins, maxes, ends } = intervals;
    if (this.isForRoot) {
      if (store.depth > 0 || store.mustRepeat) return true;
      store.shouldPause(views.length);
    }
    for (let term = 0; term < views.length; term++) {
      mins[term] = views[term].min();
      maxes[term] = views[term].max();
    }
    const stuck = intervals.find();
    if (stuck >= 0) return this.raise(store, stuck);
    for (let term = 0; term < views.length; term++) {
      if (ends[term] >= mins[term] && !this.raise(store, term)) return false;
    }
    return true;
  }

  explain(reason: Reason, hint: number): void {
    const { views, notes, offsets, tally } = this;
    const raised = notes[hint + Note.Term];
    const start = notes[hint + Note.Start];
    const end = notes[hint + Note.End];
    const width = end - start + 1;
    tally.fill(0, 0, width);
    for (let term = 0; term < views.length; term++) {
      const view = views[term];
      const min = view.outer(reason.min(view.variable));
      const isInside =
        term !== raised && min >= start && view.outer(reason.max(view.variable)) <= end;
      offsets[term] = isInside ? min - start : -1;
      if (isInside) tally[min - start]++;
    }

    const own = views[raised];
    const latest = own.outer(reason.min(own.variable)) - start;
    let cut = width - 1;
    for (let inside = tally[cut]; cut > latest || inside < width - cut;) inside += tally[--cut];

    reason.atLeast(own.variable, Math.ceil(own.inner(start + cut)));
    for (let term = 0; term < views.length; term++) {
      if (offsets[term] < cut) continue;
      const view = views[term];
      reason.atLeast(view.variable, Math.ceil(view.inner(start + cut)));
      reason.atMost(view.variable, Math.floor(view.inner(end)));
    }
  }

  private raise(store: Store, term: number): boolean {
    const { notes, noteSize, intervals } = this;
    const view = this.views[term];
    const hint = noteSize.getValue();
    notes[hint + Note.Term] = term;
    notes[hint + Note.Start] = intervals.starts[term];
    notes[hint + Note.End] = intervals.ends[term];
    noteSize.setValue(hint + Note.Width);
    return store.setMin(view.variable, Math.ceil(view.inner(intervals.ends[term] + 1)), hint);
  }
}
