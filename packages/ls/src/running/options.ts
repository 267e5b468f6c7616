import { type IntVar, type Model, Solution } from '@tutti-cp/concert';
import { type AsyncOptions, type GoalLike, type SolveOptions, SolverError } from '@tutti-cp/solver';
import { requireNumber, requireOptions, requireWhole } from '@tutti-cp/solver/orchestration';
import type { MoveSelector } from '../goals/move.js';
import type { MetaHeuristic } from '../metaheuristics/metaheuristic.js';
import type { Neighbourhood } from '../neighbourhoods/neighbourhood.js';

/** `goal` and `hint` advise the engine, wherever that searches. */
export interface LocalSearchOptions
  extends
    Pick<
      SolveOptions,
      'timeLimitSeconds' | 'solutionLimit' | 'seed' | 'onSolution' | 'goal' | 'hint'
    >,
    AsyncOptions {
  /** A feasible solution to start from. Otherwise one is sought. */
  readonly initial?: Solution;
  /** The moves, or their registered names. Without them the search configures itself. */
  readonly neighbourhood?: Neighbourhood | string | readonly string[];
  /** The rest need a neighbourhood. The default here is `improve`. */
  readonly metaHeuristic?: MetaHeuristic | string;
  /** The decision variables. The default is the successors of a tour, or else all that no equation defines. */
  readonly variables?: readonly IntVar[];
  readonly selector?: MoveSelector;
  readonly subgoal?: GoalLike;
  /** The most attempts at a move. */
  readonly moveLimit?: number;
  /** Called with the solution after each move, be it better or worse. */
  onMove?(solution: Solution): void;
}

const FOR_ALL = [
  'timeLimitSeconds',
  'solutionLimit',
  'seed',
  'onSolution',
  'goal',
  'hint',
  'signal',
  'onProgress',
  'initial',
  'neighbourhood',
] as const;
const FOR_MOVES = [
  'metaHeuristic',
  'variables',
  'selector',
  'subgoal',
  'moveLimit',
  'onMove',
] as const;

export function checkOptions(options: LocalSearchOptions, model: Model): void {
  requireOptions('localSearch', options, [...FOR_ALL, ...FOR_MOVES]);
  for (const name of ['timeLimitSeconds', 'solutionLimit', 'moveLimit'] as const) {
    requireNumber(name, options[name] ?? 0);
  }
  requireWhole('seed', options.seed ?? 0);
  const stray = FOR_MOVES.find(
    (name: keyof LocalSearchOptions): boolean => options[name] !== undefined,
  );
  if (stray !== undefined && options.neighbourhood === undefined) {
    throw new SolverError(`localSearch: "${stray}" needs a neighbourhood`);
  }
  const { initial } = options;
  if (initial === undefined) return;
  if (!(initial instanceof Solution) || initial.model !== model) {
    throw new SolverError("localSearch: initial must be a solution of the solver's model");
  }
  const broken = initial.violations().at(0);
  if (broken !== undefined)
    throw new SolverError(`localSearch: the initial solution breaks "${broken}"`);
}
