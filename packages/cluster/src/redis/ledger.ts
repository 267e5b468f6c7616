import type { Objective } from '@tutti-cp/concert';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { bull } from './bull.js';
import { ignore } from './connection.js';
import type { Find, Outcome, Task, Terms } from './records.js';

/** The set of the ids of the solves under way; and the channel on which a change to it is told. */
export const SOLVES = 'tutti:solves';
export const QUEUE_PREFIX = 'tutti:queue';

/** Completions that a coordinator may lag behind by. It looks up any that it misses. */
const MAX_EVENTS = 1000;

const CREATE = `
  if redis.call('EXISTS', KEYS[1]) == 1 then return 0 end
  redis.call('HSET', KEYS[1], 'run', ARGV[2], 'terms', ARGV[3], 'definition', ARGV[4], 'opening', ARGV[5])
  if ARGV[6] ~= '' then redis.call('HSET', KEYS[1], 'costs', ARGV[6], 'best', ARGV[7]) end
  redis.call('HSET', KEYS[1], 'attended', redis.call('TIME')[1])
  redis.call('SADD', KEYS[2], ARGV[1])
  redis.call('PUBLISH', KEYS[2], ARGV[1])
  return 1`;

/** Begins the scripts that must not bring back a solve that has been removed. */
const IF_LIVE = `if redis.call('HGET', KEYS[1], 'run') ~= ARGV[1] then return 0 end`;

const OFFER = `${IF_LIVE}
  local held = redis.call('HGET', KEYS[1], 'costs')
  if held then
    local old, new, i = cjson.decode(held), cjson.decode(ARGV[2]), 1
    while i <= #new and new[i] == old[i] do i = i + 1 end
    if i > #new or new[i] > old[i] then return 0 end
  end
  redis.call('HSET', KEYS[1], 'costs', ARGV[2], 'best', ARGV[3])
  redis.call('PUBLISH', ARGV[4], ARGV[3])
  return 1`;

const REFUSE = `${IF_LIVE} return redis.call('HSET', KEYS[1], 'refusal', ARGV[2])`;

const ATTEND = `${IF_LIVE}
  redis.call('HSET', KEYS[1], 'attended', redis.call('TIME')[1])
  return redis.call('HMGET', KEYS[1], 'pulse', 'refusal')`;

const BEAT = `${IF_LIVE} return redis.call('HINCRBY', KEYS[1], 'pulse', 1)`;

/** Drops an id whose hash has been evicted. */
const FORGET = `if redis.call('EXISTS', KEYS[1]) == 0 then redis.call('SREM', KEYS[2], ARGV[1]) end`;

/** Its first write frees memory, so it runs even on a server that is full. */
const REMOVE = `${IF_LIVE}
  redis.call('DEL', KEYS[1])
  redis.call('SREM', KEYS[2], ARGV[2])
  return redis.call('PUBLISH', KEYS[2], ARGV[2])`;

type Senses = readonly Pick<Objective, 'sense'>[];

/** Reads one field of a solve's hash. */
export async function fieldOf<Value>(
  redis: Redis,
  id: string,
  field: 'terms' | 'definition' | 'opening' | 'best',
): Promise<Value | undefined> {
  const text = await redis.hget(keyOf(id), field);
  return text === null ? undefined : (JSON.parse(text) as Value);
}

export async function forget(redis: Redis, id: string): Promise<void> {
  await redis.eval(FORGET, 2, keyOf(id), SOLVES, id);
}

/** What Redis holds of one solve: a hash, a queue, and a channel for better solutions. */
export class Ledger {
  readonly redis: Redis;
  readonly id: string;
  readonly terms: Terms;
  readonly channel: string;

  constructor(redis: Redis, id: string, terms: Terms) {
    this.redis = redis;
    this.id = id;
    this.terms = terms;
    this.channel = `tutti:best:${terms.run}`;
  }

  /** Writes the solve in one step, unless its id is taken. */
  async create(
    definition: string,
    opening: readonly Outcome[],
    senses: Senses,
    best?: Find,
  ): Promise<boolean> {
    const { id, terms } = this;
    const fields = [terms.run, JSON.stringify(terms), definition, JSON.stringify(opening)];
    const found = best === undefined ? ['', ''] : [costsOf(senses, best), JSON.stringify(best)];
    return (await this.redis.eval(CREATE, 2, keyOf(id), SOLVES, id, ...fields, ...found)) === 1;
  }

