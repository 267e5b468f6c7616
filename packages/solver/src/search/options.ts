import { Constraint, type IntVar, type Operand, Solution, isVariable } from '@tutti-cp/concert';
import { refusal, requireNumber, requireWhole } from '../arguments.js';
import { SolverError, requireOptions } from '../errors.js';
import type { GoalLike } from '../goals/goal.js';
import type { SearchOrder } from '../goals/order.js';
import { type Restarts, checkRestarts } from './strategies/fixed-search.js';
import { type Tuning, checkTuning } from './strategies/tuning.js';

/** How far a search has come. */
export interface Progress {
  /** No solution has a better first objective than this. */
  readonly bound: number | undefined;
  readonly seconds: number;
}

/** Values to try first: an earlier solution, or pairs for some variables. */
export type Hint = Solution | Iterable<readonly [IntVar, number]>;

/** The options of one solve. */
export interface SolveOptions {
  /** Wall-clock time from the call, extraction included. */
  readonly timeLimitSeconds?: number;
  readonly failureLimit?: number;
  readonly solutionLimit?: number;
  /** Stops once the first objective is within this much of its bound. */
  readonly absoluteGap?: number;
  /** The same as a part of the objective's size, so 0.01 for 1%. */
  readonly relativeGap?: number;
  /** The same seed gives the same run, unless time stops it. The default is 0. */
  readonly seed?: number;
  /** How to search. Without one, the search is free. */
  readonly goal?: GoalLike;
  /** The order in which the goal's nodes are visited. Any but `depthFirst` runs chronologically. */
  readonly order?: SearchOrder;
  /**
   * Vouches that the goal leaves out no solution that matters. Otherwise one that changes domains,
   * fails or drops alternatives proves nothing when it runs out.
   */
  readonly goalIsComplete?: boolean;
  /** Makes the goal mere advice, which takes turns with the solver's own search. */
  readonly freeSearch?: boolean;
  /** For a goal that is followed strictly. Free search restarts as it sees fit. */
  readonly restarts?: Restarts;
  /** The plugins' search methods that free search may use, by name. The default is all. */
  readonly methods?: readonly string[];
  readonly tuning?: Tuning;
  /** False to backtrack chronologically and store no clauses, which suits counting. */
  readonly learning?: boolean;
  readonly hint?: Hint;
  /** Constraints that hold for this solve only. */
  readonly assumptions?: readonly Constraint[];
  /** False to report solutions without testing them against the model's predicates. */
  readonly check?: boolean;
  /** Called with each solution, or when optimising with each better one. */
  onSolution?(solution: Solution, progress: Progress): void;
}

/** The options for listing or counting solutions. */
export interface EnumerationOptions extends SolveOptions {
  /** Solutions count as one if these agree. The default is all variables. */
  readonly distinctOver?: readonly Operand[];
}

/** What the forms that keep the event loop alive take besides. */
export interface AsyncOptions {
  /** Stops the search, which then gives what it has found. */
  readonly signal?: { readonly aborted: boolean };
  /** Called many times a second, also between solutions. */
  onProgress?(progress: Progress): void;
}

const LIMITS = [
  'timeLimitSeconds',
  'failureLimit',
  'solutionLimit',
  'absoluteGap',
  'relativeGap',
] as const;

/** All forms of solving take all of these, so that one object of options can serve them. */
const OPTION_NAMES = [
  ...LIMITS,
  'seed',
  'goal',
  'order',
  'goalIsComplete',
  'freeSearch',
  'restarts',
  'methods',
  'tuning',
  'learning',
  'hint',
  'assumptions',
  'check',
  'onSolution',
  'distinctOver',
  'signal',
  'onProgress',
] as const;

export function checkOptions(options: EnumerationOptions & AsyncOptions): void {
  requireOptions('solve', options, OPTION_NAMES);
  for (const name of LIMITS) {
    if (options[name] !== undefined) requireNumber(name, options[name]);
  }
  if (options.seed !== undefined) requireWhole('seed', options.seed);
  for (const name of ['goalIsComplete', 'freeSearch', 'learning', 'check'] as const) {
    requireType(name, options[name], 'true or false', typeof options[name] === 'boolean');
  }
  for (const name of ['onSolution', 'onProgress'] as const) {
    requireType(name, options[name], 'a function', typeof options[name] === 'function');
  }
  for (const name of ['methods', 'assumptions', 'distinctOver'] as const) {
    requireType(name, options[name], 'an array', Array.isArray(options[name]));
  }
  const { hint } = options;
  const isHint = hint instanceof Solution || Symbol.iterator in Object(hint);
  requireType('hint', hint, 'a solution, or pairs of a variable and a value', isHint);
  checkTuning(options.tuning ?? {});
  if (options.restarts !== undefined) checkRestarts(options.restarts);
  const stray = options.assumptions?.findIndex(
    (each: unknown): boolean => !(each instanceof Constraint),
  );
  if (stray !== undefined && stray >= 0)
    throw new SolverError(`assumptions[${stray}] is not a constraint`);
}

function requireType(name: string, value: unknown, expected: string, fits: boolean): void {
  if (value !== undefined && !fits) throw refusal(name, expected, value);
}

/** The hint as checked pairs, which can be read more than once. */
export function pairsOf(hint: Hint): (readonly [IntVar, number])[] {
  if (hint instanceof Solution) {
    const { variables } = hint.model;
    return hint
      .toArray()
      .map((value: number, i: number): [IntVar, number] => [variables[i], value]);
  }
  const pairs = [...hint];
  for (const [position, [variable, value]] of pairs.entries()) {
    if (!isVariable(variable) || !Number.isInteger(value)) {
      throw new SolverError(`hint[${position}] is not a pair of a variable and an integer`);
    }
  }
  return pairs;
}
