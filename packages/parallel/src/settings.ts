import { type Constraint, type Kind, Model } from '@tutti-cp/concert';
import {
  type FilterLevel,
  type Plugin,
  type Registry,
  Solver,
  SolverError,
} from '@tutti-cp/solver';
import { requireOptions } from '@tutti-cp/solver/orchestration';
import { Algorithm } from './algorithm.js';
import type { Request } from './coordination/coordinator.js';
import type { NodeFileOptions, ParallelOptions, ParallelSolverOptions } from './options.js';
import { concernsWorkers, parallelPlugin, strategyOf } from './strategies/plugin.js';
import type { ParallelStrategy } from './strategies/strategy.js';

const MIN_NODE_MEMORY = 5_000_000;

/** What a `ParallelSolver` is told between solves, and hands to each. */
export abstract class Settings extends Algorithm {
  readonly registry: Registry;
  /** @internal */
  protected isSolving: boolean = false;
  private readonly plugins: readonly Plugin[];
  private readonly strategy: string;
  /** Never searches. It has the registry, and refuses bad arguments before any worker starts. */
  private readonly checker: Solver;
  /** The same for filter levels, which a solver takes only for the constraints of its own model. */
  private levelChecker: Solver | undefined = undefined;
  private readonly levels: Map<Constraint | string, FilterLevel> = new Map();
  private levelChanges: number = 0;
  private nodeFiles: NodeFileOptions | undefined = undefined;
  private deadline: number = Infinity;
  private isTracing: boolean;

  /** @internal */
  constructor(options: ParallelSolverOptions) {
    super();
    requireOptions('ParallelSolver', options, ['plugins', 'strategy', 'trace', 'transport']);
    const { plugins = [], strategy = 'auto', trace = false } = options;
    this.plugins = [parallelPlugin].concat(plugins);
    this.strategy = strategy;
    this.isTracing = trace;
    this.checker = new Solver(new Model(), { plugins: this.plugins });
    this.registry = this.checker.registry;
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
    const model = constraint?.model ?? this.checker.model;
    if (this.levelChecker?.model !== model) this.levelChecker = new Solver(model);
    this.levelChecker.setFilterLevel(constraint, level);
    return this.setLevel(constraint, level);
  }

  /** As for `Solver`. */
  setDefaultFilterLevel(kind: Kind | string, level: FilterLevel): this {
    this.checker.setDefaultFilterLevel(kind, level);
    return this.setLevel(typeof kind === 'string' ? kind : kind.name, level);
  }

  /** @internal Forgets the last result, and describes the next solve. */
  protected begin(options: ParallelOptions): Request {
    this.requireIdle();
    const { strategy = this.strategy, ...sequential } = options;
    this.checker.start(sequential);
    this.result = undefined;
    return {
      model: this.getModel(),
      registry: this.registry,
      plugins: this.plugins.filter(concernsWorkers),
      strategy: (): ParallelStrategy => strategyOf(this.registry, strategy),
      levels: this.levels,
      levelChanges: this.levelChanges,
      nodeFiles: this.nodeFiles,
      startedAt: performance.now(),
      deadline: (): number => this.deadline,
      trace: (line: string): void => void (this.isTracing && this.writeLine('out', line)),
      warn: (line: string): void => this.writeLine('warning', `warning: ${line}`),
    };
  }

  private setLevel(key: Constraint | string, level: FilterLevel): this {
    this.requireUsable();
    if (this.levels.get(key) === level) return this;
    this.levels.set(key, level);
    this.levelChanges++;
    return this;
  }

  private requireIdle(): void {
    this.requireUsable();
    if (this.isSolving) throw new SolverError('this solver is searching already');
  }
}
