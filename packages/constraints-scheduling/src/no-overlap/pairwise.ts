import type { Propagator, ReversibleInt, Store, Work } from '@tutti-cp/solver';
import { type Activity, earliest, latest, mirrored } from '../tasks/activity.js';
import { endsFrom, startsBy } from '../tasks/conditions.js';

/** The least time between two tasks, by their numbers, whenever the second comes later. */
export type Gaps = (first: number, second: number) => number;

const NO_GAPS: Gaps = (): number => 0;
/** A run that has compared this many pairs goes on in steps. */
const LONG_RUN = 20_000;

/**
 * What a Boolean for each pair would infer, without the Booleans: if one of two tasks cannot come first, it
 * comes second. It is incremental. A change of an undecided task is compared only with those that are present,
 * and one of an absent task costs nothing, so the options of an alternative are cheap.
 */
export class Pairwise implements Propagator {
  private readonly activities: readonly Activity[];
  private readonly gaps: Gaps;
  /** The first `presentCount` of these are the tasks that are known to be present. */
  private readonly present: Int32Array;
  private readonly places: Int32Array;
  private readonly presentCount: ReversibleInt;
  /** The tasks that have changed. After a failure it may hold some that have not. */
  private readonly pending: Int32Array;
  private readonly isPending: Uint8Array;
  private pendingCount: number = 0;

  constructor(store: Store, activities: readonly Activity[], gaps: Gaps = NO_GAPS) {
    this.activities = activities;
    this.gaps = gaps;
    [this.present, this.places, this.pending] = [0, 1, 2].map(
      (): Int32Array => new Int32Array(activities.length),
    );
    this.presentCount = store.reversibleInt(0);
    this.isPending = new Uint8Array(activities.length);
  }

  post(store: Store): void {
    for (const [task, { start, end, presence }] of this.activities.entries()) {
      store.onBounds(start.variable, task);
      if (end.variable !== start.variable) store.onBounds(end.variable, task);
      store.onTrue(presence, task);
      this.advise(store, task);
    }
  }

  advise(store: Store, task: number): boolean {
    if (store.isFalse(this.activities[task].presence)) return false;
    if (this.isPending[task] === 0) this.pending[this.pendingCount++] = task;
    this.isPending[task] = 1;
    return true;
  }

  propagate(store: Store): boolean {
    let pairs = 0;
    for (; this.pendingCount > 0 && !store.failed; pairs += this.visitNext(store))
      if (pairs > LONG_RUN) return store.inSteps(this.finish(store));
    store.shouldPause(pairs >> 3);
    return !store.failed;
  }

  private *finish(store: Store): Work<boolean> {
    while (this.pendingCount > 0 && !store.failed) yield 1 + (this.visitNext(store) >> 3);
    return !store.failed;
  }

  /** Returns the pairs that it has looked at. */
  private visitNext(store: Store): number {
    const { activities, present, places } = this;
    const task = this.pending[--this.pendingCount];
    const count = this.presentCount.getValue();
    const { presence } = activities[task];
    this.isPending[task] = 0;
    if (store.isFalse(presence)) return 1;
    if (!store.isTrue(presence)) {
      for (let i = 0; i < count && !store.isFalse(presence); i++)
        this.compare(store, present[i], task);
      return 1 + count;
    }
    if (places[task] >= count || present[places[task]] !== task) {
      present[(places[task] = count)] = task;
      this.presentCount.setValue(count + 1);
    }
    for (let other = 0; other < activities.length && !store.failed; other++)
      if (other !== task && !store.isFalse(activities[other].presence))
        this.compare(store, task, other);
    return activities.length;
  }

  /** The first is present. */
  private compare(store: Store, sure: number, other: number): void {
    const [a, b] = [this.activities[sure], this.activities[other]];
    const [there, back] = [this.gaps(sure, other), this.gaps(other, sure)];
    const mayLead = earliest(store, a.end) + there <= latest(store, b.start);
    const mayFollow = earliest(store, b.end) + back <= latest(store, a.start);
    if (mayLead === mayFollow && mayLead) return;
    if (!mayLead && !mayFollow) {
      const reason = store.reason().isTrue(a.presence);
      endsFrom(reason, a, latest(store, b.start) + 1 - there);
      startsBy(reason, b, latest(store, b.start));
      endsFrom(reason, b, latest(store, a.start) + 1 - back);
      startsBy(reason, a, latest(store, a.start));
      store.setFalse(b.presence, reason.done());
    } else if (store.isTrue(b.presence)) {
      const [first, second, gap, reverseGap] = mayLead ? [a, b, there, back] : [b, a, back, there];
      push(store, first, second, gap, reverseGap);
      push(store, mirrored(second), mirrored(first), gap, reverseGap);
    }
  }
}

/** Both are present, and `second` cannot come first. */
function push(
  store: Store,
  first: Activity,
  second: Activity,
  gap: number,
  reverseGap: number,
): void {
  const time = earliest(store, first.end) + gap;
  if (store.failed || time <= earliest(store, second.start)) return;
  const reason = store.reason().isTrue(first.presence).isTrue(second.presence);
  endsFrom(reason, first, time - gap);
  startsBy(reason, first, latest(store, first.start));
  endsFrom(reason, second, latest(store, first.start) + 1 - reverseGap);
  store.setMin(second.start.variable, time - second.start.offset, reason.done());
}
