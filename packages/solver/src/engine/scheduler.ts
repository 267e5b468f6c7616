import { requireFinished } from './returned.js';
import { SolverError } from '../errors.js';
import type { Clock, Work } from './clock.js';
import { grown } from './growth.js';
import { Lists } from './lists.js';
import { Constant } from './literal.js';
import type { Priority, Propagator } from './propagator.js';
import type { Store } from './store.js';
import { Listener, Source, type Trail } from './trail.js';

const enum Subscription {
  Propagator = 0,
  When = 1,
  /** What `advise` is told, or `Untagged` to wake the propagator without asking. */
  Tag = 2,
  Threshold = 3,
  Width = 4,
}

export const enum Tag {
  Untagged = -1,
}

export const enum When {
  Raised = 0,
  /** Only when the bound passes the threshold. */
  Reached = 1,
  Fixed = 2,
  Hole = 3,
  /** As `Hole`, for a subscriber to the negation. */
  NegatedHole = 4,
}

const enum Slot {
  /** The next in its queue, `Last` or `Idle`. */
  Next = 0,
  Queue = 1,
  /** The origin of the events that do not wake it. */
  OwnOrigin = 2,
  Shift = 2,
  Last = -1,
  Idle = -2,
}

export const enum Queue {
  Slow = 3,
  Count = 4,
  Empty = -1,
}

const QUEUES: Readonly<Record<Priority, number>> = { immediate: 0, fast: 1, normal: 2, slow: 3 };

/** The propagators: who listens to what, and who is waiting to run. */
export class Scheduler {
  readonly propagators: Propagator[] = [];
  /** The origin that the changes now being made are recorded with. */
  origin: number = Source.Fact;
  /** Set by the engine, which makes the store after its parts. */
  store!: Store;
  /** The rest of a run that was paused. It comes before all else, so a pause changes nothing. */
  unfinished: { readonly id: number; readonly work: Work<boolean> } | undefined = undefined;

  private readonly trail: Trail;
  private readonly onBound: Lists = new Lists(Subscription.Width);
  private readonly onHole: Lists = new Lists(Subscription.Width);
  private holeListCount: number = 0;
  private slots: Int32Array = new Int32Array(64);
  private readonly heads: Int32Array = new Int32Array(Queue.Count).fill(Slot.Last);
  private readonly tails: Int32Array = new Int32Array(Queue.Count);
  /** One bit for each queue that is not empty. */
  private waiting: number = 0;

  constructor(trail: Trail) {
    this.trail = trail;
  }

  static originOf(propagator: number): number {
    return (propagator << Source.Bits) | Source.Propagator;
  }

  /** The number of the propagator that is posting or running, or -1. */
  get running(): number {
    return (this.origin & Source.Mask) === Source.Propagator ? this.origin >> Source.Bits : -1;
  }

  add(propagator: Propagator): number {
    const id = this.propagators.push(propagator) - 1;
    const slot = id << Slot.Shift;
    this.slots = grown(this.slots, slot + (1 << Slot.Shift));
    this.slots[slot + Slot.Next] = Slot.Idle;
    this.slots[slot + Slot.Queue] = QUEUES[propagator.priority ?? 'normal'];
    this.slots[slot + Slot.OwnOrigin] = propagator.idempotent ? Scheduler.originOf(id) : -1;
    return id;
  }

  subscribe(id: number, variable: number, when: When, tag: number, threshold: number): void {
    const lists = when >= When.Hole ? this.onHole : this.onBound;
    const list = when >= When.Hole ? variable >> 1 : variable;
    lists.ensure(list + 1);
    const entry = lists.append(list);
    lists.data[entry + Subscription.Propagator] = id;
    lists.data[entry + Subscription.When] = when;
    lists.data[entry + Subscription.Tag] = tag;
    lists.data[entry + Subscription.Threshold] = threshold;
    if (when >= When.Hole) this.holeListCount = Math.max(this.holeListCount, list + 1);
    else this.trail.listeners[variable] |= Listener.Propagators;
  }

  unsubscribeLast(variable: number, when: When): void {
    if (when >= When.Hole) this.onHole.dropLast(variable >> 1);
    else this.onBound.dropLast(variable);
  }

  hasHoleSubscribers(variable: number): boolean {
    const list = variable >> 1;
    return list < this.holeListCount && this.onHole.start(list) < this.onHole.end(list);
  }

  /** Tells the subscribers of `variable` that its lower bound rose from `old` to `bound`. */
  notify(variable: number, old: number, bound: number, origin: number): boolean {
    const lists = this.onBound;
    const data = lists.data;
    const end = lists.end(variable);
    for (let entry = lists.start(variable); entry < end; entry += Subscription.Width) {
      const when = data[entry + Subscription.When];
      if (when === When.Reached) {
        const threshold = data[entry + Subscription.Threshold];
        if (threshold <= old || threshold > bound) continue;
      } else if (when === When.Fixed && this.trail.lower[variable ^ 1] !== 0 - bound) {
        continue;
      }
      const id = data[entry + Subscription.Propagator];
      const tag = data[entry + Subscription.Tag];
      if (tag !== Tag.Untagged) {
        if (!this.advise(id, tag, old, bound)) return false;
      } else if (this.slots[(id << Slot.Shift) + Slot.OwnOrigin] !== origin) {
        this.wake(id);
      }
    }
    return true;
  }

