import { IntExpr, Model, type Objective, type Solution, variablesOf } from '@tutti-cp/concert';
import { structureOf } from '@tutti-cp/concert/structure';
import { Goal, type Random, SolverError } from '@tutti-cp/solver';
import { refusal, requireNumber, requireOptions } from '@tutti-cp/solver/orchestration';
import { FAILURE_LIMIT, operatorProcessor, polishProcessor } from '../chain/goal-processors.js';
import type { PoolProc } from '../chain/pool-proc.js';
import { type Distance, hamming } from '../ranking/distances.js';
import {
  bestObjectives,
  decisionVariables,
  preferValues,
  randomValues,
  wishesOf,
} from './preferences.js';
import { Schedule } from './schedule.js';
import { Tour } from './tour.js';
import * as values from './values.js';

/** The options of an `OperatorFactory`. */
export interface FactoryOptions {
  /** The genes, which should determine the rest. The default is all variables that are no objective. */
  readonly variables?: readonly IntExpr[];
  /** The failures that may go into repairing one offspring. The default is 200. */
  readonly failuresPerSearch?: number;
}

type Proposal = (parents: readonly Solution[], random: Random) => Goal;

/**
 * Makes evolutionary operators for a model as it stands. What an operator proposes is only preferred:
 * search repairs it, or gives no offspring. Each method takes a name for the processor last.
 */
export class OperatorFactory {
  readonly model: Model;
  readonly variables: readonly IntExpr[];
  /** What the model's constraints show it to be, which tells the operators that suit it. */
  readonly structure: 'tour' | 'schedule' | undefined;
  /** The distance that suits the structure. */
  readonly distance: Distance;
  private readonly failureLimit: number;
  private readonly tour: Tour | undefined;
  private readonly schedule: Schedule | undefined;
  /** The genes that no objective reads. The others follow best from a tour or a schedule. */
  private readonly neutral: readonly IntExpr[];

  constructor(model: Model, options: FactoryOptions = {}) {
    requireOptions('OperatorFactory', options, ['variables', 'failuresPerSearch']);
    const { variables, failuresPerSearch = FAILURE_LIMIT } = options;
    if (!(model instanceof Model)) throw refusal('OperatorFactory: model', 'a Model', model);
    const isOwn = (each: unknown): boolean => each instanceof IntExpr && each.model === model;
    if (variables !== undefined && !(Array.isArray(variables) && variables.every(isOwn))) {
      throw refusal('variables', "an array of the model's variables", variables);
    }
    const { tours, resources } = structureOf(model);
    const costs = model.objectives.map(({ expression }: Objective): IntExpr => expression);
    const priced = new Set<IntExpr>(variablesOf(costs));
    this.model = model;
    this.variables = [...(variables ?? decisionVariables(model))];
    this.failureLimit = requireNumber('failuresPerSearch', failuresPerSearch);
    this.tour = tours.at(0)?.constraint.args.next.length ? new Tour(tours[0]) : undefined;
    this.schedule = resources.length > 0 ? new Schedule(resources) : undefined;
    this.structure = (this.tour && 'tour') ?? (this.schedule && 'schedule');
    this.distance = (this.tour ?? this.schedule)?.distance ?? hamming(this.variables);
    this.neutral = this.variables.filter((each: IntExpr): boolean => !priced.has(each));
  }

  /** A random solution, from no parent. A tour is built greedily, and a schedule without idling. */
  randomize(name?: string): PoolProc {
    const structure = this.tour ?? this.schedule;
    const propose: Proposal = (_: unknown, random: Random): Goal =>
      structure?.random(random) ?? Goal.and();
    return this.operator('randomize', 0, name, propose, structure && this.neutral);
  }

  /** Gives each gene another value with the probability, by default one gene in all. */
  mutate(probability: number = 1 / Math.max(1, this.variables.length), name?: string): PoolProc {
    requireNumber('mutate: probability', probability, 0, 1);
    return this.operator('mutate', 1, name, ([parent]: readonly Solution[], random: Random): Goal =>
      values.mutation(this.variables, parent, probability, random),
    );
  }

