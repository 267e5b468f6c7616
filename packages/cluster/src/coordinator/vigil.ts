import type { ParallelSolve } from '@tutti-cp/parallel';
import { SolverError } from '@tutti-cp/solver';
import type { Redis } from 'ioredis';
import type { Ledger } from '../redis/ledger.js';

/** In seconds: between looks; before a first warning, and between warnings; before giving up on Redis. */
const TICK = 0.5;
const GRACE = 2;
const REMINDER = 30;
const MAX_OUTAGE = 120;
/** How long Redis, and the workers that have joined, may be silent without a warning. */
const SILENCE = { redis: 5, workers: 10 } as const;
/** The answers of a server that is about to be back. */
const PASSING = /^(LOADING|BUSY|MASTERDOWN|TRYAGAIN)/;

/** Shows that the solve is attended, and speaks up when it stands still: for want of Redis, or of workers. */
export class Vigil {
  /** Set once the solve is in Redis. */
  ledger: Ledger | undefined = undefined;
  private readonly solve: ParallelSolve;
  private readonly redis: Redis;
  private readonly address: string;
  private readonly fail: (error: Error) => void;
  private readonly timer: NodeJS.Timeout;
  private isAsking: boolean = false;
  private hasWarned: boolean = false;
  private ticksAway: number = 0;
  private ticksAlone: number = 0;
  private ticksStill: number = 0;
  private pulse: number = 0;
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

  /** A frozen server keeps its sockets open, so only an answer counts. */
  private look(): void {
    if (!this.isAsking) void this.ask();
    const seconds = TICK * this.ticksAway++;
    const isGone = this.redis.status !== 'ready';
    if (!isGone && seconds < SILENCE.redis) return;
    const absence = `Redis at ${this.address} ${isGone ? 'has gone away' : 'does not answer'}`;
    if (seconds >= MAX_OUTAGE) this.fail(new SolverError(`${absence}, and has not come back`));
    else if (!this.hasWarned || seconds % REMINDER === 0)
      this.solve.warn(`${absence}; waiting for it`);
    this.hasWarned = true;
  }

  private async ask(): Promise<void> {
    this.isAsking = true;
    try {
      await (this.ledger === undefined ? this.redis.ping() : this.lookForWorkers(this.ledger));
      [this.ticksAway, this.hasWarned] = [0, false];
    } catch (error) {
      const { name, message } = error as Error;
      if (name === 'ReplyError' && !PASSING.test(message)) this.fail(error as Error);
    }
    this.isAsking = false;
  }

  private async lookForWorkers(ledger: Ledger): Promise<void> {
    const { pulse, refusal } = await ledger.attend();
    const isAlone = (await ledger.audience()) <= 1;
    if (this.ledger === undefined) return;
    const isNew = refusal !== this.refusal;
    this.ticksAlone = isAlone && !isNew ? this.ticksAlone + 1 : 0;
    this.ticksStill = isAlone || pulse !== this.pulse ? 0 : this.ticksStill + 1;
    [this.refusal, this.pulse] = [refusal, pulse];
    if (isNew && (!isAlone || pulse > 0)) this.solve.warn(`a worker refuses the solve: ${refusal}`);
    if ((TICK * this.ticksStill) % REMINDER === SILENCE.workers)
      this.solve.warn(
        `the workers at ${this.address} are connected, but ${pulse > 0 ? 'none answers' : 'none is ready yet'}; waiting for them`,
      );
    if ((TICK * this.ticksAlone) % REMINDER !== GRACE) return;
    // Once a worker has taken part, it may come back, whatever another has said.
    if (refusal !== undefined && pulse === 0)
      return this.fail(new SolverError(`the workers refuse the solve: ${refusal}`));
    this.solve.warn(
      `no worker ${pulse > 0 ? 'is left' : 'has joined'} at ${this.address}; start one with "tutti worker URL"`,
    );
  }
}
