import type { Model, Solution } from '@tutti-cp/concert';
import {
  type Progress,
  type Registry,
  type SolveResult,
  SolverError,
  type Statistics,
  type StopCause,
} from '@tutti-cp/solver';
import { type Incumbent, isWithinGap, pairsOf } from '@tutti-cp/solver/orchestration';
import type { Job, SolveMode, Problem } from '../job/job.js';
import type { ParallelOptions } from '../options.js';
import type { Ending, ParallelSolve, Role } from '../strategies/strategy.js';
import type { Batch } from '../messaging/protocol.js';
import type { Transport } from '../messaging/transport.js';
import type { Crew } from './crew.js';
import { Findings } from './findings.js';
import { keepAlive } from './keep-alive.js';
import { resultOf } from './result.js';
import type { Shipment } from './shipment.js';

/** The milliseconds between looks at the limits. The same timer keeps the process alive. */
const WATCH_INTERVAL = 10;

/** What a solver lends to a solve. */
export interface Setting {
  readonly model: Model;
  readonly registry: Registry;
  readonly workers: number;
  readonly transport: Transport;
  readonly shipment: Shipment;
  readonly crew: Crew;
  /** On the scale of `performance.now`. */
  readonly startedAt: number;
  deadline(): number;
  trace(line: string): void;
  warn(line: string): void;
}

interface Delivery {
  readonly batch: Batch;
  readonly worker: number;
  done(): void;
}

/** One call of a `ParallelSolver`: its limits, what has been found, and the way back to the caller. */
export class Solve implements ParallelSolve {
  readonly model: Model;
  readonly registry: Registry;
  readonly workers: number;
  readonly transport: Transport;
  readonly options: ParallelOptions;
  readonly mode: SolveMode;
  readonly findings: Findings;
  /** Resolves when the strategy has ended, in whatever way. */
  ended: Promise<void> = Promise.resolve();
  private readonly setting: Setting;
  private readonly controller: AbortController = new AbortController();
  private readonly deliveries: Delivery[] = [];
  private stoppedBy: StopCause | undefined = undefined;
  private wake: () => void = (): void => {};

