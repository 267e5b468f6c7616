import { Constraint, type Kind, Model, type Solution } from '@tutti-cp/concert';
import {
  type FilterLevel,
  Goal,
  type GoalLike,
  type Plugin,
  type Registry,
  type SolveResult,
  Solver,
  SolverError,
} from '@tutti-cp/solver';
import { Algorithm } from './algorithm.js';
import type { Coordinator, Request } from './coordination/coordinator.js';
import type { WorkerState } from './coordination/findings.js';
import type { Mode } from './job/job.js';
import type {
  ConcurrentResult,
  NodeFileOptions,
  ParallelOptions,
  ParallelSolverOptions,
} from './options.js';
import { concernsWorkers, parallelPlugin, strategyOf } from './strategies/plugin.js';
import type { ParallelStrategy } from './strategies/strategy.js';
import { threads } from './transport/threads.js';
import type { Transport } from './transport/transport.js';

const MAX_WORKERS = 1024;
const MIN_NODE_MEMORY = 5_000_000;

const ownThreads: Transport = threads();

/** Solves one model with several workers. They keep it extracted for as long as it does not change. */
export class ParallelSolver extends Algorithm {
  readonly workers: number;
  readonly registry: Registry;
  private readonly options: ParallelSolverOptions;
  /** Never searches. It has the registry, and refuses bad arguments before any worker starts. */
  private readonly checker: Solver;
  private readonly levels: Map<Constraint | string, FilterLevel> = new Map();
  private levelChanges: number = 0;
  private nodeFiles: NodeFileOptions | undefined = undefined;
  private deadline: number = Infinity;
  private isTracing: boolean;
  private isSolving: boolean = false;
  private coordinator: Coordinator | undefined = undefined;

  /** Without a model, `extract` gives it one later. In place of the options, a Boolean sets the trace. */
  constructor(
    model: Model | undefined,
    workers: number,
    options: ParallelSolverOptions | boolean = {},
  ) {
    super();
    if (!Number.isInteger(workers) || workers < 1 || workers > MAX_WORKERS) {
      throw new SolverError(
        `the number of workers must be an integer from 1 to ${MAX_WORKERS}, but is ${String(workers)}`,
      );
    }
    this.workers = workers;
    this.options = typeof options === 'boolean' ? { trace: options } : options;
    this.isTracing = this.options.trace === true;
    this.checker = new Solver(new Model(), { plugins: this.plugins });
    this.registry = this.checker.registry;
    if (model !== undefined) this.extract(model);
  }

  /** Finds an optimal solution, or without an objective any solution. */
  solve(options?: ParallelOptions): Promise<SolveResult>;
  solve(goal: GoalLike, options?: ParallelOptions): Promise<SolveResult>;
  solve(
    first: GoalLike | ParallelOptions = {},
    second: ParallelOptions = {},
  ): Promise<SolveResult> {
    const isGoal =
      first instanceof Goal || first instanceof Constraint || typeof first === 'function';
    return this.solveFor(isGoal ? { ...second, goal: first } : first, 'best');
  }

  /** Counts the solutions without sending them over. The number is `statistics.solutions`. */
  count(options: ParallelOptions = {}): Promise<SolveResult> {
    return this.solveFor(options, 'count');
  }

  /** Every solution, each once and in no set order. The workers keep only a little ahead. */
  async *solutions(options: ParallelOptions = {}): AsyncGenerator<Solution, SolveResult, void> {
    const request = this.begin(options);
    const coordinator = await this.loadCoordinator();
    return (this.result = yield* coordinator.solve(request, options, 'all'));
  }

  /**
   * Has worker `i` solve with `goals[i]`. They cooperate only if there is an objective. It resolves
   * when all have finished, or unless `wait`, when the first has. That one then runs `last`.
   */
  concurrentSolve(
    goals: readonly GoalLike[],
    wait: boolean,
    last?: GoalLike,
    options: Omit<ParallelOptions, 'goal' | 'strategy'> = {},
  ): Promise<ConcurrentResult> {
    return this.exclusively(
      options,
      (coordinator: Coordinator, request: Request): Promise<ConcurrentResult> => {
        if (!Array.isArray(goals) || goals.length < this.workers) {
          const got = Array.isArray(goals) ? goals.length : 'no array';
          throw new SolverError(
            `concurrentSolve: ${this.workers} workers need as many goals, but got ${got}`,
          );
        }
        return coordinator.solveConcurrently(request, options, goals.map(Goal.of), wait, last);
      },
    );
  }

  /** The worker that found the solution of the last solve, counted from 0. */
  getSuccessfulWorkerId(): number {
    this.solutionFor('getSuccessfulWorkerId');
    return this.coordinator?.findings?.finder as number;
  }

