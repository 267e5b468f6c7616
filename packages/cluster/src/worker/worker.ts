import { type Transport, threads } from '@tutti-cp/parallel';
import { type Plugin, SolverError } from '@tutti-cp/solver';
import { refusal, requireOptions } from '@tutti-cp/solver/orchestration';
import type { Redis } from 'ioredis';
import { addressOf, advised, connect, ignore } from '../redis/connection.js';
import { SOLVES, forget, ledgerOf } from '../redis/ledger.js';
import type { Find } from '../redis/records.js';
import { Engagement, type Equipment } from './engagement.js';

/** The options of `startWorker`. */
export interface ClusterWorkerOptions {
  /** The only plugins that it will run. It refuses a solve that has any other. */
  readonly plugins?: readonly Plugin[];
  /** The engines that it runs for each solve. The default is 1. */
  readonly workers?: number;
  /** Where they run. The default is `threads()`. */
  readonly transport?: Transport;
  /** Takes a line when it joins, refuses or leaves a solve, and when Redis goes or comes back. */
  log?(line: string): void;
}

/** A worker that `startWorker` has started. */
export interface ClusterWorker {
  /** Hands back what is left of its jobs, and disconnects. */
  close(): Promise<void>;
}

/** The solves that a worker takes part in at once. Others wait their turn. */
const MAX_SOLVES = 4;
/** The milliseconds between looks at Redis, for what no message has told. */
const POLL_INTERVAL = 1000;
/** The looks that may go unanswered before Redis counts as frozen. */
const MAX_UNANSWERED = 5;
/** A solve whose coordinator has been silent for this many seconds is left, until one reattaches. */
const MAX_UNATTENDED = 10;

/** Works on the solves in the Redis server at `url`, present and future, until it is closed. */
export async function startWorker(
  url: string,
  options: ClusterWorkerOptions = {},
): Promise<ClusterWorker> {
  requireOptions('startWorker', options, ['plugins', 'workers', 'transport', 'log']);
  const { plugins = [], workers = 1, transport = threads(), log = ignore } = options;
  if (!Number.isInteger(workers) || workers < 1) {
    throw refusal('workers', 'a positive integer', workers);
  }
  const redis = await connect(url);
  const subscriber = redis.duplicate().on('error', ignore);
  try {
    await subscriber.subscribe(SOLVES);
  } catch (error) {
    for (const each of [redis, subscriber]) each.disconnect();
    throw new SolverError(
      `cannot use Redis at ${addressOf(url)}: ${advised((error as Error).message)}`,
    );
  }
  log(`waiting for solves at ${addressOf(url)}`);
  return new Agent(redis, { plugins, threads: workers, transport, subscriber, log });
}

/** Follows the set of solves. */
class Agent implements ClusterWorker {
  private readonly redis: Redis;
  private readonly equipment: Equipment;
  private readonly engagements: Set<Engagement> = new Set();
  private readonly timer: NodeJS.Timeout;
  private looking: Promise<void> = Promise.resolve();
  private isLookDue: boolean = false;
  private trouble: string | undefined = undefined;
  private complaint: string | undefined = undefined;
  private unanswered: number = 0;
  private isClosed: boolean = false;

  constructor(redis: Redis, equipment: Omit<Equipment, 'complain'>) {
    const { subscriber } = equipment;
    this.redis = redis;
    this.equipment = { ...equipment, complain: (error: Error): void => this.complain(error) };
    redis.on('reconnecting', (): void => this.tell('Redis has gone away; waiting for it'));
    subscriber.on('message', (channel: string, text: string): void => this.hear(channel, text));
    this.timer = setInterval((): void => {
      if (++this.unanswered > MAX_UNANSWERED && redis.status === 'ready')
        this.tell('Redis does not answer; waiting for it');
      this.lookSoon();
    }, POLL_INTERVAL);
    this.lookSoon();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.timer);
    await Promise.all(
      [...this.engagements].map((each: Engagement): Promise<void> => each.leave(false)),
    );
    this.equipment.subscriber.disconnect();
    this.redis.disconnect();
  }

  private hear(channel: string, text: string): void {
    if (channel === SOLVES) return this.lookSoon();
    for (const engagement of this.engagements) {
      if (engagement.ledger.channel === channel) engagement.adopt(JSON.parse(text) as Find);
    }
  }

  private lookSoon(): void {
    if (this.isLookDue) return;
    this.isLookDue = true;
    this.looking = this.looking
      .then((): Promise<void> => this.look())
      .then(
        (): void => this.tell(undefined),
        (error: Error): void => this.tell(`cannot read the solves: ${advised(error.message)}`),
      )
      .then((): void => void (this.unanswered = 0));
  }

  private async look(): Promise<void> {
    const { redis, engagements } = this;
    this.isLookDue = false;
    for (const engagement of engagements) {
      const seconds = await engagement.ledger.unattendedSeconds();
      if (seconds !== undefined && seconds <= MAX_UNATTENDED)
        await engagement.report().catch(this.equipment.complain);
      else
        await engagement
          .leave(seconds === undefined)
          .finally((): boolean => engagements.delete(engagement));
    }
    for (const id of await redis.smembers(SOLVES)) {
      const ledger = await ledgerOf(redis, id);
      const seconds = await ledger?.unattendedSeconds();
      const known = [...engagements];
      if (ledger === undefined || seconds === undefined) {
        await forget(redis, id);
      } else if (seconds > ledger.terms.expirySeconds) {
        await ledger.remove();
        await ledger.sweep();
        this.equipment.log(`the solve "${id}" has expired`);
      } else if (seconds <= MAX_UNATTENDED && !this.isClosed && hasRoomFor(id, known)) {
        const engagement = new Engagement(ledger, this.equipment);
        engagements.add(engagement);
        engagement.join().catch(ignore);
      }
    }
  }

  /** Logs what Redis has refused, unless that was the last such thing too. Outages are told elsewhere. */
  private complain({ name, message }: Error): void {
    if (name !== 'ReplyError' || message === this.complaint || this.isClosed) return;
    this.complaint = message;
    this.equipment.log(`Redis answers: ${advised(message)}`);
  }

  /** Logs a trouble once, and its end. */
  private tell(trouble: string | undefined): void {
    if (trouble === this.trouble || this.isClosed) return;
    this.trouble = trouble;
    this.equipment.log(trouble ?? 'Redis is back');
  }
}

function hasRoomFor(id: string, engagements: readonly Engagement[]): boolean {
  const isNew = engagements.every(({ ledger }: Engagement): boolean => ledger.id !== id);
  return (
    isNew &&
    engagements.filter(({ isRefused }: Engagement): boolean => !isRefused).length < MAX_SOLVES
  );
}
