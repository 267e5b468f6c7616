import { requireNumber } from '../arguments.js';
import type { Progress, SolveOptions } from '../search/options.js';
import type { SolveResult, Statistics } from '../search/result.js';
import type { Search } from '../search/search.js';
import type { Solver } from '../solver.js';
import { NO_STATISTICS, addStatistics } from './accounts.js';

/** Searches that run in turn on one solver, under one time limit. */
export abstract class Series {
  readonly solver: Solver;
  /** A bound on the first objective that a search has proved. */
  bound: number | undefined = undefined;
  private readonly startedAt: number = performance.now();
  private readonly limit: number;
  private totals: Statistics = NO_STATISTICS;

  constructor(solver: Solver, timeLimitSeconds: number | undefined) {
    this.solver = solver;
    this.limit = requireNumber('timeLimitSeconds', timeLimitSeconds ?? Infinity);
  }

  get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  get secondsLeft(): number {
    return Math.max(0, this.limit - this.seconds);
  }

  get progress(): Progress {
    return { bound: this.bound, seconds: this.seconds };
  }

  /** Those of all the searches that have ended. */
  get statistics(): Statistics {
    return { ...this.totals, seconds: this.seconds };
  }

  protected start(options: SolveOptions, seed: number | undefined): Search {
    return this.solver.start({ ...options, seed, timeLimitSeconds: this.secondsLeft });
  }

  protected end(search: Search): SolveResult {
    const result = search.end();
    this.totals = addStatistics(this.totals, result.statistics, 'inTurn');
    return result;
  }
}
