import { type Reason, type Store, TRUE } from '@tutti-cp/solver';
import { type Activity, mirrored } from './activity.js';
import { Allowance } from './allowance.js';
import { type Bounds, startsBy } from './conditions.js';
import { Order } from './order.js';

export const enum Status {
  Absent = 0,
  Undecided = 1,
  Present = 2,
}

/**
 * The activities of one resource, numbered from 0, with a snapshot of their bounds. Those of an
 * undecided task are the ones that it would have if it were present.
 */
export class Tasks {
  readonly activities: readonly Activity[];
  readonly count: number;
  /** The same tasks with time running backwards. `read` on the original refreshes both. */
  readonly mirror: Tasks;

  readonly earliestStart: Float64Array;
  readonly latestStart: Float64Array;
  readonly earliestEnd: Float64Array;
  readonly latestEnd: Float64Array;
  /** The least duration. */
  readonly length: Float64Array;
  /** The least demand. */
  readonly height: Float64Array;
  readonly status: Uint8Array;

  /** The tasks that are not absent. */
  readonly byEarliestStart: Order;
  readonly byLatestStart: Order;
  readonly byEarliestEnd: Order;
  readonly byLatestEnd: Order;
  /** How often `delay` has narrowed a domain. */
  delays: number = 0;

  private readonly allowance: Allowance;
  /** These three serve `read`, so a mirror leaves them empty. */
  private readonly starts: Int32Array;
  private readonly offsets: Float64Array;
  /** The tasks that have a variable besides their start. */
  private readonly flexible: number[] = [];

  constructor(store: Store, activities: readonly Activity[], original?: Tasks) {
    const count = activities.length;
    this.activities = activities;
    this.count = count;
    this.earliestStart = new Float64Array(count);
    this.latestStart = new Float64Array(count);
    this.earliestEnd = new Float64Array(count);
    this.latestEnd = new Float64Array(count);
    this.length = original?.length ?? new Float64Array(count);
    this.height = original?.height ?? new Float64Array(count);
    this.status = original?.status ?? new Uint8Array(count).fill(Status.Present);
    this.byEarliestStart = new Order(this.earliestStart, this.status);
    this.byLatestStart = new Order(this.latestStart, this.status);
    this.byEarliestEnd = new Order(this.earliestEnd, this.status);
    this.byLatestEnd = new Order(this.latestEnd, this.status);
    this.allowance = original?.allowance ?? new Allowance(store, count);
    this.starts = new Int32Array(original === undefined ? count : 0);
    this.offsets = new Float64Array(this.starts.length);
    for (let task = 0; task < this.starts.length; task++) this.enter(store, task);
    this.mirror = original ?? new Tasks(store, activities.map(mirrored), this);
  }

  /** Takes the snapshot. */
  read(store: Bounds): void {
    const { starts, offsets, length, flexible } = this;
    for (let task = 0; task < starts.length; task++) {
      const first = store.min(starts[task]) + offsets[task];
      const last = store.max(starts[task]) + offsets[task];
      this.note(task, first, last, first + length[task], last + length[task]);
    }
    for (let i = 0; i < flexible.length; i++) this.readFlexible(store, flexible[i]);
  }

  /**
   * Concludes that the task, if present, starts at `time` or later, which is after its earliest
   * start in the snapshot. `canDelay` must hold, and the open reason lacks only its presence.
   */
  delay(store: Store, task: number, time: number, reason: Reason): boolean {
    const activity = this.activities[task];
    const { start, presence } = activity;
    this.delays++;
    this.allowance.spend();
    if (this.status[task] === Status.Present) {
      return store.setMin(start.variable, time - start.offset, reason.isTrue(presence).done());
    }
    startsBy(reason, activity, time - 1);
    return store.setFalse(presence, reason.done());
  }

  /**
   * Whether it would narrow a domain to know that the task, if present, starts from `time`. Once the
   * allowance is spent, only a failure counts.
   */
  canDelay(store: Store, task: number, time: number): boolean {
    const { start, presence } = this.activities[task];
    if (this.status[task] !== Status.Present) {
      return time > this.latestStart[task] && !store.isFalse(presence) && this.mayExplain();
    }
    if (time <= store.min(start.variable) + start.offset) return false;
    return this.mayExplain() || time > store.max(start.variable) + start.offset;
  }

  /** Whether the allowance has room for another `delay`. */
  mayExplain(): boolean {
    return this.allowance.isLeft();
  }

  /** Makes the next sorts independent of earlier ones. */
  forgetOrders(): void {
    for (const side of [this, this.mirror]) {
      side.byEarliestStart.forget();
      side.byLatestStart.forget();
      side.byEarliestEnd.forget();
      side.byLatestEnd.forget();
    }
  }

  private enter(store: Store, task: number): void {
    const { start, end, duration, demand, presence } = this.activities[task];
    this.starts[task] = start.variable;
    this.offsets[task] = start.offset;
    this.length[task] = duration.floor;
    this.height[task] = demand.floor;
    const isRigid = start.variable === end.variable && store.isFixed(duration.variable);
    if (!isRigid || presence !== TRUE || !store.isFixed(demand.variable)) this.flexible.push(task);
  }

  private readFlexible(store: Bounds, task: number): void {
    const { end, duration, demand, presence } = this.activities[task];
    const length = Math.max(duration.floor, store.min(duration.variable));
    const earliestStart = this.earliestStart[task];
    const latestEnd = store.max(end.variable) + end.offset;
    this.length[task] = length;
    this.height[task] = Math.max(demand.floor, store.min(demand.variable));
    if (store.isTrue(presence)) this.status[task] = Status.Present;
    else this.status[task] = store.isFalse(presence) ? Status.Absent : Status.Undecided;
    this.note(
      task,
      earliestStart,
      Math.min(this.latestStart[task], latestEnd - length),
      Math.max(store.min(end.variable) + end.offset, earliestStart + length),
      latestEnd,
    );
  }

  private note(
    task: number,
    earliestStart: number,
    latestStart: number,
    earliestEnd: number,
    latestEnd: number,
  ): void {
    const { mirror } = this;
    this.earliestStart[task] = earliestStart;
    this.latestStart[task] = latestStart;
    this.earliestEnd[task] = earliestEnd;
    this.latestEnd[task] = latestEnd;
    mirror.earliestStart[task] = 0 - latestEnd;
    mirror.latestStart[task] = 0 - earliestEnd;
    mirror.earliestEnd[task] = 0 - latestStart;
    mirror.latestEnd[task] = 0 - earliestStart;
  }
}
