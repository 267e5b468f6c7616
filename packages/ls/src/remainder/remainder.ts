import {
  type Constraint,
  type IntVar,
  type Model,
  type Objective,
  type Range,
  scalarProduct,
  variablesOf,
} from '@tutti-cp/concert';
import type { LinearForm } from '@tutti-cp/concert/structure';
import type { Measure, Random, Work } from '@tutti-cp/solver';
import { Walk } from '../annealing/walk.js';
import { type Compiled, compile } from '../compilation/compile.js';
import type { Network } from '../network/network.js';

/** The small steps of a specialist that one step of a network counts for. */
const NETWORK_STEPS = 6;

/** Takes the value of a variable, by its index. */
export interface Sink {
  put(index: number, value: number): void;
}

/** What a specialist leaves over, and the variables that it sets, with their ranges. */
export interface Leftovers {
  readonly constraints: readonly Constraint[];
  readonly cost: LinearForm;
  readonly held: ReadonlyMap<IntVar, Range>;
}

/**
 * Side constraints and costs, in a network whose inputs follow a specialist. That may break them, at a price.
 * The model's other variables are computed or searched there, as in annealing.
 */
export class Remainder implements Sink {
  readonly compiled: Compiled;
  readonly network: Network;
  readonly walk: Walk;
  /** The variables that it reads. */
  readonly variables: ReadonlySet<IntVar>;
  private readonly own: readonly number[];

  private constructor(
    compiled: Compiled,
    walk: Walk,
    variables: readonly IntVar[],
    own: readonly IntVar[],
  ) {
    [this.compiled, this.network, this.walk] = [compiled, compiled.network, walk];
    this.variables = new Set(variables);
    this.own = own.map(({ index }: IntVar): number => index);
  }

  /** Nothing, if nothing is left over. */
  static *of(
    model: Model,
    leftovers: Leftovers,
    measures: readonly Measure[],
    random: Random,
  ): Work<Remainder | 'too large' | undefined> {
    if (!isLeft(model, leftovers)) return undefined;
    const { constraints, cost, held } = leftovers;
    const { terms, coefficients } = cost.args();
    const objectives: Objective[] = [
      { sense: 'minimize', expression: scalarProduct(coefficients, terms) },
    ];
    const compiled = yield* compile(model, measures, false, { constraints, objectives, held });
    const walk = compiled && (yield* Walk.of(compiled, measures, random));
    if (compiled === undefined || walk === undefined || !(yield* walk.position.start()))
      return 'too large';
    const own = model.variables.filter((each: IntVar): boolean => !held.has(each));
    return new Remainder(compiled, walk, variablesOf([...constraints, ...cost.terms.keys()]), own);
  }

  /** The value of its part of the objective. */
  get cost(): number {
    return this.network.valueOf(this.compiled.costs[0]);
  }

  /** As of the last commit. */
  get isContent(): boolean {
    return this.network.violations.count === 0;
  }

  put(index: number, value: number): void {
    const { id } = this.compiled.variables[index];
    if (id >= 0) this.network.set(id, value);
  }

  /** Writes the values of the variables that the specialist does not set. */
  readOwn(values: Float64Array): void {
    for (const index of this.own)
      values[index] = this.network.valueOf(this.compiled.variables[index]);
    this.network.steps += this.own.length >> 1;
  }

  /** One of the ticks of a round that has so many. */
  adapt(ticks: number): void {
    const { prices, mix } = this.walk;
    prices.adapt(this.isContent, ticks);
    if (mix.arms.length > 0) mix.adapt();
  }

  /** The small steps since the last call. */
  takeSteps(): number {
    const { steps } = this.network;
    this.network.steps = 0;
    return NETWORK_STEPS * steps;
  }
}

export function isLeft(model: Model, { constraints, cost, held }: Leftovers): boolean {
  return constraints.length + cost.terms.size > 0 || held.size < model.variables.length;
}
