import type { Brancher, Decision, Episode, Store, Variable } from '@tutti-cp/solver';

/** An episode that only propagates the decision that the cost is at most `limit`. */
export class Probe implements Episode, Brancher {
  readonly brancher: Brancher = this;
  readonly failures: number;
  /** Whether the limit survived. */
  hasPassed: boolean = false;
  private readonly cost: Variable;
  private readonly limit: number;

  constructor(cost: Variable, limit: number, failures: number) {
    this.cost = cost;
    this.limit = limit;
    this.failures = failures;
  }

  decide(store: Store, decision: Decision): boolean {
    const { cost, limit } = this;
    if (store.min(cost) > limit) return decision.abandon();
    if (store.max(cost) > limit) return decision.atMost(cost, limit);
    this.hasPassed = true;
    return decision.abandon();
  }
}
