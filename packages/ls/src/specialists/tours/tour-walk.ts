import type { Random } from '@tutti-cp/solver';
import type { Network } from '../../evaluation/network.js';
import { type Setting, Specialist } from '../specialist.js';
import type { ArcCosts } from './arc-costs.js';

export interface TourSetting extends Setting {
  /** What is added to each variable to give its node's successor. */
  readonly offsets: Int32Array;
  readonly costs: ArcCosts;
}

/** What the searches over successors share: how a step is judged against the side constraints. */
export abstract class TourWalk extends Specialist {
  protected readonly costs: ArcCosts;
  private readonly offsets: Int32Array;
  /** The violations where the walk stands. No step adds to them. */
  private violations: number = Infinity;

  constructor(setting: TourSetting, network: Network, random: Random) {
    super(setting, network, random);
    this.costs = setting.costs;
    this.offsets = setting.offsets;
  }

  /** Writes the successors of the state that is being judged. */
  protected abstract writeSuccessors(successors: Int32Array): void;

  protected abstract resume(successors: Int32Array, afresh: boolean): void;

  protected resumeFromBest(afresh: boolean): void {
    this.violations = 0;
    this.resume(
      this.best.map((value: number, node: number): number => value + this.offsets[node]),
      afresh,
    );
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
    const isRecord = cost < this.bestCost;
    const isInDoubt = this.hasSideConstraints && (isTempting || this.violations > 0);
    if (!isRecord && !isInDoubt) return isTempting;
    const { candidate, offsets } = this;
    this.writeSuccessors(candidate);
    for (let node = 0; node < candidate.length; node++) candidate[node] -= offsets[node];
    if (isRecord) this.offer(cost);
    if (!this.hasSideConstraints) return isTempting;
    const violations = this.violationsOf(candidate);
    if (violations > this.violations || (violations === this.violations && !isTempting))
      return false;
    this.violations = violations;
    return true;
  }
}
