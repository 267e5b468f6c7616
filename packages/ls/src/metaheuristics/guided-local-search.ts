import type { IntVar } from '@tutti-cp/concert';
import { structureOf } from '@tutti-cp/concert/structure';
import type { SolverContext } from '@tutti-cp/solver';
import { requireNumber, requireOptions } from '@tutti-cp/solver/orchestration';
import type { SolutionDelta } from '../evaluation/delta.js';
import type { WorkingSolution } from '../evaluation/working-solution.js';
import { AssignmentTable } from './assignment-table.js';
import { CostFilter } from './cost-filter.js';

/** The options of `GuidedLocalSearch`. */
export interface GuidedOptions {
  /** The weight of one penalty, against the mean cost of an assignment. The default is 0.3. */
  readonly penaltyFactor?: number;
  /**
   * What an assignment is blamed for; not negative. The default is its term in the objective, or 1
   * if the objective is no sum of such terms.
   */
  assignmentCost?(variable: IntVar, value: number): number;
}

/**
 * Guided local search (Voudouris and Tsang, EJOR 113, 1999): descent on the cost plus penalties. Each
 * local optimum penalises its assignments that cost the most for the penalties that they have.
 */
export class GuidedLocalSearch extends CostFilter {
  private readonly options: GuidedOptions;
  private readonly penaltyFactor: number;
  private readonly penalties: AssignmentTable = new AssignmentTable();
  /** What one penalty costs; 0 until the first local optimum. */
  private weight: number = 0;
  /** The penalties of the current solution, which is the most that a move can shed. */
  private burden: number = 0;

  constructor(options: GuidedOptions = {}) {
    super();
    this.options = requireOptions('GuidedLocalSearch', options, [
      'penaltyFactor',
      'assignmentCost',
    ]);
    this.penaltyFactor = requireNumber('penaltyFactor', options.penaltyFactor ?? 0.3, 1e-9);
  }

  override start(solver: SolverContext, solution: WorkingSolution): boolean {
    this.burden = 0;
    for (const { index } of solution.variables)
      this.burden += this.penalties.get(index, solution.values[index]);
    return super.start(solver, solution);
  }

  /** Penalises. It ends the search only if no assignment costs anything. */
  override complete(): boolean {
    const { variables, values } = this.solution;
    const costs = variables.map((variable: IntVar): number => this.costOf(variable));
    const utilities = variables.map(
      ({ index }: IntVar, i: number): number =>
        costs[i] / (1 + this.penalties.get(index, values[index])),
    );
    const most = utilities.reduce((a: number, b: number): number => Math.max(a, b), 0);
    if (most === 0) return true;
    this.weight ||=
      (this.penaltyFactor * costs.reduce((a: number, b: number): number => a + b)) / costs.length;
    for (const [i, variable] of variables.entries())
      if (utilities[i] === most) this.penalise(variable);
    return false;
  }

  override reset(): void {
    super.reset();
    this.penalties.clear();
    this.weight = 0;
  }

  /** @internal */
  protected override mostAccepted(): number {
    return this.weight * this.burden;
  }

  /** @internal */
  protected accepts(cost: number, changes: SolutionDelta): boolean {
    const { solution, penalties } = this;
    if (cost < this.bestCost) return true;
    if (cost - solution.cost >= this.weight * this.burden) return false;
    let shed = 0;
    for (let i = 0; i < changes.size; i++) {
      const variable = changes.indices[i];
      shed +=
        penalties.get(variable, solution.values[variable]) -
        penalties.get(variable, changes.values[i]);
    }
    return cost - solution.cost < this.weight * shed;
  }

  private costOf(variable: IntVar): number {
    const { terms, values } = this.solution;
    const { index, domain } = variable;
    if (this.options.assignmentCost) return this.options.assignmentCost(variable, values[index]);
    return terms === undefined ? 1 : terms.term(index, values[index]) - terms.least(index, domain);
  }

  /** An arc of a tour that costs the same both ways shares its penalty, or reversal would shed it. */
  private penalise(variable: IntVar): void {
    const { model, values, terms } = this.solution;
    const to = values[variable.index];
    const penalty = this.penalties.get(variable.index, to) + 1;
    this.penalties.set(variable.index, to, penalty);
    for (const { constraint } of structureOf(model).tours) {
      const { args } = constraint;
      const from = args.next.indexOf(variable);
      const back = (args.next[to] as Partial<IntVar> | undefined)?.index;
      if (from < 0 || back === undefined) continue;
      if (terms?.term(back, from) === terms?.term(variable.index, to))
        this.penalties.set(back, from, penalty);
    }
  }
}
