import { randomUUID } from 'node:crypto';
import { type Ending, type ParallelSolve, parallelStrategies } from '@tutti-cp/parallel';
import { type Plugin, SolverError } from '@tutti-cp/solver';
import { refusal, requireOptions } from '@tutti-cp/solver/orchestration';
import { addressOf } from '../redis/connection.js';
import { Session } from './session.js';

/** The options of `cluster`. */
export interface ClusterOptions {
  /** Names the solve. If Redis has one of that name already, the coordinator reattaches to it. */
  readonly id?: string;
  /** How long a job runs before it is split for the sake of idle workers. The default is 0.25. */
  readonly sliceSeconds?: number;
  /** How long a worker may be silent before its job goes to another. The default is 10. */
  readonly lockSeconds?: number;
  /** How long the solve stays in Redis without a coordinator. The default is a day. */
  readonly expirySeconds?: number;
}

/** The longest that a timer can wait. */
const MAX_SECONDS = 2_000_000;

/** The plugin that has the strategy `cluster`, on the Redis server at `url`. */
export function cluster(url: string, options: ClusterOptions = {}): Plugin {
  requireOptions('cluster', options, ['id', 'sliceSeconds', 'lockSeconds', 'expirySeconds']);
  const { id, sliceSeconds = 0.25, lockSeconds = 10, expirySeconds = 86_400 } = options;
  const timing = { sliceSeconds, lockSeconds, expirySeconds };
  addressOf(url);
  if (id !== undefined && !(typeof id === 'string' && /^[\w.-]{1,100}$/.test(id))) {
    throw new SolverError(
      'the id of a solve has 1 to 100 letters, digits, dots, dashes and underscores',
    );
  }
  for (const [name, seconds] of Object.entries(timing)) {
    if (!(typeof seconds === 'number' && seconds > 0 && seconds <= MAX_SECONDS)) {
      throw refusal(name, 'a positive number of seconds', seconds);
    }
  }
  const run = (solve: ParallelSolve): Promise<Ending> =>
    new Session(solve, url, id ?? randomUUID(), timing).run();
  return {
    name: '@tutti-cp/cluster',
    apiVersion: 1,
    extensions: [parallelStrategies.of({ name: 'cluster', run })],
  };
}
