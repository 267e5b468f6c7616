import { type Constraint, type IntVar, Solution } from '@tutti-cp/concert';
import type { Random, Work } from '@tutti-cp/solver';
import { Network } from '../evaluation/network.js';
import type { Definitions } from '../structure/definitions.js';
import { costExpression, costOfSolution } from '../structure/parts.js';

/** Array accesses and the like that take as long as one unit of the engine's work. */
const STEPS_PER_UNIT = 40;
const STEPS_PER_CELL = 20;

/** How a recognised structure lies in its model. */
export interface Setting {
  readonly definitions: Definitions;
  /** The variables that the search gives values to. */
  readonly variables: readonly IntVar[];
  /** The constraints that it respects by construction. */
  readonly absorbed: ReadonlySet<Constraint>;
}

/** A structure that has been recognised: it can be searched any number of times. */
export type Structure = (random: Random) => Work<Specialist>;

/** What a specialist has its candidates judged by. */
export function networkFor(
  { definitions }: Setting,
  checked?: readonly Constraint[],
): Work<Network> {
  const { model } = definitions;
  const least = model.variables.map(({ domain }: IntVar): number => domain.min);
  return Network.of(definitions, costExpression(model), least, checked);
}

/**
 * A search on its own representation of one structure. It keeps as its best only what satisfies all
 * the constraints that the variables determine; the engine has to judge any others.
 */
export abstract class Specialist {
  readonly variables: readonly IntVar[];
  /** The best values of `variables` so far, and their cost. */
  readonly best: Int32Array;
  bestCost: number = Infinity;
  /** Whether the model has constraints besides the structure. */
  readonly hasSideConstraints: boolean;
  protected readonly random: Random;
  /** Where a subclass puts the values that it wants judged. */
  protected readonly candidate: Int32Array;
  private readonly definitions: Definitions;
  private readonly network: Network;
  private course: Generator<number, never> | undefined = undefined;

  constructor({ definitions, variables, absorbed }: Setting, network: Network, random: Random) {
    const { checkable, meanings, isComplete } = definitions;
    this.definitions = definitions;
    this.variables = variables;
    this.random = random;
    this.best = new Int32Array(variables.length);
    this.candidate = new Int32Array(variables.length);
    this.hasSideConstraints =
      !isComplete ||
      meanings.size > 0 ||
      checkable.some((constraint: Constraint): boolean => !absorbed.has(constraint));
    this.network = network;
  }

  /** Whether `solution` can do without the engine. */
  get isSelfSufficient(): boolean {
    return this.definitions.isComplete;
  }

  /** Searches for about that many units of the engine's work, and returns how many it took. */
  run(work: number): number {
    const cellsBefore = this.network.steps;
    let steps = 0;
    let done = 0;
    while (done < work) {
      steps += (this.course ??= this.search()).next().value;
      done = (steps + STEPS_PER_CELL * (this.network.steps - cellsBefore)) / STEPS_PER_UNIT;
    }
    return Math.ceil(done);
  }

  /** Takes the solution as the best, and goes on from it. With `afresh`, forgets all others. */
  adopt(solution: Solution, afresh: boolean = false): void {
    this.best.set(solution.values(this.variables));
    this.bestCost = costOfSolution(solution);
    this.course = undefined;
    this.resumeFromBest(afresh);
  }

  /** The best values with all that they define. */
  solution(): Solution {
    const { model } = this.definitions;
    this.violationsOf(this.best);
    const values = model.variables.map(({ index }: IntVar): number => this.network.valueOf(index));
    return new Solution(model, values);
  }

  /** Yields its small steps after each iteration, and within a long one. It starts anew after `adopt`. */
  protected abstract search(): Generator<number, never>;

  protected abstract resumeFromBest(afresh: boolean): void;

  protected violationsOf(values: Int32Array): number {
    const { network, variables } = this;
    for (let i = 0; i < values.length; i++) network.set(variables[i].index, values[i]);
    network.propagate();
    network.commit();
    return network.violations;
  }

  /** Keeps the candidate as the best, if it is feasible. */
  protected offer(cost: number): void {
    if (this.violationsOf(this.candidate) > 0) return;
    this.best.set(this.candidate);
    this.bestCost = cost;
  }
}