  /** Frees each gene with the probability, and fills those in after the others are kept. */
  relax(probability: number = 0.2, name?: string): PoolProc {
    requireNumber('relax: probability', probability, 0, 1);
    return this.operator('relax', 1, name, ([parent]: readonly Solution[], random: Random): Goal =>
      values.relaxation(this.variables, parent, probability, random),
    );
  }

  /** Exchanges the values of two genes. */
  swap(name?: string): PoolProc {
    return this.operator('swap', 1, name, ([parent]: readonly Solution[], random: Random): Goal =>
      values.swap(this.variables, parent, random),
    );
  }

  /** Moves the values of a run of genes to another place, and shifts those between. */
  translocate(name?: string): PoolProc {
    return this.operator(
      'translocate',
      1,
      name,
      ([parent]: readonly Solution[], random: Random): Goal =>
        values.translocation(this.variables, parent, random),
    );
  }

  onePointCrossover(name?: string): PoolProc {
    return this.crossover('onePointCrossover', name, values.afterOneCut);
  }

  twoPointCrossover(name?: string): PoolProc {
    return this.crossover('twoPointCrossover', name, values.betweenTwoCuts);
  }

  /** Takes each gene from the second parent with the probability. */
  uniformCrossover(probability: number = 0.5, name?: string): PoolProc {
    requireNumber('uniformCrossover: probability', probability, 0, 1);
    return this.crossover('uniformCrossover', name, (count: number, random: Random): values.Mask =>
      values.some(count, probability, random),
    );
  }

  /** Starts the tasks as early as it can, in an order that keeps all that the parents agree on. */
  orderCrossover(name?: string): PoolProc {
    return this.structured('orderCrossover', 2, name, 'schedule');
  }

  /** Puts a stretch of the parent's tasks in a random order. */
  orderMutation(name?: string): PoolProc {
    return this.structured('orderMutation', 1, name, 'schedule');
  }

  /** Makes a tour of the parents' edges, with all that they share. */
  edgeCrossover(name?: string): PoolProc {
    return this.structured('edgeCrossover', 2, name, 'tour');
  }

  /** Rebuilds the parent's tour around a random node. */
  edgeMutation(name?: string): PoolProc {
    return this.structured('edgeMutation', 1, name, 'tour');
  }

  /** Improves its input by a short search that prefers its values. It suits any model. */
  polish(failureLimit: number = this.failureLimit, name: string = ''): PoolProc {
    requireNumber('polish: failureLimit', failureLimit);
    return polishProcessor(failureLimit).setName(name);
  }

  private crossover(
    kind: string,
    name: string | undefined,
    pick: (count: number, random: Random) => values.Mask,
  ): PoolProc {
    return this.operator(kind, 2, name, (parents: readonly Solution[], random: Random): Goal =>
      values.crossover(this.variables, parents, pick(this.variables.length, random), random),
    );
  }

  private structured(
    kind: string,
    arity: number,
    name: string | undefined,
    need: 'tour' | 'schedule',
  ): PoolProc {
    const structure = this[need];
    if (structure === undefined) {
      const constraints =
        need === 'tour' ? 'circuit, subCircuit or routes' : 'noOverlap or cumulative';
      throw new SolverError(`${kind} needs a model with a ${constraints} constraint`);
    }
    const propose: Proposal = (parents: readonly Solution[], random: Random): Goal =>
      Goal.and(
        arity === 1 ? structure.mutation(parents[0], random) : structure.crossover(parents, random),
        preferValues(wishesOf(parents[0], this.neutral)),
      );
    return this.operator(kind, arity, name, propose, this.neutral);
  }

  /** Those of the `genes` that the proposal leaves open get random values. */
  private operator(
    displayName: string,
    parents: number,
    name: string | undefined,
    propose: Proposal,
    genes: readonly IntExpr[] = this.variables,
  ): PoolProc {
    const tighten = bestObjectives(this.model);
    const goal: Proposal = (from: readonly Solution[], random: Random): Goal =>
      Goal.and(propose(from, random), randomValues(random.shuffle([...genes]), random), tighten);
    const { failureLimit } = this;
    return operatorProcessor({ displayName, parents, failureLimit, goal }).setName(name ?? '');
  }
}
