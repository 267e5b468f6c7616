import type { ParallelSolve } from '@tutti-cp/parallel';
import { SolverError } from '@tutti-cp/solver';
import type { Redis } from 'ioredis';
import { ignore } from '../redis/connection.js';
import { type Ledger, fieldOf } from '../redis/ledger.js';

/** In seconds: between looks; before a first warning, and between warnings; before giving up on Redis. */
const TICK = 0.5;
const GRACE = 2;
const REMINDER = 30;
const MAX_OUTAGE = 120;

/** Speaks up when a solve stands still: for want of Redis, or of workers. */
export class Vigil {
  /** Set once the solve is in Redis. */
  ledger: Ledger | undefined = undefined;
  private readonly solve: ParallelSolve;
  private readonly redis: Redis;
  private readonly address: string;
  private readonly fail: (error: Error) => void;
  private readonly timer: NodeJS.Timeout;
  private ticksAway: number = 0;
  private ticksAlone: number = 0;
  private refusal: string | undefined = undefined;

  constructor(solve: ParallelSolve, redis: Redis, address: string, fail: (error: Error) => void) {
    this.solve = solve;
    this.redis = redis;
    this.address = address;
    this.fail = fail;
    this.timer = setInterval((): void => this.look(), 1000 * TICK);
  }

  close(): void {
    clearInterval(this.timer);
    this.ledger = undefined;
  }

  private look(): void {
    if (this.redis.status === 'ready') {
      this.ticksAway = 0;
      if (this.ledger !== undefined) this.lookForWorkers(this.ledger).catch(ignore);
      return;
    }
    const seconds = TICK * this.ticksAway++;
    const absence = `Redis at ${this.address} has gone away`;
    if (seconds >= MAX_OUTAGE) this.fail(new SolverError(`${absence}, and has not come back`));
    else if (seconds % REMINDER === 0) this.solve.warn(`${absence}; waiting for it`);
  }

  private async lookForWorkers(ledger: Ledger): Promise<void> {
    const refusal = await fieldOf<string>(this.redis, ledger.id, 'refusal');
    const isAlone = (await ledger.audience()) <= 1;
    if (this.ledger === undefined) return;
    const isNew = refusal !== this.refusal;
    this.refusal = refusal;
    this.ticksAlone = isAlone && !isNew ? this.ticksAlone + 1 : 0;
    if (isNew && !isAlone) this.solve.warn(`a worker refuses the solve: ${refusal}`);
    if ((TICK * this.ticksAlone) % REMINDER !== GRACE) return;
    if (refusal !== undefined) {
      return this.fail(new SolverError(`the workers refuse the solve: ${refusal}`));
    }
    this.solve.warn(`no worker has joined at ${this.address}; start one with "tutti worker URL"`);
  }
}
