import type { Ending, ParallelSolve } from '@tutti-cp/parallel';
import { SolverError } from '@tutti-cp/solver';
import type { Queue, QueueEvents } from 'bullmq';
import { bull } from '../redis/bull.js';
import type { Redis } from 'ioredis';
import { ignore, within } from '../redis/connection.js';
import { type Ledger, QUEUE_PREFIX } from '../redis/ledger.js';
import type { Find, Outcome, Task } from '../redis/records.js';
import type { Accounts } from './accounts.js';

/** How often a job is tried whose engine dies. */
const ATTEMPTS = 4;
/** After this many milliseconds with no news, the open jobs are looked up. */
const AUDIT_INTERVAL = 1000;
/** How long the workers get to let go of the queue before it is removed. */
const FAREWELL = 500;

/** Queues the open tasks, and takes in their outcomes. */
export class Dispatcher {
  private readonly solve: ParallelSolve;
  private readonly ledger: Ledger;
  private readonly accounts: Accounts;
  private readonly queue: Queue<Task, Outcome>;
  private readonly events: QueueEvents<Outcome>;
  private readonly subscriber: Redis;
  /** After a reattachment, a job may be done before this coordinator hears of it. */
  private readonly isLate: boolean;
  private readonly outcomes: (readonly [string, Outcome])[] = [];
  private readonly finds: Find[] = [];
  private wake: () => void = ignore;

  constructor(solve: ParallelSolve, ledger: Ledger, accounts: Accounts, isLate: boolean) {
    const { redis, terms } = ledger;
    this.solve = solve;
    this.ledger = ledger;
    this.accounts = accounts;
    this.isLate = isLate;
    this.queue = ledger.openQueue(true);
    this.events = new bull.QueueEvents<Outcome>(terms.run, {
      connection: redis,
      prefix: QUEUE_PREFIX,
      lastEventId: '0',
    });
    this.events.on('error', ignore);
    this.events.on(
      'completed',
      ({ jobId, returnvalue }: { jobId: string; returnvalue: Outcome }): void => {
        this.outcomes.push([jobId, returnvalue]);
        this.wake();
      },
    );
    this.subscriber = redis.duplicate().on('error', ignore);
    this.subscriber.on('message', (_channel: string, text: string): void => {
      this.finds.push(JSON.parse(text) as Find);
      this.wake();
    });
  }

  async run(): Promise<Ending> {
    const { accounts, solve } = this;
    await this.subscriber.subscribe(this.ledger.channel);
    await this.submit([...accounts.open.keys()]);
    while (accounts.verdict === undefined && !solve.signal.aborted) {
      const find = this.finds.shift();
      const completed = find === undefined ? this.outcomes.shift() : undefined;
      if (find !== undefined) accounts.improve(find);
      else if (completed !== undefined) await this.accept(...completed);
      else if (!(await within(AUDIT_INTERVAL, this.news()))) await this.audit();
    }
    return solve.signal.aborted ? 'abort' : (accounts.verdict as Ending);
  }

  /** Removes all that Redis has of the solve. */
  async erase(): Promise<void> {
    const { ledger } = this;
    await ledger.remove();
    await this.subscriber.unsubscribe();
    const deadline = performance.now() + FAREWELL;
    while (performance.now() < deadline && (await ledger.audience()) > 0) {
      await within(10, new Promise(ignore));
    }
    await ledger.sweep();
  }

  async close(): Promise<void> {
    this.wake();
    this.subscriber.disconnect();
    await Promise.all([this.events.close(), this.queue.close()]);
  }

  private news(): Promise<void> {
    return new Promise((wake: () => void): void => void (this.wake = wake));
  }

  private async accept(id: string, outcome: Outcome): Promise<void> {
    const { accounts } = this;
    if (!accounts.open.has(id)) return;
    if (!accounts.supports(outcome)) await this.compareBest();
    if (accounts.supports(outcome)) return this.submit(await accounts.settle(id, outcome));
    await this.queue.remove(id);
    await this.enqueue([id]);
  }

  private submit(ids: readonly string[]): Promise<void> {
    return this.isLate ? this.lookUp(ids) : this.enqueue(ids);
  }

  /** BullMQ takes no second job with the same id. */
  private async enqueue(ids: readonly string[]): Promise<void> {
    if (ids.length === 0 || this.solve.signal.aborted) return;
    const entryOf = (jobId: string): Parameters<Dispatcher['queue']['addBulk']>[0][number] => ({
      name: 'subproblems',
      data: this.accounts.open.get(jobId) as Task,
      opts: { jobId, attempts: ATTEMPTS },
    });
    await this.queue.addBulk(ids.map(entryOf));
  }

  /** Makes up for events that were missed, and for writes that a restarted Redis has lost. */
  private async audit(): Promise<void> {
    if (!(await this.ledger.exists())) {
      throw new SolverError(
        `the solve "${this.ledger.id}" is no longer in Redis: it was cancelled, has expired, or was lost`,
      );
    }
    await this.compareBest();
    await this.lookUp([...this.accounts.open.keys()]);
  }

  private async compareBest(): Promise<void> {
    const find = await this.ledger.compare(this.solve.model.objectives, this.accounts.best);
    if (find !== undefined) this.accounts.improve(find);
  }

  private async lookUp(ids: readonly string[]): Promise<void> {
    const missing: string[] = [];
    const check = async (id: string): Promise<void> => {
      const state = await this.queue.getJobState(id);
      if (state === 'unknown') missing.push(id);
      if (state !== 'completed' && state !== 'failed') return;
      const job = await this.queue.getJob(id);
      if (state === 'failed') throw new SolverError(`a worker failed: ${job?.failedReason}`);
      if (job?.returnvalue) this.outcomes.push([id, job.returnvalue]);
    };
    await Promise.all(ids.map(check));
    await this.enqueue(missing);
  }
}
