import { type IntExpr, type Model, Solution, isVariable } from '@tutti-cp/concert';
import { SolverError, type Statistics } from '@tutti-cp/solver';
import {
  type Incumbent,
  NO_STATISTICS,
  addStatistics,
  isBetter,
} from '@tutti-cp/solver/orchestration';
import type { ParallelOptions } from '../options.js';
import type { Batch } from '../messaging/protocol.js';

/** Where a worker stood at the end of a solve. */
export interface WorkerState {
  readonly id: number;
  /** The last solution that it found, if any. */
  readonly solution: Solution | undefined;
  readonly statistics: Statistics;
}

/** What the workers of one solve have found. */
export class Findings {
  /** The best solution, or when enumerating the last; and who found it. */
  solution: Solution | undefined = undefined;
  finder: number | undefined = undefined;
  count: number = 0;
  /** Whether a worker has kept a value within a range that solutions may lie beyond. */
  isOutOfRange: boolean = false;
  private readonly model: Model;
  private readonly options: ParallelOptions;
  private readonly solutions: Map<number, Solution> = new Map();
  private readonly statistics: Map<number, Statistics> = new Map();
  private readonly seen: Set<string> = new Set();
  private readonly isKeyed: boolean;
  private objectives: readonly number[] | undefined = undefined;
  private workersBound: number | undefined = undefined;

  constructor(model: Model, options: ParallelOptions) {
    this.model = model;
    this.options = options;
    this.isKeyed = projectsOnExpressions(options);
  }

  get bound(): number | undefined {
    const { workersBound: bound, objectives } = this;
    if (bound === undefined || objectives === undefined) return bound;
    return this.beats(objectives[0], bound) ? objectives[0] : bound;
  }

  get total(): Statistics {
    let total = NO_STATISTICS;
    for (const each of this.statistics.values()) total = addStatistics(total, each, 'atOnce');
    return { ...total, solutions: this.count };
  }

  /** A strategy with workers of its own may have more than the solver. */
  get workerCount(): number {
    return 1 + Math.max(-1, ...this.statistics.keys(), ...this.solutions.keys());
  }

  stateOf(id: number): WorkerState {
    return {
      id,
      solution: this.solutions.get(id),
      statistics: this.statistics.get(id) ?? NO_STATISTICS,
    };
  }

  account(worker: number, statistics: Statistics, bound: number | undefined): void {
    this.statistics.set(worker, statistics);
    if (bound === undefined) return;
    if (this.workersBound === undefined || this.beats(this.workersBound, bound)) {
      this.workersBound = bound;
    }
  }

  improve({ objectives, values }: Incumbent, worker: number): boolean {
    const solution = new Solution(this.model, values);
    this.solutions.set(worker, solution);
    if (!isBetter(this.model.objectives, objectives, this.objectives)) return false;
    this.objectives = objectives;
    this.take(solution, worker);
    return true;
  }

  /** The solutions of the batch that are new. Those that it only counts are counted at the end. */
  *admit({ solutions, count, mayRepeat }: Batch, worker: number): Generator<Solution, void> {
    const { distinctOver, solutionLimit = Infinity } = this.options;
    for (const values of solutions) {
      const solution = new Solution(this.model, values);
      if (mayRepeat || this.isKeyed) {
        const key = (distinctOver === undefined ? values : solution.values(distinctOver)).join();
        if (this.seen.size === this.seen.add(key).size) continue;
      }
      this.solutions.set(worker, solution);
      this.take(solution, worker);
      yield solution;
    }
    this.count = Math.min(this.count + count - solutions.length, solutionLimit);
  }

  /** Tests a solution against the caller's own model, rather than a worker's copy. */
  check(solution: Solution): void {
    const { check, assumptions } = this.options;
    if (check === false) return;
    const isFalse = (constraint: IntExpr): boolean => solution.value(constraint) !== 1;
    const broken = solution.violations().at(0) ?? assumptions?.find(isFalse);
    if (broken === undefined) return;
    throw new SolverError(
      `a solution was found that breaks "${broken.toString()}": the propagator of that kind is faulty`,
    );
  }

  private take(solution: Solution, worker: number): void {
    this.solution = solution;
    this.finder = worker;
    this.count++;
  }

  private beats(value: number, other: number): boolean {
    return isBetter(this.model.objectives, [value], [other]);
  }
}

/**
 * Workers can divide a tree only on variables that they all have. So for such a projection they go by
 * the variables in it, and the coordinator drops the repeats.
 */
export function projectsOnExpressions({ distinctOver }: ParallelOptions): boolean {
  return distinctOver?.some((each: IntExpr | number): boolean => !isVariable(each)) === true;
}
