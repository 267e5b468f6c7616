import type { IntExpr, Solution } from '@tutti-cp/concert';
import type { Hint, Progress, SolveResult } from '@tutti-cp/solver';
import type { PoolProc } from '../chain/pool-proc.js';
import type { SolutionPool } from '../pool/solution-pool.js';
import type { Comparator } from '../ranking/comparators.js';
import type { Distance } from '../ranking/distances.js';
import type { Selector } from '../ranking/draws.js';
import type { SessionOptions } from '../running/session.js';

/** A processor, or the name that it is registered under. */
export type ProcessorOption = PoolProc | string;

/** The options of `evolve`. */
export interface EvolutionOptions extends SessionOptions {
  /** The generations after the first, which fills the population. */
  readonly generationLimit?: number;
  /** The generations in a row without a better solution. Without any other limit it is 30. */
  readonly stagnationLimit?: number;
  /** Stops when the first objective is at least this good. */
  readonly target?: number;
  /** The pool to evolve in place. Its members are the start, so a saved one resumes a search. */
  readonly population?: SolutionPool;
  /** Also the number of offspring in a generation. The default is 12. */
  readonly populationSize?: number;
  /** The genes. The default is what `goal` branches on, or else all variables. */
  readonly variables?: readonly IntExpr[];
  /** The failures for repairing one offspring, and for `polish`. The default is 200. */
  readonly failuresPerSearch?: number;
  /** Leads the search for the first solution. */
  readonly hint?: Hint;
  /** Makes the first members. The default is `randomize`. */
  readonly initializer?: ProcessorOption;
  /** Make offspring. The default is a crossover and a mutation that suit the model. */
  readonly operators?: readonly ProcessorOption[];
  /** Applied to each new solution. The default is `polish`, or with a comparator none. */
  readonly improve?: ProcessorOption | false;
  /** Picks parents. The default is `tournament`. */
  readonly selector?: Selector | string;
  /** What counts as better. The default is that of `population`, or else the objectives. */
  readonly comparator?: Comparator;
  /** Keeps the members apart. The default suits the model. */
  readonly distance?: Pick<Distance, 'between'>;
  /** Called with each solution that is better than all before. */
  onSolution?(solution: Solution, progress: Progress): void;
  onGeneration?(statistics: GenerationStatistics, population: SolutionPool): void;
}

export const EVOLUTION_OPTIONS = [
  'generationLimit',
  'stagnationLimit',
  'target',
  'population',
  'populationSize',
  'variables',
  'failuresPerSearch',
  'hint',
  'initializer',
  'operators',
  'improve',
  'selector',
  'comparator',
  'distance',
  'onSolution',
  'onGeneration',
] as const;

/** What one generation did, and the population after it. */
export interface GenerationStatistics {
  /** Counts from 0. */
  readonly generation: number;
  /** Since the start of the search. */
  readonly seconds: number;
  /** The solutions that it made, and those that the population took in. */
  readonly offspring: number;
  readonly accepted: number;
  readonly size: number;
  /** The mean distance between two members. */
  readonly diversity: number;
  /** Of the members' first objective, if the model has one. */
  readonly best?: number;
  readonly mean?: number;
  readonly worst?: number;
}

/** How one operator has done over the whole search. */
export interface OperatorStatistics {
  readonly name: string;
  readonly calls: number;
  /** Fewer than the calls where repair failed. */
  readonly offspring: number;
  /** Those that, once improved, the population took in, and those that were the best so far. */
  readonly accepted: number;
  readonly records: number;
  /** The improvement of its offspring included. */
  readonly seconds: number;
}

/** Its statistics are those of all the solves together. */
export interface EvolutionResult extends SolveResult {
  /** Best first. */
  readonly population: SolutionPool;
  readonly generations: readonly GenerationStatistics[];
  /** The initializer first. */
  readonly operators: readonly OperatorStatistics[];
}
