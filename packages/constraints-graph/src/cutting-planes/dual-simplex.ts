import { Random, type Work } from '@tutti-cp/solver';
import { NONE } from '../circuit/arcs.js';
import { type Basis, TINY } from './basis.js';

const FEASIBILITY = 1e-6;
const OPTIMALITY = 1e-10;
const MIN_PIVOT = 1e-7;
/** Costs are divided by the largest, and then raised by up to this much to break ties. */
const PERTURBATION = 2e-7;
const PIVOTS_BETWEEN_REFRESHES = 2000;

/** How a solve ended. In each case the multipliers give a valid bound. */
export type Ending = 'optimal' | 'cutOff' | 'unfinished';

/**
 * The dual simplex method, with steepest-edge pricing (Forrest and Goldfarb, Mathematical Programming
 * 57, 1992). Every variable has two bounds, so any basis can be started from. It works in floating
 * point, and only proposes multipliers.
 */
export class DualSimplex {
  /** The caller sets the bounds of the columns before a solve. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly values: Float64Array;
  pivots: number = 0;
  private readonly basis: Basis;
  private readonly unit: number;
  private readonly costs: Float64Array;
  private readonly reducedCosts: Float64Array;
  /** How the leaving variable depends on each other one, and those that could enter. */
  private readonly slopes: Float64Array;
  private readonly candidates: Int32Array;
  private objective: number = 0;
  private refreshedAt: number = 0;

  constructor(basis: Basis, costs: Float64Array) {
    const count = basis.positions.length;
    const random = new Random(0);
    this.basis = basis;
    this.unit = costs.reduce(
      (most: number, cost: number): number => Math.max(most, Math.abs(cost)),
      1,
    );
    this.costs = new Float64Array(count);
    this.costs.set(
      costs.map((cost: number): number => cost / this.unit + PERTURBATION * random.fraction()),
    );
    this.lower = new Float64Array(count);
    this.upper = new Float64Array(count);
    this.values = new Float64Array(count);
    this.reducedCosts = new Float64Array(count);
    this.slopes = new Float64Array(count);
    this.candidates = new Int32Array(count);
  }

  /** What to multiply the row by before adding it to the costs. */
  multiplierOf(row: number): number {
    const { rows, columnCount } = this.basis;
    return (this.reducedCosts[columnCount + row] * this.unit) / rows[row].largest;
  }

  /** Raises the bound until it is optimal or passes `cutoff`. */
  *solve(cutoff: number, maxPivots: number): Work<Ending> {
    const { basis, values, reducedCosts, slopes } = this;
    const { rows, variables, image, columnCount } = basis;
    const target = cutoff / this.unit + PERTURBATION * rows.length;
    if (this.pivots - this.refreshedAt > PIVOTS_BETWEEN_REFRESHES) {
      yield* basis.refresh();
      this.refreshedAt = this.pivots;
    }
    this.start();
    yield values.length;
    for (const end = this.pivots + maxPivots; this.objective <= target; this.pivots++) {
      const position = this.chooseLeaving();
      if (position === NONE) return 'optimal';
      if (this.pivots === end) return 'unfinished';
      const leaving = variables[position];
      const excess = this.excessOf(leaving);
      const entering = this.chooseEntering(position, Math.sign(excess));
      // With nothing to enter there is no solution, and the bound can be raised at will.
      const step =
        entering === NONE
          ? (2 * (target - this.objective) + 1) / excess
          : reducedCosts[entering] / slopes[entering];
      for (let i = columnCount + rows.length - 1; i >= 0; i--) reducedCosts[i] -= step * slopes[i];
      this.objective += step * excess;
      if (entering === NONE) break;

      basis.express(entering);
      if (Math.abs(image[position]) < MIN_PIVOT / 2) {
        this.refreshedAt = -Infinity;
        return 'unfinished';
      }
      const move = excess / image[position];
      for (let i = 0; i < rows.length; i++) values[variables[i]] -= move * image[i];
      values[entering] += move;
      values[leaving] = excess > 0 ? this.upper[leaving] : this.lower[leaving];
      basis.pivot(entering, position);
      yield values.length >> 2;
    }
    return 'cutOff';
  }