  async exists(): Promise<boolean> {
    return (await this.redis.hget(keyOf(this.id), 'run')) === this.terms.run;
  }

  /** For the coordinator. `pulse` grows while a worker takes part, and `refusal` is the last reason that one gave not to. */
  async attend(): Promise<{ pulse: number; refusal: string | undefined }> {
    const reply = await this.redis.eval(ATTEND, 1, keyOf(this.id), this.terms.run);
    const [pulse, refusal] = Array.isArray(reply) ? (reply as (string | null)[]) : [];
    return {
      pulse: Number(pulse ?? 0),
      refusal: refusal ? (JSON.parse(refusal) as string) : undefined,
    };
  }

  /** For a worker that takes part. */
  async beat(): Promise<void> {
    await this.redis.eval(BEAT, 1, keyOf(this.id), this.terms.run);
  }

  /** By the server's clock; nothing if the solve is over. */
  async unattendedSeconds(): Promise<number | undefined> {
    const [[run, attended], [now]] = await Promise.all([
      this.redis.hmget(keyOf(this.id), 'run', 'attended'),
      this.redis.time(),
    ]);
    return run === this.terms.run ? Number(now) - Number(attended ?? now) : undefined;
  }

  /** Stores the solution and tells everyone, if it is the best. */
  async offer(senses: Senses, find: Find): Promise<void> {
    const values = [costsOf(senses, find), JSON.stringify(find), this.channel];
    await this.redis.eval(OFFER, 1, keyOf(this.id), this.terms.run, ...values);
  }

  /**
   * Offers the caller's best solution if Redis has lost it, and returns Redis's if that is another.
   * Messages are not kept for those who are cut off, so all do this from time to time.
   */
  async compare(senses: Senses, own: Find | undefined): Promise<Find | undefined> {
    const [run, costs] = await this.redis.hmget(keyOf(this.id), 'run', 'costs');
    if (run !== this.terms.run || costs === (own ? costsOf(senses, own) : null)) return undefined;
    if (own !== undefined) await this.offer(senses, own);
    return fieldOf<Find>(this.redis, this.id, 'best');
  }

  async refuse(reason: string): Promise<void> {
    await this.redis.eval(REFUSE, 1, keyOf(this.id), this.terms.run, JSON.stringify(reason));
  }

  /** The number of processes that listen to this solve, the caller included. */
  async audience(): Promise<number> {
    return Number((await this.redis.pubsub('NUMSUB', this.channel))[1]);
  }

  /** Ends the solve for the workers. Its queue is still there. */
  async remove(): Promise<void> {
    await this.redis.eval(REMOVE, 2, keyOf(this.id), SOLVES, this.terms.run, this.id);
  }

  /** Removes its queue. BullMQ's own way begins with a write, which a full server refuses. */
  async sweep(): Promise<void> {
    const match = `${QUEUE_PREFIX}:${this.terms.run}:*`;
    for await (const keys of this.redis.scanStream({ match, count: 1000 }) as AsyncIterable<
      string[]
    >)
      if (keys.length > 0) await this.redis.unlink(keys);
  }

  openQueue(isOwner: boolean): Queue<Task, Outcome> {
    return new bull.Queue<Task, Outcome>(this.terms.run, {
      connection: this.redis,
      prefix: QUEUE_PREFIX,
      skipMetasUpdate: !isOwner,
      streams: { events: { maxLen: MAX_EVENTS } },
    }).on('error', ignore);
  }
}

function keyOf(id: string): string {
  return `tutti:solve:${id}`;
}

function costsOf(senses: Senses, { incumbent }: Find): string {
  const costOf = (value: number, i: number): number =>
    senses[i].sense === 'minimize' ? value : -value;
  return JSON.stringify(incumbent.objectives.map(costOf));
}

export async function ledgerOf(redis: Redis, id: string): Promise<Ledger | undefined> {
  const terms = await fieldOf<Terms>(redis, id, 'terms');
  return terms && new Ledger(redis, id, terms);
}
