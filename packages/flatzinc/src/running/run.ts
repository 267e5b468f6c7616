import type { Solution } from '@tutti-cp/concert';
import type { AsyncOptions, Progress, SolveOptions, SolveResult } from '@tutti-cp/solver';
import type { AnySolver, FlatZinc } from '../flatzinc.js';
import { formatSolution, outputVariables } from './output.js';
import { finalStatistics, formatStatistics } from './statistics.js';

const END_OF_SOLUTION = '----------\n';
const COMPLETE = '==========\n';
const UNSATISFIABLE = '=====UNSATISFIABLE=====\n';
const UNKNOWN = '=====UNKNOWN=====\n';

/** MiniZinc's standard flags, and where the output goes. */
export interface RunOptions {
  /** Takes the standard output, in whole lines. */
  write(text: string): void;
  /** `-v`: takes a line of progress at each solution. */
  log?(line: string): void;
  /** `-a`: every solution; or when optimising, every improvement. */
  readonly allSolutions?: boolean;
  /** `-n`: at most this many solutions. It does not apply when optimising. */
  readonly solutionLimit?: number;
  /** `-i`: every improvement. */
  readonly intermediate?: boolean;
  /** `-f`: the search annotations alternate with the solver's own search. */
  readonly freeSearch?: boolean;
  /** `-s`. */
  readonly statistics?: boolean;
  /** `-r`. */
  readonly seed?: number;
  /** `-t`, in seconds from this call. */
  readonly timeLimitSeconds?: number;
  /** `--absolute-gap` and `--relative-gap`. */
  readonly absoluteGap?: number;
  readonly relativeGap?: number;
  /** Ends the search early, as the time limit does. */
  readonly signal?: AbortSignal;
  /** The time spent before this call, for the statistics. */
  readonly readSeconds?: number;
}

type SearchOptions = SolveOptions & AsyncOptions;

/** Solves with a solver made for `flatZinc.model`, and writes what MiniZinc expects of a solver. */
export async function runFlatZinc(
  flatZinc: FlatZinc,
  solver: AnySolver,
  options: RunOptions,
): Promise<SolveResult> {
  const { goal, hint, restarts, model } = flatZinc;
  const { freeSearch, seed, timeLimitSeconds, absoluteGap, relativeGap, signal } = options;
  // A bound that rests on a range of the reader's making says nothing about the gap.
  const gaps = flatZinc.isExact ? { absoluteGap, relativeGap } : {};
  const search: SearchOptions = {
    goal,
    hint,
    restarts,
    freeSearch,
    seed,
    timeLimitSeconds,
    signal,
    ...gaps,
  };
  const wantsSeveral = options.allSolutions === true || (options.solutionLimit ?? 1) > 1;
  const enumerates = wantsSeveral && model.objectives.length === 0;
  flatZinc.configure(solver);

  const result = flatZinc.conclude(
    await (enumerates ? enumerate : solve)(flatZinc, solver, search, options),
    enumerates,
  );
  const isExhausted = enumerates && result.stoppedBy === undefined;
  const reason = result.reason ?? (result.stoppedBy === 'memory' ? 'memory ran out' : undefined);
  if (reason !== undefined) options.write(`% The search is incomplete: ${reason}.\n`);
  if (result.status === 'infeasible') options.write(UNSATISFIABLE);
  else if (result.status === 'unknown') options.write(UNKNOWN);
  else if (result.status === 'optimal' || isExhausted) options.write(COMPLETE);
  if (options.statistics) options.write(finalStatistics(result, options.readSeconds ?? 0));
  return result;
}

async function enumerate(
  flatZinc: FlatZinc,
  solver: AnySolver,
  search: SearchOptions,
  options: RunOptions,
): Promise<SolveResult> {
  const { solutionLimit } = options;
  const distinctOver = outputVariables(flatZinc);
  const solutions = solver.solutionsAsync({ ...search, solutionLimit, distinctOver });
  for (let count = 1; ; count++) {
    const step = await solutions.next();
    if (step.done) return step.value;
    options.write(formatSolution(flatZinc, step.value) + END_OF_SOLUTION);
    options.log?.(`solution ${count}`);
  }
}

async function solve(
  flatZinc: FlatZinc,
  solver: AnySolver,
  search: SearchOptions,
  options: RunOptions,
): Promise<SolveResult> {
  const isOptimising = flatZinc.model.objectives.length > 0;
  const showsEach =
    isOptimising && (options.allSolutions === true || options.intermediate === true);
  const onSolution = (solution: Solution, progress: Progress): void => {
    const { objective } = solution;
    const objectiveBound = flatZinc.isExact ? progress.bound : undefined;
    const facts = Object.entries({ objective, bound: objectiveBound })
      .filter(([, value]: [string, unknown]): boolean => value !== undefined)
      .map(([name, value]: [string, unknown]): string => `, ${name} ${value}`);
    options.log?.(`solution after ${progress.seconds.toFixed(2)} s${facts.join('')}`);
    if (!showsEach) return;
    const figures = { objective, objectiveBound, solveTime: progress.seconds };
    const statistics = options.statistics ? formatStatistics(figures) : '';
    options.write(formatSolution(flatZinc, solution) + statistics + END_OF_SOLUTION);
  };

  // Each solution that is reported is checked first, so listening has its price.
  const listens = showsEach || options.log !== undefined;
  const result = await solver.solveAsync(listens ? { ...search, onSolution } : search);
  if (result.solution !== undefined && !showsEach) {
    options.write(formatSolution(flatZinc, result.solution) + END_OF_SOLUTION);
  }
  return result;
}
