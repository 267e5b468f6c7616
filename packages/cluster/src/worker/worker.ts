import { type Transport, threads } from '@tutti-cp/parallel';
import type { Plugin } from '@tutti-cp/solver';
import { refusal, requireOptions } from '@tutti-cp/solver/orchestration';
import type { Redis } from 'ioredis';
import { addressOf, connect, ignore } from '../redis/connection.js';
import { Ledger, SOLVES, fieldOf } from '../redis/ledger.js';
import type { Find, Terms } from '../redis/records.js';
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
  const subscriber = redis.duplicate({ lazyConnect: false }).on('error', ignore);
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
  private isClosed: boolean = false;

  constructor(redis: Redis, equipment: Equipment) {
    const { subscriber } = equipment;
    this.redis = redis;
    this.equipment = equipment;
    redis.on('reconnecting', (): void => this.tell('Redis has gone away; waiting for it'));
    subscriber.on('message', (channel: string, text: string): void => this.hear(channel, text));
    subscriber.subscribe(SOLVES).then((): void => this.lookSoon(), ignore);
    this.timer = setInterval((): void => this.lookSoon(), POLL_INTERVAL);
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
        (error: Error): void => this.tell(`cannot read the solves: ${error.message}`),
      );
  }

  private async look(): Promise<void> {
    const { redis, engagements } = this;
    this.isLookDue = false;
    for (const engagement of engagements) {
      if (await engagement.ledger.exists()) await engagement.compareBest();
      else await engagement.leave(true).finally((): boolean => engagements.delete(engagement));
    }
    for (const id of await redis.smembers(SOLVES)) {
      const known = [...engagements];
      if (known.some(({ ledger }: Engagement): boolean => ledger.id === id)) continue;
      if (known.filter((each: Engagement): boolean => !each.isRefused).length >= MAX_SOLVES) return;
      const terms = await fieldOf<Terms>(redis, id, 'terms');
      if (terms === undefined || this.isClosed) continue;
      const engagement = new Engagement(new Ledger(redis, id, terms), this.equipment);
      engagements.add(engagement);
      engagement.join().catch(ignore);
    }
  }

  /** Logs a trouble once, and its end. */
  private tell(trouble: string | undefined): void {
    if (trouble === this.trouble || this.isClosed) return;
    this.trouble = trouble;
    this.equipment.log(trouble ?? 'Redis is back');
  }
}
