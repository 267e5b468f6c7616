import { totalOf } from '@tutti-cp/concert/structure';
import type { Row } from '../network/node.js';
import type { Violations } from '../network/violations.js';

/** While there is no solution, each tick adds this much of the unit to a broken row, and fades what was added before. */
const INSISTENCE = 0.3;
/** It takes this many tries for each broken row to tell that they are hard to mend. After fewer, less is added. */
const TRIES_PER_ROW = 60;
const FADING = 0.999;
/** Fading reads all rows, so it is put off until that is no more than this many a tick. */
const ROWS_PER_TICK = 64;
/** After that, a row that stays broken for a whole round grows by e to this power, but no faster than the rate. */
const GROWTH_PER_ROUND = 120;
const MAX_RATE = 0.02;
/** Prices fall as fast as they rise if there are this few rows. With more they fall slower, or many would give way at once. */
const FEW_ROWS = 9;
const RELIEF_POWER = 0.6;
const MIN_RELIEF = 0.008;
/** Weights are brought back to scale when their common factor has fallen this far. */
const MIN_FACTOR = 1e-3;
const MIN_WEIGHT = 1e-9;
const MAX_WEIGHT = 1e9;

/**
 * What a violation costs. A row gets dearer while it is broken, and all get cheaper while none is, so the
 * search stays near the edge of feasibility (Morris, "The breakout method", AAAI 1993; Yagiura, Ibaraki
 * and Glover, INFORMS Journal on Computing 16, 2004).
 */
export class Prices {
  /** What the weighted violation is multiplied by. */
  factor: number = 1;
  private readonly violations: Violations;
  private readonly relief: number;
  private unit: number = 1;
  /** What the weights start from, and the ticks since they last faded. */
  private readonly bases: Float64Array;
  private ticks: number = 0;

  constructor(violations: Violations) {
    this.violations = violations;
    this.bases = Float64Array.from(violations.rows, ({ weights }: Row): number => {
      const total = totalOf(weights.map(Math.abs));
      return total > 0 ? weights.length / total : 1;
    });
    this.relief = Math.max(
      MIN_RELIEF,
      Math.min(1, (FEW_ROWS / violations.rows.length) ** RELIEF_POWER),
    );
  }

  /** Has each row cost `unit` for each of its typical terms that it is off by. */
  reset(unit: number): void {
    this.violations.weights.set(this.bases);
    this.factor = this.unit = unit;
    this.violations.reweigh();
  }

  /** Makes the rows from `first` on start with that weight. */
  rebase(first: number, weight: number): void {
    this.bases.fill(weight, first);
  }

  /** As `reset`, but returns a function that brings the present prices back. */
  setAside(unit: number): () => void {
    const { factor, violations } = this;
    const weights = violations.weights.slice();
    this.reset(unit);
    return (): void => {
      violations.weights.set(weights);
      this.factor = factor;
      violations.reweigh();
    };
  }

  /** A tick without a solution. Each broken row costs the same amount more, however far off it is. */
  insist(tries: number): void {
    const { violations, bases } = this;
    const { weights, broken, count } = violations;
    const amount = INSISTENCE * Math.min(1, tries / (TRIES_PER_ROW * count));
    for (let i = 0; i < count; i++)
      weights[broken[i]] += amount / Math.abs(violations.shortfall(broken[i]));
    if (++this.ticks * ROWS_PER_TICK >= weights.length) {
      const kept = FADING ** this.ticks;
      for (let i = 0; i < weights.length; i++)
        weights[i] = bases[i] + kept * (weights[i] - bases[i]);
      this.ticks = 0;
    }
    violations.reweigh();
  }

  /** A tick of a round that has so many. Changing prices stir the search, so a slow round has slow prices. */
  adapt(wasFeasible: boolean, ticks: number): void {
    const { weights, broken, count } = this.violations;
    const rate = Math.min(MAX_RATE, GROWTH_PER_ROUND / ticks);
    for (let i = 0; i < count; i++)
      weights[broken[i]] = Math.min(MAX_WEIGHT, weights[broken[i]] * (1 + rate));
    this.scale(wasFeasible ? 1 - this.relief * rate : 1);
  }

  private scale(by: number): void {
    const { weights } = this.violations;
    if ((this.factor *= by) < MIN_FACTOR * this.unit) {
      for (let i = 0; i < weights.length; i++)
        weights[i] = Math.max(MIN_WEIGHT, weights[i] * MIN_FACTOR);
      this.factor /= MIN_FACTOR;
    }
    this.violations.reweigh();
  }
}
