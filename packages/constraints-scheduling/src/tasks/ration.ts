/** What a run costs, where each chance to run earns 1. */
const RUN_COST = 50;
const FAILURE_REWARD = 30 * RUN_COST;
const PRUNING_REWARD = RUN_COST;
const MAX_CREDIT = 200 * RUN_COST;

/**
 * Lets a costly rule run for as long as it finds something, and otherwise only now and then. Such a
 * rule decides some problems and merely slows others, and which it is shows only during search.
 */
export class Ration {
  private credit: number = 20 * RUN_COST;

  /** Whether to run now. What is found before any decision holds for good, so that is never missed. */
  allows(depth: number): boolean {
    if (depth === 0) return true;
    if (++this.credit < RUN_COST) return false;
    this.credit -= RUN_COST;
    return true;
  }

  record(hasFailed: boolean, hasPruned: boolean): void {
    if (hasFailed) this.credit += FAILURE_REWARD;
    else if (hasPruned) this.credit += PRUNING_REWARD;
    this.credit = Math.min(this.credit, MAX_CREDIT);
  }
}
