import { type SolverContext, SolverError } from '@tutti-cp/solver';
import type { SolutionDelta } from '../evaluation/delta.js';
import type { WorkingSolution } from '../evaluation/working-solution.js';
import { MetaHeuristic } from './metaheuristic.js';

/** What the built-in metaheuristics share: they judge a move by its cost and its changes. */
export abstract class CostFilter extends MetaHeuristic {
  /** @internal The least cost that a move has started from. */
  protected bestCost: number = Infinity;
  private started: WorkingSolution | undefined = undefined;

  override start(_solver: SolverContext, solution: WorkingSolution): boolean {
    this.started = solution;
    this.bestCost = Math.min(this.bestCost, solution.cost);
    return true;
  }

  override isFeasible(_solver: SolverContext, delta: SolutionDelta): boolean {
    return this.accepts(this.solution.costOf(delta), delta);
  }

  /** A subclass with a check of its own may accept more, and is shown every delta. */
  override worseningLimit(): number {
    return this.isFeasible === CostFilter.prototype.isFeasible ? this.mostAccepted() : Infinity;
  }

  override test(solver: SolverContext, _delta?: SolutionDelta): boolean {
    const { solution } = this;
    const least = solver.extraction.sum(solution.costExpression).min(solver.store);
    return this.accepts(least, solution.changesIn(solver));
  }

  override reset(): void {
    this.bestCost = Infinity;
    this.started = undefined;
  }

  /** @internal */
  protected get solution(): WorkingSolution {
    if (this.started === undefined)
      throw new SolverError('a metaheuristic is used before its start');
    return this.started;
  }

  /** @internal The greatest worsening that `accepts` lets pass. */
  protected mostAccepted(): number {
    return Infinity;
  }

  /** @internal `cost` may be only a lower bound, so whatever is refused must be refused at any higher cost. */
  protected abstract accepts(cost: number, changes: SolutionDelta): boolean;
}
