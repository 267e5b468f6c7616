import type { Solution } from '@tutti-cp/concert';
import {
  type AsyncOptions,
  Goal,
  type GoalLike,
  Random,
  type SolveOptions,
  type SolveResult,
  Solver,
  type Statistics,
} from '@tutti-cp/solver';
import {
  NO_STATISTICS,
  SLICE_SECONDS,
  type Steps,
  addStatistics,
  refusal,
  requireNumber,
  requireWhole,
  runSteps,
  runStepsAsync,
} from '@tutti-cp/solver/orchestration';
import { type ProcessorContext, TimeUp } from '../chain/context.js';
import { finishing } from '../operators/preferences.js';

export interface SessionOptions extends AsyncOptions {
  /** Wall-clock time for the whole call. */
  readonly timeLimitSeconds?: number;
  /** On a new solver the same seed gives the same run, until time stops it. The default is 0. */
  readonly seed?: number;
  /** Advice for the solver's free search, made of `generate`, its kin and branchers. */
  readonly goal?: GoalLike;
}

export const SESSION_OPTIONS = [
  'timeLimitSeconds',
  'seed',
  'goal',
  'signal',
  'onProgress',
] as const;

/** Many solves under one deadline and one seed. Unlike nested searches, they learn from failures. */
export class Session implements ProcessorContext {
  readonly solver: Solver;
  readonly random: Random;
  /** The tightest bound on the first objective that a search has proved. */
  bound: number | undefined = undefined;
  /** A solution that a search has proved optimal. */
  optimum: Solution | undefined = undefined;
  private readonly options: SessionOptions;
  private readonly startedAt: number = performance.now();
  private readonly limit: number;
  private readonly finish: Goal;
  private totals: Statistics = NO_STATISTICS;

  constructor(solver: Solver, options: SessionOptions) {
    if (!(solver instanceof Solver)) throw refusal('solver', 'a Solver', solver);
    this.solver = solver;
    this.options = options;
    this.random = new Random(requireWhole('seed', options.seed ?? 0));
    this.limit = requireNumber('timeLimitSeconds', options.timeLimitSeconds ?? Infinity);
    this.finish = finishing(solver.model);
  }

  get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  get secondsLeft(): number {
    return Math.max(0, this.limit - this.seconds);
  }

  get interruption(): 'abort' | 'time' | undefined {
    if (this.options.signal?.aborted === true) return 'abort';
    return this.secondsLeft === 0 ? 'time' : undefined;
  }

  /** Those of all the solves together. */
  get statistics(): Statistics {
    return { ...this.totals, seconds: this.seconds };
  }

  /** Runs the steps in slices, and tells the caller of the progress after each. */
  runAsync<Result>(steps: Steps<Result>): Promise<Result> {
    const { onProgress } = this.options;
    return runStepsAsync(steps, (): void =>
      onProgress?.({ bound: this.bound, seconds: this.seconds }),
    );
  }

  find(goal: GoalLike, failureLimit: number): Solution | undefined {
    return runSteps(this.findInSteps(goal, failureLimit));
  }

  improve(solution: Solution, failureLimit: number): Solution {
    return runSteps(this.improveInSteps(solution, failureLimit));
  }

  *findInSteps(goal: GoalLike, failureLimit: number): Steps<Solution | undefined> {
    if (this.interruption !== undefined) throw new TimeUp();
    const options = { goal: Goal.and(goal, this.finish), failureLimit, solutionLimit: 1 };
    return (yield* this.solve(options)).solution;
  }

  *improveInSteps(solution: Solution, failureLimit: number): Steps<Solution> {
    if (this.solver.model.objectives.length === 0) return solution;
    if (this.interruption !== undefined) throw new TimeUp();
    const tuning = { shares: { bound: 0, cores: 0 } };
    const result = yield* this.search({ hint: solution, failureLimit, methods: [], tuning });
    return result.solution ?? solution;
  }

  /** A free search in slices. Once it has a solution, it stops after `patience` seconds in all. */
  *search(options: SolveOptions, patience: number = Infinity): Steps<SolveResult> {
    const result = yield* this.solve({ ...this.advice, ...options }, patience);
    return options.assumptions?.length ? result : this.noteProof(result);
  }

  private get advice(): SolveOptions {
    const { goal } = this.options;
    return goal === undefined ? {} : { goal, freeSearch: true };
  }

  private *solve(options: SolveOptions, patience: number = Infinity): Steps<SolveResult> {
    const seed = this.random.below(2 ** 31);
    const search = this.solver.start({ ...options, seed, timeLimitSeconds: this.secondsLeft });
    const enough = this.seconds + patience;
    while (this.interruption !== 'abort' && search.advance(SLICE_SECONDS) !== 'ended') {
      if (this.seconds >= enough && search.solution !== undefined) break;
      yield;
    }
    const result = search.end();
    this.totals = addStatistics(this.totals, result.statistics, 'inTurn');
    return result;
  }

  /** Only for searches that exclude no solution. */
  private noteProof(result: SolveResult): SolveResult {
    const { bound, status, solution } = result;
    const tighter = this.solver.model.objectives.at(0)?.sense === 'minimize' ? Math.max : Math.min;
    if (bound !== undefined) this.bound = tighter(bound, this.bound ?? bound);
    if (status === 'optimal') this.optimum = solution;
    return result;
  }
}
