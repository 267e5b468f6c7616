/** The solves that a Redis server holds. */
import { SolverError } from '@tutti-cp/solver';
import type { Redis } from 'ioredis';
import { addressOf, advised, connect, within } from './connection.js';
import { SOLVES, fieldOf, ledgerOf } from './ledger.js';
import type { Find } from './records.js';

/** In milliseconds. */
const TIMEOUT = 20_000;

/** A solve in Redis. */
export interface ClusterSolve {
  readonly id: string;
  /** Since its coordinator was last heard of. */
  readonly unattendedSeconds: number;
  /** The first objective of the best solution so far. */
  readonly objective?: number | undefined;
}

/** The solves in the Redis server at `url`, by their ids. */
export function listSolves(url: string): Promise<ClusterSolve[]> {
  return session(url, async (redis: Redis): Promise<ClusterSolve[]> => {
    const solves: ClusterSolve[] = [];
    for (const id of (await redis.smembers(SOLVES)).sort()) {
      const unattendedSeconds = await (await ledgerOf(redis, id))?.unattendedSeconds();
      const best = await fieldOf<Find>(redis, id, 'best');
      if (unattendedSeconds !== undefined)
        solves.push({ id, unattendedSeconds, objective: best?.incumbent.objectives[0] });
    }
    return solves;
  });
}

/** Removes a solve from Redis. Its workers leave it, and its coordinator, if it has one, gets an error. */
export function cancelSolve(url: string, id: string): Promise<void> {
  return session(url, async (redis: Redis): Promise<void> => {
    const ledger = await ledgerOf(redis, id);
    if (ledger === undefined)
      throw new SolverError(`Redis at ${addressOf(url)} has no solve "${id}"`);
    await ledger.remove();
    await ledger.sweep();
  });
}

async function session<Result>(
  url: string,
  use: (redis: Redis) => Promise<Result>,
): Promise<Result> {
  const redis = await connect(url);
  const work = use(redis).catch((error: Error): never => {
    throw error.name === 'ReplyError'
      ? new SolverError(`Redis at ${addressOf(url)} answers: ${advised(error.message)}`)
      : error;
  });
  try {
    if (await within(TIMEOUT, Promise.allSettled([work]))) return await work;
    throw new SolverError(`Redis at ${addressOf(url)} does not answer`);
  } finally {
    redis.disconnect();
  }
}
