import type { Transport } from '@tutti-cp/parallel';
import type { Job, Queue, Worker } from 'bullmq';
import { bull } from '../redis/bull.js';
import { EngineLost, Explorer } from '../exploration/explorer.js';
import { ignore, within } from '../redis/connection.js';
import { type Ledger, QUEUE_PREFIX } from '../redis/ledger.js';
import type { Definition, Find, Outcome, Task } from '../redis/records.js';

/** Even while other jobs wait, a job is split after this many slices, so that little is ever lost. */
const MAX_SLICES = 120;
/** How often a job may be taken back from a silent worker. Machines come and go, so it is often. */
const MAX_STALLS = 20;
/** How long a job gets to hand back its work when its worker leaves, in milliseconds. */
const HANDOVER = 3000;

/** One engine at work on the jobs of one solve. */
export class Shift {
  private readonly ledger: Ledger;
  private readonly definition: Definition;
  private readonly transport: Transport;
  private readonly queue: Queue<Task, Outcome>;
  private explorer: Explorer;
  private worker: Worker<Task, Outcome> | undefined = undefined;
  private isLeaving: boolean = false;

  constructor(ledger: Ledger, definition: Definition, transport: Transport) {
    this.ledger = ledger;
    this.definition = definition;
    this.transport = transport;
    this.queue = ledger.openQueue(false);
    this.explorer = this.startExplorer();
  }

  get best(): Find | undefined {
    return this.explorer.best;
  }

  /** Extracts the model, and then takes jobs. Rejects with the reason if it cannot. */
  async start(onError: (error: Error) => void): Promise<void> {
    const { redis, terms } = this.ledger;
    await this.requireReady();
    if (this.isLeaving) return;
    const lockDuration = Math.ceil(1000 * terms.lockSeconds);
    this.worker = new bull.Worker<Task, Outcome>(
      terms.run,
      ({ data }: Job<Task, Outcome>): Promise<Outcome> => this.process(data),
      {
        connection: redis,
        prefix: QUEUE_PREFIX,
        lockDuration,
        stalledInterval: Math.ceil(lockDuration / 2),
        maxStalledCount: MAX_STALLS,
        runRetryDelay: 500,
      },
    ).on('error', onError);
  }

  adopt(find: Find): void {
    this.explorer.adopt(find);
  }

  /** Unless the solve is over, the current job first hands back what is left of it. */
  async stop(isSolveOver: boolean): Promise<void> {
    this.isLeaving = true;
    const closed = Promise.all([this.worker?.close(isSolveOver), this.queue.close()]);
    if (!isSolveOver) {
      this.explorer.surrender();
      await within(HANDOVER, closed);
    }
    this.explorer.close();
    await within(HANDOVER, closed);
  }

  private startExplorer(): Explorer {
    const { ledger, definition } = this;
    const onFind = (find: Find): void =>
      void ledger.offer(definition.objectives, find).catch(ignore);
    return new Explorer(this.transport, definition, onFind);
  }

  private async requireReady(): Promise<void> {
    if ((await this.explorer.ready) === this.ledger.terms.fingerprint) return;
    throw new Error('it extracts the model otherwise than the coordinator: compare their plugins');
  }

  private async process(task: Task): Promise<Outcome> {
    if (!Array.isArray(task)) throw new bull.UnrecoverableError('Redis has lost the data of a job');
    let slices = 0;
    let isRunning = true;
    const consider = async (): Promise<void> => {
      const isDue =
        this.isLeaving || ++slices >= MAX_SLICES || (await this.queue.getWaitingCount()) === 0;
      if (isDue && isRunning) this.explorer.surrender();
    };
    const timer = setInterval(
      (): void => void consider().catch(ignore),
      1000 * this.ledger.terms.sliceSeconds,
    );
    try {
      if (this.explorer.fault !== undefined && !this.isLeaving) await this.replaceExplorer();
      return await this.explorer.explore(task);
    } catch (error) {
      throw error instanceof EngineLost
        ? error
        : new bull.UnrecoverableError((error as Error).message);
    } finally {
      isRunning = false;
      clearInterval(timer);
    }
  }

  private replaceExplorer(): Promise<void> {
    const { best } = this;
    this.explorer = this.startExplorer();
    if (best !== undefined) this.explorer.adopt(best);
    return this.requireReady();
  }
}
