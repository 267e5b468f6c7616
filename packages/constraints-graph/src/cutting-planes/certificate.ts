import { type Reason, type Store, type View, opposite } from '@tutti-cp/solver';
import { Reasons } from '../costs/reasons.js';
import type { Basis } from './basis.js';
import type { DualSimplex } from './dual-simplex.js';
import type { Columns } from './columns.js';

/** All sums stay below this, with room to spare for the rounding of the multipliers. */
const MAX_SUM = 2 ** 50;

/**
 * Turns approximate multipliers into exact inferences (after Neumaier and Shcherbina, Mathematical
 * Programming 99, 2004). Scaled and rounded to whole numbers, they combine the costs and the rows
 * into one linear inequality, which holds whatever errors the simplex method has made.
 */
export class Certificate {
  private readonly basis: Basis;
  private readonly columns: Columns;
  private readonly costs: Float64Array;
  private readonly costMass: number;
  private readonly limit: View;
  private readonly reasons: Reasons;
  private readonly reducedCosts: Float64Array;

  constructor(store: Store, basis: Basis, columns: Columns, costs: Float64Array, limit: View) {
    this.basis = basis;
    this.columns = columns;
    this.costs = costs;
    this.costMass = costs.reduce((mass: number, cost: number): number => mass + Math.abs(cost), 1);
    this.limit = limit;
    this.reasons = new Reasons(store, limit);
    this.reducedCosts = new Float64Array(costs.length);
  }

  /** The first rows have the maxima of `sideLimits` as their limits. */
  apply(store: Store, simplex: DualSimplex, sideLimits: readonly View[]): boolean {
    const { reasons, reducedCosts, costs } = this;
    const { rows } = this.basis;
    const { literals, isAlwaysFalse, isAlwaysTrue } = this.columns;
    const { lower, upper } = simplex;
    const scale = this.chooseScale(simplex);
    if (!(scale >= 1)) return true;

    reasons.begin();
    let bound = 0;
    for (let column = 0; column < costs.length; column++)
      reducedCosts[column] = scale * costs[column];
    for (let row = 0; row < rows.length; row++) {
      const multiplier = Math.trunc(scale * simplex.multiplierOf(row));
      if (multiplier === 0 || (multiplier < 0 && !rows[row].isEquation)) continue;
      rows[row].addTo(reducedCosts, multiplier);
      bound -= multiplier * rows[row].limit;
      if (row < sideLimits.length)
        reasons.addPremise(sideLimits[row].atMost(rows[row].limit), Infinity);
    }
    for (let column = 0; column < costs.length; column++) {
      const cost = reducedCosts[column];
      if (cost > 0 && lower[column] === 1) {
        bound += cost;
        if (isAlwaysTrue[column] === 0) reasons.addPremise(literals[column], cost);
      } else if (cost < 0 && upper[column] === 1) {
        bound += cost;
      } else if (cost < 0 && isAlwaysFalse[column] === 0) {
        reasons.addPremise(opposite(literals[column]), -cost);
      }
    }

    const gap = scale * this.limit.max() - bound;
    if (!reasons.raiseLimit(store, bound, scale)) return false;
    for (let column = 0; column < costs.length; column++) {
      const cost = reducedCosts[column];
      if (lower[column] === upper[column] || Math.abs(cost) <= gap) continue;
      reasons.infer();
      const literal = cost < 0 ? literals[column] : opposite(literals[column]);
      if (!store.setTrue(literal, reasons.done(Math.abs(cost) - gap - 1))) return false;
    }
    return true;
  }

  explain(reason: Reason, hint: number, bound: number): void {
    this.reasons.explain(reason, hint, bound);
  }

  /** The largest power of two that keeps every sum exact. */
  private chooseScale(simplex: DualSimplex): number {
    const { rows } = this.basis;
    let magnitude = this.costMass + Math.abs(this.limit.max());
    for (let row = 0; row < rows.length; row++) {
      magnitude +=
        Math.abs(simplex.multiplierOf(row)) * (rows[row].mass + Math.abs(rows[row].limit));
    }
    return 2 ** Math.floor(Math.log2(MAX_SUM / magnitude));
  }
}