  /** Works out the reduced costs and the values from the basis. */
  private start(): void {
    const { basis, costs, reducedCosts, values, lower, upper } = this;
    const { rows, inverse, variables, positions, columnCount, image: residuals } = basis;
    const size = rows.length;
    reducedCosts.set(costs);
    for (let position = 0; position < size; position++) {
      const cost = costs[variables[position]];
      const line = inverse[position];
      if (cost !== 0)
        for (let i = 0; i < size; i++) reducedCosts[columnCount + i] -= cost * line[i];
    }
    for (let row = 0; row < size; row++) {
      const { isEquation, limit, mass, largest } = rows[row];
      const multiplier = reducedCosts[columnCount + row];
      if (Math.abs(multiplier) > TINY) rows[row].addTo(reducedCosts, multiplier / largest);
      upper[columnCount + row] = isEquation ? 0 : Math.max(0, limit + mass) / largest;
    }

    for (let i = 0; i < columnCount + size; i++) {
      if (positions[i] !== NONE) values[i] = 0;
      else values[i] = reducedCosts[i] < -10 * OPTIMALITY ? upper[i] : lower[i];
    }
    for (let row = 0; row < size; row++) {
      const { limit, largest } = rows[row];
      residuals[row] = (limit - rows[row].activity(values)) / largest - values[columnCount + row];
    }
    for (let position = 0; position < size; position++) {
      const line = inverse[position];
      let value = 0;
      for (let row = 0; row < size; row++) value += line[row] * residuals[row];
      values[variables[position]] = value;
    }
    let objective = 0;
    for (let column = 0; column < columnCount; column++)
      objective += costs[column] * values[column];
    this.objective = objective;
  }

  /** How far the variable is above its upper bound; negative if it is below its lower one. */
  private excessOf(variable: number): number {
    const value = this.values[variable];
    if (value > this.upper[variable]) return value - this.upper[variable];
    return value < this.lower[variable] ? value - this.lower[variable] : 0;
  }

  private chooseLeaving(): number {
    const { rows, variables, norms } = this.basis;
    let best = NONE;
    let steepest = 0;
    for (let position = 0; position < rows.length; position++) {
      const excess = this.excessOf(variables[position]);
      if (Math.abs(excess) < FEASIBILITY || excess * excess <= steepest * norms[position]) continue;
      steepest = (excess * excess) / norms[position];
      best = position;
    }
    return best;
  }

  /** Of the variables whose reduced cost reaches 0 about first, the one with the safest pivot. */
  private chooseEntering(position: number, sign: number): number {
    const { slopes, reducedCosts, values, lower, upper, candidates } = this;
    const { rows, positions, columnCount } = this.basis;
    const line = this.basis.inverse[position];
    slopes.fill(0, 0, columnCount);
    for (let row = 0; row < rows.length; row++) {
      slopes[columnCount + row] = line[row];
      if (Math.abs(line[row]) > TINY) rows[row].addTo(slopes, line[row] / rows[row].largest);
    }

    let count = 0;
    let reach = Infinity;
    for (let i = columnCount + rows.length - 1; i >= 0; i--) {
      if (lower[i] === upper[i] || slopes[i] === 0 || positions[i] !== NONE) continue;
      const way = values[i] === lower[i] ? 1 : -1;
      const slope = way * sign * slopes[i];
      if (slope < MIN_PIVOT) continue;
      candidates[count++] = i;
      const room = Math.max(0, way * reducedCosts[i]) + OPTIMALITY;
      if (room < reach * slope) reach = room / slope;
    }
    let best = NONE;
    let largest = 0;
    for (let at = 0; at < count; at++) {
      const i = candidates[at];
      if (Math.abs(slopes[i]) <= largest || (sign * reducedCosts[i]) / slopes[i] > reach) continue;
      largest = Math.abs(slopes[(best = i)]);
    }
    return best;
  }
}
