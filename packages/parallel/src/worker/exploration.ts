import type { Statistics, StopCause } from '@tutti-cp/solver';
import type { SharedSearch, Subproblem } from '@tutti-cp/solver/orchestration';
import type { Job } from '../job/job.js';
import { type Order, subproblemsOf } from '../messaging/protocol.js';
import type { Channel } from '../messaging/transport.js';
import { Outbox } from './outbox.js';

/** How long the search runs between looks at the orders, in milliseconds. */
const SLICE = 1;
/** The parts that are split off a subproblem before the rest of it is surrendered. */
const SURRENDER_SPLITS = 3;
/** What a choice point takes while it waits; and each turn of its path, in a message and its copy. */
const CHOICE_BYTES = 400;
const TURN_BYTES = 160;

/** A worker's part in one solve. */
export class Exploration {
  private readonly search: SharedSearch;
  private readonly job: Job;
  private readonly optimises: boolean;
  private readonly channel: Channel;
  private readonly outbox: Outbox;
  /** Its subproblems. It is in the first. */
  private assigned: Subproblem[] = [];
  private state: 'extracting' | 'ready' | 'over' = 'extracting';
  private request: 'split' | 'surrender' | undefined = undefined;
  private lastShedding: number = 0;

  constructor(search: SharedSearch, job: Job, optimises: boolean, channel: Channel) {
    this.search = search;
    this.job = job;
    this.optimises = optimises;
    this.channel = channel;
    this.outbox = new Outbox(search, job, channel);
  }

  get statistics(): Statistics {
    return this.search.statistics;
  }

  get isBusy(): boolean {
    if (this.state !== 'ready') return this.state === 'extracting';
    return this.assigned.length > 0 && !this.outbox.isAhead;
  }

  obey(order: Order): void {
    if (this.state === 'over') return;
    if (order.type === 'explore') {
      this.assigned = [...order.subproblems];
      this.request = undefined;
      this.search.explore(this.assigned[0]);
    } else if (order.type === 'split' || order.type === 'surrender') {
      this.request = order.type;
    } else if (order.type === 'incumbent') {
      this.search.adopt(order.incumbent);
    } else if (order.type === 'clauses') {
      this.outbox.exchange(order.clauses);
    } else if (order.type === 'taken') {
      this.outbox.taken();
    }
  }

  /** Searches for one slice of time, and reports what is due. */
  advance(): void {
    if (this.state === 'extracting') return this.extract();
    // Small steps find the next moment at which a report can be made.
    const end = performance.now() + (this.outbox.isOverdue ? 0 : SLICE);
    let left = end - performance.now();
    do this.step(Math.max(0, left) / 1000);
    while (this.isBusy && (left = end - performance.now()) > 0);
    if (this.state === 'over') return;
    if (this.assigned.length > 0) this.share();
    this.outbox.sendIfDue(this.assigned.length === 0);
  }

  private extract(): void {
    const { search } = this;
    const advance = search.advance(SLICE / 1000);
    if (advance === 'ended') this.giveUp(search.end().stoppedBy);
    if (advance !== 'explored') return;
    this.state = 'ready';
    this.channel.send({ type: 'ready', fingerprint: `${search.sharedCount}` });
  }

  private step(seconds: number): void {
    const { search, outbox } = this;
    const advance = search.advance(seconds);
    if (advance === 'ended') {
      this.giveUp(search.end().stoppedBy);
    } else if (advance === 'explored') {
      outbox.isRefuted ||= search.isRefuted;
      this.finishCurrent();
    } else if (advance === 'solution' && this.job.mode !== 'best') {
      outbox.addSolution();
    } else if (advance === 'solution') {
      outbox.incumbent = search.incumbent();
      if (!this.optimises) this.giveUp(undefined);
    }
  }

  private finishCurrent(): void {
    const { assigned, outbox } = this;
    const done = assigned.splice(0, this.request === 'surrender' ? assigned.length : 1);
    outbox.finished += done.length;
    for (const untouched of done.slice(1)) outbox.parts.push(untouched);
    if (assigned.length > 0) this.search.explore(assigned[0]);
  }

  private giveUp(cause: StopCause | undefined): void {
    this.state = 'over';
    this.outbox.stoppedBy = cause;
    this.outbox.sendIfDue(true);
  }

  private share(): void {
    const { nodeBytes } = this.job;
    if (this.request === 'surrender') return this.surrender();
    if (this.request === 'split' && this.giveAway(1) > 0) this.request = undefined;
    if (nodeBytes === undefined) return;
    const { decisions, peakDepth } = this.search.statistics;
    const bytesPerChoice = CHOICE_BYTES + TURN_BYTES * peakDepth;
    if ((decisions - this.lastShedding) * bytesPerChoice < nodeBytes) return;
    this.lastShedding = decisions;
    this.giveAway(Infinity);
  }

  /** Where what is left cannot be told, it gives away each alternative until it reaches a leaf. */
  private surrender(): void {
    const { search, assigned, outbox } = this;
    const given = this.giveAway(search.mayRepeat ? Infinity : SURRENDER_SPLITS);
    const remainder = given > 0 ? search.remainder() : undefined;
    if (remainder === undefined) return;
    for (const part of subproblemsOf(remainder, assigned[0].rank)) outbox.parts.push(part);
    this.finishCurrent();
  }

  private giveAway(most: number): number {
    let count = 0;
    for (let part; count < most && (part = this.search.split()) !== undefined; count++) {
      this.outbox.parts.push(part);
    }
    return count;
  }
}
