import type { SolverContext } from '@tutti-cp/solver';
import { requireOptions, requireWhole } from '@tutti-cp/solver/orchestration';
import type { SolutionDelta } from '../evaluation/delta.js';
import { AssignmentTable } from './assignment-table.js';
import { CostFilter } from './cost-filter.js';

/** The options of `TabuSearch`. */
export interface TabuOptions {
  /** For how many moves an assignment that was removed may not return. The default is 10. */
  readonly forbidTenure?: number;
  /** For how many moves a new assignment may not be undone. The default is 0. */
  readonly keepTenure?: number;
}

/**
 * Tabu search (Glover, ORSA Journal on Computing 1, 1989), for use with the selector `best`. A move
 * that beats the best cost so far overrides both tenures.
 */
export class TabuSearch extends CostFilter {
  private readonly forbidTenure: number;
  private readonly keepTenure: number;
  /** The ages at which assignments may be made again, and undone again. */
  private readonly forbidden: AssignmentTable = new AssignmentTable();
  private readonly kept: AssignmentTable = new AssignmentTable();
  private age: number = 0;
  private lastExpiry: number = 0;

  constructor(options: TabuOptions = {}) {
    super();
    requireOptions('TabuSearch', options, ['forbidTenure', 'keepTenure']);
    const { forbidTenure = 10, keepTenure = 0 } = options;
    this.forbidTenure = requireWhole('forbidTenure', forbidTenure, 0);
    this.keepTenure = requireWhole('keepTenure', keepTenure, 0);
  }

  override notify(solver: SolverContext, _delta?: SolutionDelta): void {
    const changes = this.solution.changesIn(solver);
    this.age++;
    for (let i = 0; i < changes.size; i++) {
      const variable = changes.indices[i];
      this.forbidden.set(variable, this.solution.values[variable], this.age + this.forbidTenure);
      this.kept.set(variable, changes.values[i], this.age + this.keepTenure);
      this.lastExpiry = this.age + Math.max(this.forbidTenure, this.keepTenure);
    }
  }

  /** Ages the lists. True if they were empty already. */
  override complete(): boolean {
    return this.age++ >= this.lastExpiry;
  }

  override reset(): void {
    super.reset();
    this.forbidden.clear();
    this.kept.clear();
    this.age = this.lastExpiry = 0;
  }

  /** @internal */
  protected accepts(cost: number, changes: SolutionDelta): boolean {
    if (cost < this.bestCost) return true;
    for (let i = 0; i < changes.size; i++) {
      const variable = changes.indices[i];
      const old = this.solution.values[variable];
      if (old === changes.values[i]) continue;
      if (this.forbidden.get(variable, changes.values[i]) > this.age) return false;
      if (this.kept.get(variable, old) > this.age) return false;
    }
    return true;
  }
}
