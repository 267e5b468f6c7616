import type { Model, Solution } from '@tutti-cp/concert';
import { Goal, type GoalLike, type SolveResult, SolverError } from '@tutti-cp/solver';
import { refusal } from '@tutti-cp/solver/orchestration';
import type { Coordinator, Request } from './coordination/coordinator.js';
import type { WorkerState } from './coordination/findings.js';
import type { SolveMode } from './job/job.js';
import type { ConcurrentResult, ParallelOptions, ParallelSolverOptions } from './options.js';
import { Settings } from './settings.js';
import { threads } from './messaging/threads.js';
import type { Transport } from './messaging/transport.js';

const MAX_WORKERS = 1024;

const ownThreads: Transport = threads();

/** Solves one model with several workers. They keep it extracted for as long as it does not change. */
export class ParallelSolver extends Settings {
  readonly workers: number;
  private readonly transport: Transport;
  private coordinator: Coordinator | undefined = undefined;

  /** Without a model, `extract` gives it one later. In place of the options, a Boolean sets the trace. */
  constructor(model: Model | undefined, workers: number, options?: ParallelSolverOptions | boolean);
  /** In ILOG's order. Its third parameter has no stated meaning, and none here. */
  constructor(model: Model | undefined, workers: number, unused: number, trace?: boolean);
  constructor(
    model: Model | undefined,
    workers: number,
    options: ParallelSolverOptions | boolean | number = {},
    trace: boolean = false,
  ) {
    const given: ParallelSolverOptions =
      typeof options === 'number'
        ? { trace }
        : typeof options === 'boolean'
          ? { trace: options }
          : options;
    super(given);
    if (!Number.isInteger(workers) || workers < 1 || workers > MAX_WORKERS) {
      throw refusal('the number of workers', `an integer from 1 to ${MAX_WORKERS}`, workers);
    }
    this.workers = workers;
    this.transport = given.transport ?? ownThreads;
    if (model !== undefined) this.extract(model);
  }

  /** Finds an optimal solution, or without an objective any solution. */
  solve(options?: ParallelOptions): Promise<SolveResult>;
  /** The same as `solve({ ...options, goal })`. */
  solve(goal: GoalLike, options?: ParallelOptions): Promise<SolveResult>;
  solve(
    first: GoalLike | ParallelOptions = {},
    second: ParallelOptions = {},
  ): Promise<SolveResult> {
    return this.solveFor(Goal.isLike(first) ? { ...second, goal: first } : first, 'best');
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
      throw refusal('getWorker: the id', `from 0 to ${count - 1}`, id);
    }
    return findings.stateOf(id);
  }

  /** Stops any solve, and lets the workers go. The process can exit without it. */
  override end(): void {
    super.end();
    void this.coordinator?.end();
  }

  private solveFor(options: ParallelOptions, mode: SolveMode): Promise<SolveResult> {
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

  /** A program that never solves in parallel does not pay for loading it. */
  private async loadCoordinator(): Promise<Coordinator> {
    const { Coordinator } = await import('./coordination/coordinator.js');
    this.requireUsable();
    return (this.coordinator ??= new Coordinator(this.workers, this.transport));
  }
}
