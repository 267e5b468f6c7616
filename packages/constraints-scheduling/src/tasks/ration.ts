/** Credit is counted in chances to run, each of which earns 1. */
const RUN_COST = 50;
const FAILURE_REWARD = 1500;
const PRUNING_REWARD = 400;
const FIRST_CREDIT = 1000;
const MAX_CREDIT = 10_000;
/** On a resource with more tasks than this, a run costs more in proportion. */
const USUAL_TASK_COUNT = 50;

/**
 * Lets a costly rule run for as long as it finds something, and otherwise only now and then. Such a
 * rule decides some problems and merely slows others, and which it is shows only during search.
 */
export class Ration {
  private readonly cost: number;
  private credit: number = FIRST_CREDIT;

  constructor(taskCount: number) {
    this.cost = Math.ceil(RUN_COST * Math.max(1, taskCount / USUAL_TASK_COUNT));
  }

  /** Whether to run now. It always may up to the first decision, where a failure yields a fact. */
  allows(depth: number): boolean {
    if (depth <= 1) return true;
    if (++this.credit < this.cost) return false;
    this.credit -= this.cost;
    return true;
  }

  record(hasFailed: boolean, hasPruned: boolean): void {
    if (!hasFailed && !hasPruned) return;
    const reward = hasFailed ? FAILURE_REWARD : PRUNING_REWARD;
    this.credit = Math.min(this.credit + reward, MAX_CREDIT);
  }
}
