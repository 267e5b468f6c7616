import type { IntVar, Model, Operand, Solution } from '@tutti-cp/concert';
import type { Work } from '../engine/clock.js';
import type { Variable } from '../engine/literal.js';
import type { Extraction } from '../extraction/extraction.js';
import type { Sum } from '../primitives/sum.js';
import type { Registry } from '../registry/registry.js';
import { ExtensionPoint } from '../registry/plugin.js';
import type { Brancher } from '../branching/brancher.js';
import type { Random } from '../branching/random.js';

/** Why an episode is over. */
export type EpisodeEnd = 'solution' | 'abandoned' | 'failures';

/** One stretch of search between two restarts. What is learnt in it holds in all others. */
export interface Episode {
  /** Decides first; activity search does what it leaves open. */
  readonly brancher?: Brancher;
  /** The failures after which the episode ends. */
  readonly failures: number;
  /** For a method that knows its worth: the least share of the work that this turn is charged at. */
  readonly share?: number;
  /** Asked when it would end without a solution. With a depth, search goes back there, and it has its failures again. */
  retry?(end: EpisodeEnd): number | undefined;
  ended?(end: EpisodeEnd): void;
}

/** Gives the next episode, or nothing to let this turn pass. It is called at a restart. */
export type Episodes = () => Episode | undefined;

/** What a search method has even before the model is extracted. */
export interface OpeningContext {
  readonly model: Model;
  readonly registry: Registry;
  readonly random: Random;
  /** The values that the caller wants tried first. */
  readonly hint: readonly (readonly [IntVar, number])[];
  /** The best solution so far. Later ones are required to be better. */
  best(): Solution | undefined;
  /** Hands over a solution that was found without the engine. It is taken if it is feasible and better. */
  offer(solution: Solution): boolean;
  /** Names a structure of the model, for the statistics. */
  recognise(structure: string): void;
}

/** What a search method may know of the search that it is part of. */
export interface MethodContext extends OpeningContext {
  readonly extraction: Extraction;
  /**
   * For each objective, a variable that is to be made as small as possible. If the objective
   * spans more than 32 bits, a step of this variable stands for several of the objective.
   */
  readonly costs: readonly Variable[];
  /** The first objective, or for a maximum its negation, over the variables that hold its value. */
  readonly objective: Sum | undefined;
  /** What the goal's `generate`s branch on, which usually determines the rest. Empty without a goal. */
  readonly decisions: readonly Operand[];
  /**
   * Values of the model's variables, by index and `NaN` where there is none, that may be near a good
   * solution without being one. A method leaves them here, and one that tries them takes them out.
   */
  readonly guesses: (readonly number[])[];
  /** The work that the search has done so far, in the units of `Store.shouldPause`. */
  work(): number;
  /** The failures that it has had. */
  failures(): number;
  /** The variable's value in that solution. */
  preferred(variable: Variable): number;
}

/**
 * A way to look for solutions, which free search gives turns to. Turns are shared by work done, so a
 * method that computes by itself reports that through `Store.shouldPause`, and keeps each call short.
 */
export interface SearchMethod {
  /** How the option `methods` refers to it. */
  readonly name: string;
  /** True if it is part of the tree search, and so runs whatever `methods` says. */
  readonly isExact?: boolean;
  /**
   * A turn without the engine, so that a model which takes long to extract has an answer sooner. It is
   * called before extraction, with 0, and again each time the work that extraction has taken has doubled.
   */
  open?(context: OpeningContext, work: number): Work;
  /** Its share of the work as things stand, against 1 for exact search; nothing to have it earn one. With 0 it waits. */
  share?(context: MethodContext): number | undefined;
  /** Called at the start of each solve. Returns nothing if the method does not suit the model. */
  start(context: MethodContext): Episodes | undefined;
}

/** Where plugins add methods to free search. */
export const searchMethods: ExtensionPoint<SearchMethod> = new ExtensionPoint('search methods');