  /** A worker's last solution and its statistics, from the last solve. */
  getWorker(id: number): WorkerState {
    this.requireUsable();
    const findings = this.coordinator?.findings;
    if (findings === undefined) throw new SolverError('getWorker: there has been no solve yet');
    const count = Math.max(this.workers, findings.workerCount);
    if (!Number.isInteger(id) || id < 0 || id >= count) {
      throw new SolverError(`getWorker: the id must be from 0 to ${count - 1}, but is ${id}`);
    }
    return findings.stateOf(id);
  }

  /** Sets a deadline this many wall-clock seconds from now, for all later solves. */
  setTimeLimit(seconds: number): this {
    this.requireUsable();
    if (!(typeof seconds === 'number' && seconds >= 0)) {
      throw new SolverError(`setTimeLimit: expected seconds, but got ${String(seconds)}`);
    }
    this.deadline = performance.now() + 1000 * seconds;
    return this;
  }

  unsetLimit(): this {
    return this.setTimeLimit(Infinity);
  }

  /** Whether what the workers do is written to `out()`. */
  setTrace(trace: boolean): this {
    this.requireUsable();
    this.isTracing = trace;
    return this;
  }

  /**
   * Keeps the open nodes within `maxSize` bytes, which is at least 5,000,000. The rest go into buffers
   * of one megabyte, which may be compressed, and may be written to files whose paths start with `prefix`.
   */
  setFileNodeOptions(
    maxSize: number,
    prefix: string,
    useCompression: boolean,
    useDisk: boolean,
  ): this {
    this.requireIdle();
    if (typeof maxSize !== 'number' || Number.isNaN(maxSize) || typeof prefix !== 'string') {
      throw new SolverError('setFileNodeOptions: expected a number of bytes and a prefix');
    }
    const bytes = Math.min(Math.max(maxSize, MIN_NODE_MEMORY), Number.MAX_SAFE_INTEGER);
    this.nodeFiles = { maxSize: bytes, prefix, useCompression, useDisk };
    return this;
  }

  /** As for `Solver`. */
  setFilterLevel(constraint: Constraint, level: FilterLevel): this {
    this.checker.setFilterLevel(constraint, level);
    return this.setLevel(constraint, level);
  }

  /** As for `Solver`. */
  setDefaultFilterLevel(kind: Kind | string, level: FilterLevel): this {
    this.checker.setDefaultFilterLevel(kind, level);
    return this.setLevel(typeof kind === 'string' ? kind : kind.name, level);
  }

  /** Stops any solve, and lets the workers go. The process can exit without it. */
  override end(): void {
    super.end();
    void this.coordinator?.end();
  }

  private get plugins(): Plugin[] {
    return [parallelPlugin, ...(this.options.plugins ?? [])];
  }

  private setLevel(key: Constraint | string, level: FilterLevel): this {
    this.requireUsable();
    if (this.levels.get(key) === level) return this;
    this.levels.set(key, level);
    this.levelChanges++;
    return this;
  }

  private solveFor(options: ParallelOptions, mode: Mode): Promise<SolveResult> {
    return this.exclusively(
      options,
      (coordinator: Coordinator, request: Request): Promise<SolveResult> =>
        coordinator.solveAtOnce(request, options, mode),
    );
  }

  private async exclusively<Result extends SolveResult>(
    options: ParallelOptions,
    run: (coordinator: Coordinator, request: Request) => Promise<Result>,
  ): Promise<Result> {
    const request = this.begin(options);
    this.isSolving = true;
    try {
      return (this.result = await run(await this.loadCoordinator(), request));
    } finally {
      this.isSolving = false;
    }
  }

  private begin(options: ParallelOptions): Request {
    this.requireIdle();
    this.checker.start(options);
    this.result = undefined;
    return {
      model: this.getModel(),
      registry: this.registry,
      plugins: this.plugins.filter(concernsWorkers),
      strategy: (): ParallelStrategy =>
        strategyOf(this.registry, options.strategy ?? this.options.strategy ?? 'auto'),
      levels: this.levels,
      levelChanges: this.levelChanges,
      nodeFiles: this.nodeFiles,
      startedAt: performance.now(),
      deadline: (): number => this.deadline,
      trace: (line: string): void => void (this.isTracing && this.out().write(`${line}\n`)),
      warn: (line: string): void => void this.warning().write(`warning: ${line}\n`),
    };
  }

  /** A program that never solves in parallel does not pay for loading it. */
  private async loadCoordinator(): Promise<Coordinator> {
    const { Coordinator } = await import('./coordination/coordinator.js');
    this.requireUsable();
    const { transport = ownThreads } = this.options;
    return (this.coordinator ??= new Coordinator(this.workers, transport));
  }

  private requireIdle(): void {
    this.requireUsable();
    if (this.isSolving) throw new SolverError('this solver is searching already');
  }
}
