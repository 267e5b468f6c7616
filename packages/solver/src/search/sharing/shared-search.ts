import { Solution } from '@tutti-cp/concert';
import { SolverError } from '../../errors.js';
import { LearningDriver } from '../learning/learning-driver.js';
import type { Plan } from '../preparation.js';
import { type Advance, Search } from '../search.js';
import { ClauseExchange } from './clause-exchange.js';
import { type Incumbent, localPhases, phasesFor, sharedPhases } from './incumbent.js';
import { type Remainder, remainderOf } from './remainder.js';
import type { Subproblem } from './subproblem.js';

/**
 * One of several searches that work on the same model together, each in a solver of its own. Those
 * solvers must have the same plugins and filter levels, and must have been made since the model last
 * changed. Those that pass subproblems to each other must have the same goal and order.
 *
 * It starts with no work. `advance` returns `explored` when it has none left; what has been learnt is
 * kept for the next subproblem. Proofs are for the caller to put together: `end` gives none.
 */
export class SharedSearch extends Search {
  /** False once a goal has dropped alternatives, so that `explored` is no proof. */
  isComplete: boolean = true;
  private hasWork: boolean = false;
  /** What was asked for while the model was still being extracted. */
  private readonly postponed: ((plan: Plan) => void)[] = [];
  private exchange: ClauseExchange | undefined = undefined;

  /** Once the model is extracted, whether two subproblems can hold the same solution. */
  get mayRepeat(): boolean {
    return this.plan !== undefined && !(this.plan.driver instanceof LearningDriver);
  }

  /** After `explored`, true if no other subproblem has a solution left either. */
  get isRefuted(): boolean {
    const { trail, rootLevel } = this.workspace.translation.engine;
    return this.plan === undefined || (trail.failed && trail.level === rootLevel);
  }

  /** After `explored`, true if better solutions may lie beyond the limits that extraction has set. */
  get isOutOfRange(): boolean {
    return this.doubt !== undefined;
  }

  /** Once the model is extracted, a number on which searches that work together must agree. */
  get sharedCount(): number {
    return this.workspace.translation.sharedCount;
  }

  /** Takes on a subproblem, in place of any that is not finished. */
  explore({ path }: Subproblem): void {
    this.hasWork = true;
    this.whenReady(({ driver }: Plan): void => {
      driver.restartIn(path);
      this.exchange?.adopt();
    });
  }

  /** Gives away a part of the current subproblem, near its root; nothing if there is none to give now. */
  split(): Subproblem | undefined {
    return this.hasWork ? this.settledPlan()?.driver.split(this.sharedCount) : undefined;
  }

  /** What is left of the current subproblem; nothing if that cannot be told now, or if `mayRepeat`. */
  remainder(): Remainder | undefined {
    const plan = this.hasWork && this.postponed.length === 0 ? this.settledPlan() : undefined;
    if (!(plan?.driver instanceof LearningDriver)) return undefined;
    return remainderOf(plan.driver, plan.task.engine, plan.task.projection, this.sharedCount);
  }

  /** Just after `advance` has returned `solution`, that solution for the others to `adopt`. */
  incumbent(): Incumbent {
    const solution = this.solution as Solution;
    const { translation, guidance } = this.workspace;
    const values = this.isAtSolution
      ? translation.engine.trail.lower
      : phasesFor(solution, translation, guidance);
    return {
      objectives: solution.objectiveValues,
      values: solution.toArray(),
      phases: sharedPhases(values, this.sharedCount),
    };
  }

  /** Goes on as if it had found another's solution itself, unless it has one that is as good. */
  adopt({ objectives, values, phases }: Incumbent): void {
    this.whenReady((plan: Plan): void => {
      if (!tighten(plan, objectives)) return;
      const { translation, guidance } = this.workspace;
      this.latest = new Solution(translation.model, values);
      guidance.follow(localPhases(translation.engine, phases));
    });
  }

  /**
   * Takes in short clauses of the other searches, and gives those learnt since the last call. The
   * first call sets the most glue that they may have.
   */
  exchangeClauses(theirs: readonly (readonly number[])[], maxGlue: number = 3): number[][] {
    const driver = this.plan?.driver;
    if (!(driver instanceof LearningDriver)) return [];
    this.exchange ??= driver.exchange = new ClauseExchange(
      this.workspace.translation.engine,
      this.sharedCount,
      maxGlue,
    );
    this.exchange.receive(theirs);
    return this.exchange.outgoing.splice(0);
  }

  /** @internal */
  protected override drive(): Advance {
    const plan = this.plan;
    if (plan === undefined || !this.hasWork) return this.exhausted();
    for (const action of this.postponed.splice(0)) action(plan);
    return super.drive();
  }

  /** @internal */
  protected override exhausted(): Advance {
    const shortfall = this.shortfall();
    if (shortfall !== undefined && shortfall !== 'goal') return this.finish(shortfall);
    if (shortfall === 'goal') this.isComplete = false;
    this.hasWork = false;
    return 'explored';
  }

  private whenReady(action: (plan: Plan) => void): void {
    const plan = this.postponed.length === 0 ? this.settledPlan() : undefined;
    if (plan === undefined) this.postponed.push(action);
    else action(plan);
  }
}

/** Returns whether the values are better than those that the search had to beat. */
function tighten({ task: { objective }, driver }: Plan, values: readonly number[]): boolean {
  const costs = objective?.costsAt(values);
  if (costs === undefined) {
    throw new SolverError('a shared search expected one value for each objective');
  }
  if (!objective?.improve(costs)) return false;
  driver.tighten();
  return true;
}
