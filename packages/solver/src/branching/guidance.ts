import type { Engine } from '../engine/engine.js';
import { grown } from '../engine/growth.js';
import type { IntStack } from '../engine/int-stack.js';

/** Each failure counts this much more than the one before. */
const WEIGHT_GROWTH = 1.002;
const MAX_STEP = 1e100;

/** What past search says about variables. It lasts from one solve to the next. */
export class Guidance {
  /** False to prefer the values last held even when there is a solution. */
  followsBest: boolean = true;
  /** Whether anyone reads weights. They cost time at each failure, so they start on first use. */
  private isWeighing: boolean = false;
  private weights: Float64Array = new Float64Array(0);
  private step: number = 1;
  /** The value of each signed variable in the best solution. */
  private best: Int32Array = new Int32Array(0);
  private readonly engine: Engine;

  constructor(engine: Engine) {
    this.engine = engine;
  }

  /** Solution-guided phases: Demirović, Chu and Stuckey, CP 2018. */
  preferred(variable: number): number {
    return this.followsBest ? this.inBest(variable) : this.engine.trail.phase[variable];
  }

  /** The value in the best solution; for a variable that is in none, the value last held. */
  inBest(variable: number): number {
    return variable < this.best.length ? this.best[variable] : this.engine.trail.phase[variable];
  }

  /** Prefers the values that the variables, all fixed, have now. */
  followSolution(): void {
    const { lower, variableCount } = this.engine.trail;
    if (this.best.length !== variableCount) this.best = new Int32Array(variableCount);
    this.best.set(lower.subarray(0, variableCount));
  }

  /** Prefers the given values, one for each signed variable from the first on. */
  follow(values: Int32Array): void {
    this.best = values;
  }

  weight(variable: number): number {
    this.isWeighing = true;
    return variable >> 1 < this.weights.length ? this.weights[variable >> 1] / this.step : 0;
  }

  /** Credits a failure to the variables of the pairs (variable, bound). */
  blame(conditions: IntStack): void {
    if (!this.isWeighing) return;
    const { trail, equalities } = this.engine;
    const weights = (this.weights = grown(this.weights, trail.variableCount >> 1));
    for (let i = 0; i < conditions.size; i += 2) {
      const variable = conditions.items[i];
      const subject = equalities.subjectOf(variable);
      weights[variable >> 1] += this.step;
      if (subject !== variable) weights[subject >> 1] += this.step;
    }
    if ((this.step *= WEIGHT_GROWTH) < MAX_STEP) return;
    for (let i = 0; i < weights.length; i++) weights[i] /= this.step;
    this.step = 1;
  }
}
