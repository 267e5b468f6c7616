import type { Solution } from '@tutti-cp/concert';
import {
  type MethodStatistics,
  type Progress,
  type Search,
  type SolveOptions,
  type SolveResult,
  type Solver,
  SolverError,
  type Statistics,
  type StopCause,
  type Work,
} from '@tutti-cp/solver';
import {
  NO_STATISTICS,
  SLICE_SECONDS,
  type Steps,
  addStatistics,
  isBetter,
  statusOf,
} from '@tutti-cp/solver/orchestration';
import type { LocalSearchOptions } from './options.js';

const WORK_BETWEEN_LOOKS = 2000;

/** One call of `localSearch`: its limits, its best solution, and the solves that it is made of. */
export class Run {
  readonly solver: Solver;
  readonly options: LocalSearchOptions;
  best: Solution | undefined = undefined;
  /** The attempts at a move so far. */
  moves: number = 0;
  /** Evaluating an objective takes as long as its model is large. */
  private bestValues: readonly number[] | undefined = undefined;
  private readonly startedAt: number = performance.now();
  private solutions: number = 0;
  private bound: number | undefined = undefined;
  /** What the engine has proved about the whole model, or why it cannot go on. */
  private verdict: 'proven' | 'memory' | undefined = undefined;
  private statistics: Statistics = NO_STATISTICS;

  constructor(solver: Solver, options: LocalSearchOptions) {
    this.solver = solver;
    this.options = options;
  }

  get hasTimeLimit(): boolean {
    return this.secondsLeft < Infinity;
  }

  get progress(): Progress {
    return { bound: this.bound, seconds: this.seconds };
  }

  get isOver(): boolean {
    return this.isSettled || this.stopCause !== undefined;
  }

  /** Reports the solution if it is the best so far, and returns whether it is. */
  offer(solution: Solution): boolean {
    const { objectives } = solution.model;
    const values = solution.objectiveValues;
    if (!isBetter(objectives, values, this.bestValues)) return false;
    const broken = solution.violations().at(0);
    if (broken !== undefined)
      throw new SolverError(`local search found a solution that breaks "${broken}"`);
    this.best = solution;
    this.bestValues = values;
    this.solutions++;
    this.options.onSolution?.(solution, this.progress);
    return true;
  }

  recognise(structure: string): void {
    this.statistics = addStatistics(
      this.statistics,
      { ...NO_STATISTICS, structures: [structure] },
      'atOnce',
    );
  }

  /** Accounts for search that the engine had no part in. */
  book(method: MethodStatistics): void {
    this.statistics = addStatistics(
      this.statistics,
      { ...NO_STATISTICS, methods: [method] },
      'atOnce',
    );
  }

  /** The result of the work; or nothing, if the run is over first. */
  *perform<Result>(work: Work<Result>): Steps<Result | undefined> {
    for (let done = 0; ;) {
      const step = work.next();
      if (step.done === true) return step.value;
      if ((done += step.value) < WORK_BETWEEN_LOOKS) continue;
      done = 0;
      yield;
      if (this.isOver) return undefined;
    }
  }

  /** Free search, which may prove something. `goesOn` is asked after each slice. */
  *solveFreely(
    options: SolveOptions,
    goesOn: (search: Search, hasGained: boolean) => boolean,
  ): Steps {
    const { goal, hint } = this.options;
    const search = this.start({ goal, hint: this.best ?? hint, freeSearch: true, ...options });
    for (
      let advance = search.advance(SLICE_SECONDS);
      advance !== 'ended';
      advance = search.advance(SLICE_SECONDS)
    ) {
      this.bound = search.bound;
      const hasGained = advance === 'solution' && this.offer(search.solution as Solution);
      yield;
      if (this.isOver || !goesOn(search, hasGained)) break;
    }
    const { bound, stoppedBy } = this.end(search);
    this.bound = bound;
    if (stoppedBy === undefined) this.verdict = 'proven';
  }

  /** The first leaf of a goal, which proves nothing. */
  *solveGoal(goal: SolveOptions['goal']): Steps<Solution | undefined> {
    const search = this.start({ goal });
    while (search.advance(SLICE_SECONDS) === 'paused') {
      yield;
      if (this.isOver) break;
    }
    return this.end(search).solution;
  }

  result(): SolveResult {
    const { best, bound, seconds, solutions, isSettled } = this;
    const objective = this.bestValues?.at(0);
    const stoppedBy = isSettled ? undefined : (this.stopCause ?? 'stagnation');
    return {
      status: statusOf(best !== undefined, objective !== undefined, stoppedBy),
      ...(best && { solution: best }),
      ...(objective !== undefined && { objective }),
      ...(bound !== undefined && { bound }),
      ...(stoppedBy && { stoppedBy }),
      statistics: { ...this.statistics, seconds, solutions },
    };
  }

  private get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  private get secondsLeft(): number {
    return Math.max(0, (this.options.timeLimitSeconds ?? Infinity) - this.seconds);
  }

  private get isSettled(): boolean {
    return this.verdict === 'proven' || this.bestValues?.length === 0;
  }

  private get stopCause(): StopCause | undefined {
    if (this.verdict === 'memory') return 'memory';
    if (this.options.signal?.aborted) return 'abort';
    if (this.solutions >= (this.options.solutionLimit ?? Infinity)) return 'solutions';
    if (this.moves >= (this.options.moveLimit ?? Infinity) && this.best !== undefined)
      return 'moves';
    return this.secondsLeft === 0 ? 'time' : undefined;
  }

  private start(options: SolveOptions): Search {
    return this.solver.start({
      ...options,
      seed: this.options.seed,
      timeLimitSeconds: this.secondsLeft,
    });
  }

  private end(search: Search): SolveResult {
    const result = search.end();
    this.statistics = addStatistics(this.statistics, result.statistics, 'inTurn');
    if (result.stoppedBy === 'memory') this.verdict = 'memory';
    return result;
  }
}
