import { type IntExpr, type IntVar, type Model, type Operand, Solution } from '@tutti-cp/concert';
import { structureOf } from '@tutti-cp/concert/structure';
import { type SolverContext, SolverError, type Work } from '@tutti-cp/solver';
import { runSteps } from '@tutti-cp/solver/orchestration';
import { requireVariables } from '../arguments.js';
import { SolutionDelta } from './delta.js';
import { Evaluator } from './evaluator.js';
import { PricedTour } from './priced-tour.js';
import { Separable } from './separable.js';

/** The first objective, negated if it is to be maximised. */
export function costOfSolution(solution: Solution): number {
  const value = solution.value(solution.model.objectives.at(0)?.expression ?? 0);
  return solution.model.objectives.at(0)?.sense === 'maximize' ? 0 - value : value;
}

/** What judges the moves of one `WorkingSolution`. */
interface Judges {
  readonly terms: Separable | undefined;
  readonly evaluator: Evaluator;
}

function* judgesOf(solution: Solution, variables: readonly IntVar[]): Work<Judges> {
  const { model } = solution;
  const definitions = yield* structureOf(model).definitionsFrom(variables);
  const terms = yield* Separable.ofCost(definitions);
  const { checkable } = yield* definitions.sortConstraints();
  const evaluator = yield* Evaluator.of(definitions, solution.toArray(), checkable);
  return { terms, evaluator };
}

/**
 * The solution that local search stands at. Moves change its decision variables; the others follow
 * from equations, or are found by the engine. It judges a delta in time proportional to the delta.
 */
export class WorkingSolution {
  readonly model: Model;
  /** The decision variables. */
  readonly variables: readonly IntVar[];
  /** The first objective, negated if it is to be maximised. */
  readonly costExpression: IntExpr;
  /** The value of that expression. */
  cost: number = 0;
  /** @internal By the variables' indices. */
  readonly values: Int32Array;
  /** @internal Goes up with each move that is started or stored. */
  attempt: number = 0;
  /** @internal The cost, if it is a sum of terms in one decision variable each. */
  readonly terms: Separable | undefined;
  /** The present term of each decision variable, and `NaN` for the others. */
  private readonly shares: Float64Array;
  private readonly evaluator: Evaluator;
  private readonly tours: Map<string, PricedTour> = new Map();
  private stored: Solution;

  constructor(solution: Solution, variables?: readonly IntVar[]);
  /** @internal */
  constructor(solution: Solution, variables: readonly IntVar[], judges: Judges);
  constructor(solution: Solution, variables?: readonly IntVar[], judges?: Judges) {
    if (!(solution instanceof Solution))
      throw new SolverError('WorkingSolution: expected a Solution');
    const model = (this.model = solution.model);
    this.variables = requireVariables('WorkingSolution', variables ?? model.variables, model);
    const { terms, evaluator } = judges ?? runSteps(judgesOf(solution, this.variables));
    this.costExpression = structureOf(model).cost;
    this.values = Int32Array.from(solution.toArray());
    this.terms = terms;
    this.shares = new Float64Array(model.variables.length).fill(NaN);
    this.evaluator = evaluator;
    this.store((this.stored = solution));
  }

  /** @internal As the constructor, but in steps. */
  static *of(solution: Solution, variables: readonly IntVar[]): Work<WorkingSolution> {
    requireVariables('WorkingSolution', variables, solution.model);
    return new WorkingSolution(solution, variables, yield* judgesOf(solution, variables));
  }

  /** The solution as it is now. */
  get solution(): Solution {
    return this.stored;
  }

  /** Whether `costOf` can tell the cost of a neighbour. */
  get determinesCost(): boolean {
    return this.evaluator.cost > -Infinity;
  }

  value(operand: Operand): number {
    return this.stored.value(operand);
  }

  store(solution: Solution): void {
    const { evaluator, values } = this;
    if (solution.model !== this.model)
      throw new SolverError('store: the solution is of another model');
    if (this.model.variables.length !== values.length) {
      throw new SolverError(
        'store: the model has gained variables, and needs a new WorkingSolution',
      );
    }
    this.stored = solution;
    this.cost = costOfSolution(solution);
    this.attempt++;
    values.set(solution.toArray());
    for (const { index } of this.variables) {
      evaluator.set(index, values[index]);
      this.shares[index] = this.terms?.term(index, values[index]) ?? 0;
    }
    evaluator.propagate();
    evaluator.commit();
    for (const [key, tour] of this.tours)
      if (!tour.follow(values, this.terms)) this.tours.delete(key);
  }

  /** The cost after the move; or `-Infinity`, if only the engine can tell. */
  costOf(delta: SolutionDelta): number {
    const { terms, shares } = this;
    if (terms === undefined) return this.evaluateCost(delta);
    const { indices, values, count } = delta;
    let cost = this.cost;
    for (let i = 0; i < count; i++) cost += terms.term(indices[i], values[i]) - shares[indices[i]];
    if (Number.isNaN(cost)) return this.evaluateCost(delta);
    return delta.isReversing
      ? cost + (delta.tour as PricedTour).reversalCost(delta.first, delta.last)
      : cost;
  }

  /** False if the move breaks a constraint that the decision variables determine. */
  allows(delta: SolutionDelta): boolean {
    this.apply(delta);
    const { violations } = this.evaluator;
    this.evaluator.undo();
    return violations === 0;
  }

  /** How the decision variables at the solver's current node differ from those here. */
  changesIn(solver: SolverContext): SolutionDelta {
    const changes = new SolutionDelta(this.model);
    for (const variable of this.variables) {
      const value = solver.extraction.view(variable).min();
      if (value !== this.values[variable.index]) changes.push(variable.index, value);
    }
    return changes;
  }

  /** @internal The tour in these variables, which is kept up to date. */
  tourOf(next: readonly IntVar[]): PricedTour {
    const key = next.map(({ index }: IntVar): number => index).join();
    let tour = this.tours.get(key);
    if (tour !== undefined) return tour;
    tour = new PricedTour(next);
    if (!tour.follow(this.values, this.terms)) {
      throw new SolverError('a tour neighbourhood needs successors from 0 that form one circuit');
    }
    this.tours.set(key, tour);
    return tour;
  }

  private evaluateCost(delta: SolutionDelta): number {
    if (!this.determinesCost) return -Infinity;
    this.apply(delta);
    const { cost } = this.evaluator;
    this.evaluator.undo();
    return cost;
  }

  private apply(delta: SolutionDelta): void {
    const { size } = delta;
    for (let i = 0; i < size; i++) {
      if (delta.model === this.model && !Number.isNaN(this.shares[delta.indices[i]])) continue;
      throw new SolverError(
        `a move changes "${delta.variableAt(i)}", which is not a decision variable`,
      );
    }
    for (let i = 0; i < size; i++) this.evaluator.set(delta.indices[i], delta.values[i]);
    this.evaluator.propagate();
  }
}
