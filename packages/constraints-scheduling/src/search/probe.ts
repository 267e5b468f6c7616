import type { Brancher, Decision, Episode, EpisodeEnd, Store, Variable } from '@tutti-cp/solver';

/** An episode under the decision that the cost is at most `limit`. */
export class Probe implements Episode, Brancher {
  readonly brancher: Brancher = this;
  readonly failures: number;
  /** Whether the limit stood: it led to a solution or, without search, it survived propagation. */
  hasPassed: boolean = false;
  private readonly cost: Variable;
  private readonly limit: number;
  private readonly searches: boolean;

  constructor(cost: Variable, limit: number, failures: number, searches: boolean) {
    this.cost = cost;
    this.limit = limit;
    this.failures = failures;
    this.searches = searches;
  }

  decide(store: Store, decision: Decision): boolean {
    const { cost, limit } = this;
    if (store.min(cost) > limit) return decision.abandon();
    if (store.max(cost) > limit) return decision.atMost(cost, limit);
    if (this.searches) return false;
    this.hasPassed = true;
    return decision.abandon();
  }

  ended(end: EpisodeEnd): void {
    if (end === 'solution') this.hasPassed = true;
  }
}