  /** Tells the subscribers of `variable`, not a negation, that it lost a value between its bounds. */
  notifyHole(variable: number, value: number): boolean {
    if (variable >> 1 >= this.holeListCount) return true;
    const lists = this.onHole;
    const data = lists.data;
    const end = lists.end(variable >> 1);
    for (let entry = lists.start(variable >> 1); entry < end; entry += Subscription.Width) {
      const id = data[entry + Subscription.Propagator];
      const tag = data[entry + Subscription.Tag];
      const seen = data[entry + Subscription.When] === When.Hole ? value : 0 - value;
      if (tag === Tag.Untagged) this.wake(id);
      else if (!this.advise(id, tag, seen, seen)) return false;
    }
    return true;
  }

  wake(id: number): void {
    const slots = this.slots;
    const slot = id << Slot.Shift;
    if (slots[slot + Slot.Next] !== Slot.Idle) return;
    const queue = slots[slot + Slot.Queue];
    slots[slot + Slot.Next] = Slot.Last;
    if (this.heads[queue] === Slot.Last) this.heads[queue] = id;
    else slots[(this.tails[queue] << Slot.Shift) + Slot.Next] = id;
    this.tails[queue] = id;
    this.waiting |= 1 << queue;
  }

  queueOf(id: number): number {
    return this.slots[(id << Slot.Shift) + Slot.Queue];
  }

  /** The most urgent queue with a propagator in it, or `Queue.Empty`. */
  nextQueue(): number {
    return 31 - Math.clz32(this.waiting & (0 - this.waiting));
  }

  /** Takes the first propagator out of a queue that is not empty. */
  take(queue: number): number {
    const id = this.heads[queue];
    const next = this.slots[(id << Slot.Shift) + Slot.Next];
    this.slots[(id << Slot.Shift) + Slot.Next] = Slot.Idle;
    this.heads[queue] = next;
    if (next === Slot.Last) this.waiting &= ~(1 << queue);
    return id;
  }

  run(id: number): boolean {
    this.origin = (id << Source.Bits) | Source.Propagator;
    return this.conclude(id, this.propagators[id].propagate(this.store));
  }

  /** Has the running propagator do the work, or as much of it as there is time for. */
  perform(work: Work<boolean>, clock: Clock): boolean {
    const id = this.running;
    if (id < 0) throw new SolverError('only a propagator can work in steps, in "propagate"');
    const step = clock.advance(work);
    if (step.done === true) return step.value;
    this.unfinished = { id, work };
    return true;
  }

  /** Goes on with the unfinished run. */
  resume(clock: Clock): boolean {
    const { id, work } = this.unfinished as NonNullable<Scheduler['unfinished']>;
    this.unfinished = undefined;
    this.origin = Scheduler.originOf(id);
    return this.conclude(id, this.perform(work, clock));
  }

  /** Ends an unfinished run where it stands. Its propagator will start afresh. */
  interrupt(): void {
    if (this.unfinished === undefined) return;
    const { id, work } = this.unfinished;
    this.unfinished = undefined;
    work.return(true);
    this.wake(id);
  }

  clearQueues(): void {
    this.interrupt();
    while (this.waiting !== 0) this.take(this.nextQueue());
    this.origin = Source.Fact;
  }

  private conclude(id: number, consistent: boolean): boolean {
    this.origin = Source.Fact;
    if (this.trail.failed) return false;
    return consistent === true || this.judge(id, consistent);
  }

  /** A bare `return false` is a failure with hint 0. Anything else must not pass for one. */
  private judge(id: number, returned: unknown): boolean {
    if (returned === false || returned === 0)
      return this.trail.fail(Constant.Zero, Scheduler.originOf(id), 0);
    if (requireFinished(returned, '"propagate"', undefined)) return true;
    const { name } = this.propagators[id].constructor;
    throw new SolverError(
      `"propagate"${name === 'Object' ? '' : ` of ${name}`} must return true or false, ` +
        `but returned ${String(returned)}`,
    );
  }

  private advise(id: number, tag: number, old: number, bound: number): boolean {
    this.origin = (id << Source.Bits) | Source.Propagator;
    const propagator = this.propagators[id] as Required<Propagator>;
    const wakes: boolean | undefined = propagator.advise(this.store, tag, old, bound);
    // A run too many is harmless, so a forgotten `return` asks for one.
    if (wakes ?? true) this.wake(id);
    this.origin = Source.Fact;
    return !this.trail.failed;
  }
}