  constructor(setting: Setting, options: ParallelOptions, mode: SolveMode) {
    this.model = setting.model;
    this.registry = setting.registry;
    this.workers = setting.workers;
    this.transport = setting.transport;
    this.setting = setting;
    // A hint may be an iterator, and is needed for each worker.
    this.options = { ...options, hint: options.hint && pairsOf(options.hint) };
    this.mode = mode;
    this.findings = new Findings(setting.model, options);
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Runs the strategy, and yields the solutions of an enumeration as the caller asks for them. */
  async *run(
    strategy: (solve: Solve) => Promise<Ending>,
  ): AsyncGenerator<Solution, SolveResult, void> {
    const watch = setInterval((): void => this.checkLimits(), WATCH_INTERVAL);
    let isRunning = true;
    const start = async (): Promise<Ending> => (this.signal.aborted ? 'abort' : strategy(this));
    this.checkLimits();
    const outcome = start();
    const settle = (): void => {
      isRunning = false;
      clearInterval(watch);
      this.wake();
    };
    this.ended = outcome.then(settle, settle);
    try {
      while (!this.signal.aborted && (isRunning || this.deliveries.length > 0)) {
        const delivery = this.deliveries.shift();
        if (delivery === undefined) {
          keepAlive(watch, true);
          await new Promise((wake: (value: void) => void): void => void (this.wake = wake));
        } else {
          // A caller that never asks for the next solution must not leave the process hanging.
          keepAlive(watch, false);
          yield* this.hand(delivery);
        }
      }
    } finally {
      keepAlive(watch, true);
      this.controller.abort();
      await this.ended;
    }
    return this.conclude(await outcome);
  }

  stop(cause: StopCause): void {
    if (this.signal.aborted) return;
    this.stoppedBy = cause;
    this.controller.abort();
    this.wake();
  }

  runTeam(roles: readonly Role[]): Promise<Ending> {
    return this.setting.crew.run(this, roles, 'tree');
  }

  problem(): Problem {
    return this.setting.shipment.problem;
  }

  job(role: Role): Job {
    return this.setting.shipment.job(this.mode, this.options, role);
  }

  improve(incumbent: Incumbent, worker: number): boolean {
    this.requireUnchanged();
    if (this.signal.aborted || !this.findings.improve(incumbent, worker)) return false;
    const solution = this.findings.solution as Solution;
    const values = incumbent.objectives.map((value: number): string => ` ${value}`).join('');
    this.trace(`worker ${worker} has found a solution${values && ` of${values}`}`);
    if (this.options.onSolution !== undefined) this.findings.check(solution);
    this.announce(solution);
    if (this.model.objectives.length > 0) this.checkLimits();
    return true;
  }

  deliver(batch: Batch, worker: number): Promise<void> {
    return new Promise((done: () => void): void => {
      this.deliveries.push({ batch, worker, done });
      this.wake();
    });
  }

  account(
    worker: number,
    statistics: Statistics,
    bound?: number,
    isOutOfRange: boolean = false,
  ): void {
    const { failureLimit } = this.options;
    this.findings.account(worker, statistics, bound);
    this.findings.isOutOfRange ||= isOutOfRange;
    this.options.onProgress?.(this.progress);
    if (failureLimit === undefined) return;
    if (this.findings.total.failures >= Math.max(1, failureLimit)) this.stop('failures');
  }

  trace(line: string): void {
    this.setting.trace(`${this.seconds.toFixed(3)} s: ${line}`);
  }

  warn(line: string): void {
    this.setting.warn(line);
  }

  private get seconds(): number {
    return (performance.now() - this.setting.startedAt) / 1000;
  }

  private get progress(): Progress {
    return { bound: this.findings.bound, seconds: this.seconds };
  }

  private get isCloseEnough(): boolean {
    const { solution, bound } = this.findings;
    const optimises = this.mode === 'best' && bound !== undefined;
    return optimises && isWithinGap(this.options, solution?.objective, bound);
  }

  private *hand({ batch, worker, done }: Delivery): Generator<Solution, void> {
    this.requireUnchanged();
    for (const solution of this.findings.admit(batch, worker)) {
      this.announce(solution);
      if (this.mode === 'all') yield solution;
      this.checkLimits();
      if (this.signal.aborted) return;
      this.requireUnchanged();
    }
    this.checkLimits();
    done();
  }

  private announce(solution: Solution): void {
    this.options.onSolution?.(solution, this.progress);
  }

  private checkLimits(): void {
    const { signal, solutionLimit = Infinity, timeLimitSeconds = Infinity } = this.options;
    const { count } = this.findings;
    const isSatisfied = count > 0 && this.mode === 'best' && this.model.objectives.length === 0;
    const isLate = this.seconds >= timeLimitSeconds || performance.now() >= this.setting.deadline();
    if (signal?.aborted) this.stop('abort');
    else if (count >= solutionLimit && !isSatisfied) this.stop('solutions');
    else if (this.isCloseEnough) this.stop('target');
    else if (isLate) this.stop('time');
  }

  private conclude(ending: Ending): SolveResult {
    const { findings } = this;
    this.requireUnchanged();
    if (findings.solution !== undefined) findings.check(findings.solution);
    // A proof stands even if a limit passed while the workers were being stopped; but an enumeration
    // is not over until its caller has had every solution.
    const isProven =
      ending === 'exhausted' && this.mode === 'best' && this.stoppedBy !== 'solutions';
    return resultOf(this, findings, isProven ? ending : (this.stoppedBy ?? ending), this.seconds);
  }

  private requireUnchanged(): void {
    if (this.model.revision === this.setting.shipment.revision) return;
    throw new SolverError('the model changed during the search');
  }
}
