import type { Random } from '@tutti-cp/solver';
import { type Setting, Specialist } from '../specialist.js';
import type { TourCosts } from './three-opt.js';

/** What the searches over successors share: how a step is judged against the side constraints. */
export abstract class TourWalk<Costs extends TourCosts = TourCosts> extends Specialist {
  protected readonly costs: Costs;
  /** The violations where the walk stands. No step adds to them. */
  private violations: number = Infinity;

  constructor(setting: Setting, costs: Costs, random: Random) {
    super(setting, costs.count, random);
    this.costs = costs;
  }

  /** Writes the successors of the state that is being judged. */
  protected abstract writeSuccessors(successors: Int32Array): void;

  protected abstract resume(successors: Int32Array, afresh: boolean): void;

  protected resumeFromBest(afresh: boolean): void {
    this.violations = 0;
    this.resume(this.best, afresh);
  }

  /** Lets the next state be taken, whatever it breaks. */
  protected startAnew(): void {
    this.violations = Infinity;
  }

  /**
   * Whether to step to the new state: if it breaks fewer constraints, or as many and `isTempting`.
   * `cost` is its true cost, or `Infinity` if the search itself knows it to be infeasible.
   */
  protected accepts(cost: number, isTempting: boolean): boolean {
    const { hasSideConstraints } = this.setting;
    const isRecord = cost < this.bestCost;
    const isInDoubt = hasSideConstraints && (isTempting || this.violations > 0);
    if (!isRecord && !isInDoubt) return isTempting;
    const { candidate } = this;
    this.writeSuccessors(candidate);
    if (isRecord) this.offer(cost);
    if (!hasSideConstraints) return isTempting;
    const violations = this.violationsOf(candidate);
    if (violations > this.violations || (violations === this.violations && !isTempting))
      return false;
    this.violations = violations;
    return true;
  }
}
