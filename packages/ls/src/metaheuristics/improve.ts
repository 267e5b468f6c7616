import { requireWhole } from '@tutti-cp/solver/orchestration';
import { CostFilter } from './cost-filter.js';

/** Descent: each move must lower the cost by `step` or more. */
export class Improve extends CostFilter {
  private readonly step: number;

  constructor(step: number = 1) {
    super();
    this.step = requireWhole('step', step, 0);
  }

  /** @internal */
  protected override mostAccepted(): number {
    return -this.step;
  }

  /** @internal */
  protected accepts(cost: number): boolean {
    return cost <= this.solution.cost - this.step;
  }
}
