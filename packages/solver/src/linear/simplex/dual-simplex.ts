import type { Work } from '../../engine/clock.js';
import { NONE } from '../algebra/buckets.js';
import { Factors } from '../algebra/factors.js';
import { SparseVector } from '../algebra/sparse-vector.js';
import { Pricing } from './pricing.js';
import { DUAL_TOLERANCE, RatioTest } from './ratio-test.js';
import { type LinearProgram, StandardForm } from './standard-form.js';

/** So many steps of an inner loop take about as long as a unit of the engine's work. */
export const STEPS_PER_WORK = 32;
/** Costs move by about this much, to break ties. */
const PERTURBATION = 1e-5;
/** How far the pivot in the row may differ from that in the column, as a part of it. */
const DISAGREEMENT = 1e-6;

/** Where a variable is. Off the basis, this is also the sign that its reduced cost should have. */
export const enum Side {
  Upper = -1,
  Basic = 0,
  Lower = 1,
}

/** Where to start from: for each variable its `Side`, and if that is basic its weight in pricing. */
export interface WarmStart {
  readonly sides: Int8Array;
  readonly weights: Float64Array;
  /** Weights mean something only under the scales that they were found with. */
  readonly columnScales: Float64Array | undefined;
  /** For each column, what breaks its ties: a random number from 1 to 2, or more for a rough solve. */
  readonly noise: Float64Array;
}

/** How a solve has ended. It is `stuck` where the numbers cannot be trusted to go on. */
export type Ending = 'optimal' | 'infeasible' | 'cutOff' | 'unfinished' | 'stuck';

/**
 * The dual simplex method, after Koberstein ("The dual simplex method", thesis, Paderborn 2005).
 *
 * Every variable has two bounds, so any basis is dual feasible once those off it are on the right
 * side, and there is no first phase. It works in floating point, and only proposes multipliers.
 */
export class DualSimplex {
  readonly form: StandardForm;
  readonly sides: Int8Array;
  readonly pricing: Pricing;
  pivots: number = 0;
  /** The work that has been yielded. */
  work: number = 0;
  /** The variable at each position of the basis, and the position of each that is basic. */
  private readonly basis: Int32Array;
  private readonly positions: Int32Array;
  private readonly values: Float64Array;
  /** The costs as perturbed and shifted, with the reduced costs and the objective that they give. */
  private readonly costs: Float64Array;
  private readonly reducedCosts: Float64Array;
  private total: number = 0;
  private readonly factors: Factors;
  private readonly ratioTest: RatioTest;
  /** The row of the inverse that leaves, and that of the tableau. */
  private readonly inverseRow: SparseVector;
  private readonly row: SparseVector;
  private readonly column: SparseVector;
  /** What variables off the basis have added to each row since the basic ones last followed. */
  private readonly drift: SparseVector;
  /** The way that the variable is out of bounds whose row has proved infeasibility. */
  private raySign: number = 0;
  private isFactorised: boolean = false;
  private refreshSteps: number = 0;
  private steps: number = 0;

  /** Takes over the arrays of both. The basis may have too few or too many variables, or be singular. */
  constructor(program: LinearProgram, { sides, weights, columnScales, noise }: WarmStart) {
    const form = (this.form = new StandardForm(program, columnScales));
    const { rowCount, columnCount, lower, upper } = form;
    this.sides = sides;
    this.basis = new Int32Array(rowCount).fill(NONE);
    this.positions = new Int32Array(sides.length);
    this.values = new Float64Array(sides.length);
    this.costs = form.costs.slice();
    this.reducedCosts = new Float64Array(sides.length);
    this.factors = new Factors(rowCount);
    this.pricing = new Pricing(form, this.values, weights);
    this.ratioTest = new RatioTest(form, sides, this.reducedCosts);
    this.inverseRow = new SparseVector(rowCount);
    this.row = new SparseVector(sides.length);
    this.column = new SparseVector(rowCount);
    this.drift = new SparseVector(rowCount);
    for (let column = 0; column < columnCount; column++) {
      const size = noise[column] / Math.sqrt(Math.max(1, upper[column] - lower[column]));
      this.costs[column] += (this.costs[column] < 0 ? -PERTURBATION : PERTURBATION) * size;
    }
    for (let variable = sides.length - 1, count = 0; variable >= 0; variable--) {
      if (sides[variable] === Side.Basic && count < rowCount) this.basis[count++] = variable;
    }
    this.steps = 8 * (form.rows.used + 2 * sides.length);
  }

  /** About the cost of the current values, which no solution is below. */
  get objective(): number {
    return this.total / this.form.costScale;
  }

  valueOf(column: number): number {
    return this.values[column] * this.form.columnScales[column];
  }

  setBounds(column: number, min: number, max: number): void {
    const { lower, upper, columnScales } = this.form;
    lower[column] = min / columnScales[column];
    upper[column] = max / columnScales[column];
    if (!this.isFactorised) return;
    if (this.sides[column] === Side.Basic) this.pricing.review(column);
    else this.place(column, this.sideFor(column));
  }

  /** Pivots until it has an answer, the objective passes `cutoff`, or it has done `limit` work. */
  *solve(cutoff: number, limit: number): Work<Ending> {
    for (const end = this.work + limit; ;) {
      if (!this.isFactorised || this.factors.isWorn(this.refreshSteps)) yield* this.refresh();
      this.followDrift();
      const ending = this.objective > cutoff ? 'cutOff' : this.iterate();
      yield this.collectWork();
      if (ending !== undefined) return ending;
      if (this.work >= end) return 'unfinished';
    }
  }

  /**
   * The objective that a limited solve reaches with other bounds on a column, or `Infinity` if it ends
   * in failure. The bounds and the basis are put back afterwards.
   */
  *probe(column: number, min: number, max: number, cutoff: number, limit: number): Work<number> {
    const { lower, upper } = this.form;
    const state = [this.basis, this.sides, this.pricing.weights];
    const saved = state.map((each: Int32Array | Int8Array | Float64Array): ArrayLike<number> =>
      each.slice(),
    );
    const bounds = [lower[column], upper[column]];
    try {
      if (!this.isFactorised) yield* this.refresh();
      this.setBounds(column, min, max);
      const ending = yield* this.solve(cutoff, limit);
      return ending === 'infeasible' || ending === 'cutOff' ? Infinity : this.objective;
    } finally {
      [lower[column], upper[column]] = bounds;
      for (const [i, each] of state.entries()) each.set(saved[i]);
      this.isFactorised = false;
    }
  }

  /**
   * Writes what to multiply each row by before adding it to the costs: a positive number goes with its
   * upper bound. They are those of the true costs, so perturbation costs little of the bound.
   */
  multipliers(result: SparseVector): void {
    this.solveCosts(this.form.costs, result);
    this.unscale(result, -1 / this.form.costScale);
  }

  /** The same for rows that add up to a contradiction, after a solve that was `infeasible`. */
  ray(result: SparseVector): void {
    result.copy(this.inverseRow);
    this.unscale(result, -this.raySign);
  }

  /** The same for rows that add up to 1 for this basic column, and to 0 for all other basic ones. */
  tableauRow(column: number, result: SparseVector): void {
    this.factors.leavingRow(this.positions[column], result);
    this.unscale(result, this.form.columnScales[column]);
  }

  /** The work done since this was last called. */
  collectWork(): number {
    const work = Math.ceil((this.steps + this.factors.steps) / STEPS_PER_WORK);
    this.steps = this.factors.steps = 0;
    this.work += work;
    return work;
  }

  /** One pivot, or the reason why there is none. */
  private iterate(): Ending | undefined {
    const { form, factors, pricing, inverseRow, row, column } = this;
    this.steps += 64 + 2 * pricing.count;
    const leaving = pricing.choose();
    if (leaving === NONE) return Number.isFinite(this.total) ? 'optimal' : 'stuck';
    const position = this.positions[leaving];
    const excess = pricing.excessOf(leaving);
    factors.leavingRow(position, inverseRow);
    this.steps += form.combineRows(inverseRow, row) + 3 * row.count;
    const entering = this.ratioTest.choose(row, excess);
    if (entering === NONE) {
      this.raySign = Math.sign(excess);
      return 'infeasible';
    }

    column.clear();
    form.addColumn(column, entering, 1);
    factors.enteringColumn(column);
    const pivot = column.values[position];
    if (!(Math.abs(pivot - row.values[entering]) <= DISAGREEMENT * Math.abs(pivot))) {
      if (factors.updates === 0) return 'stuck';
      this.isFactorised = false;
      return undefined;
    }
    this.movePrimal(entering, leaving, excess > 0 ? Side.Upper : Side.Lower);
    this.moveDual(entering, leaving);
    this.exchange(entering, position);
    return undefined;
  }

  /** Makes the flips, and moves the variable that enters until the one that leaves is at its bound. */
  private movePrimal(entering: number, leaving: number, side: Side): void {
    const { values, sides, column } = this;
    const { passed, flipCount } = this.ratioTest;
    for (let i = 0; i < flipCount; i++) this.place(passed[i], 0 - sides[passed[i]]);
    this.followDrift();
    const bound = side === Side.Upper ? this.form.upper[leaving] : this.form.lower[leaving];
    const step = (values[leaving] - bound) / column.values[this.positions[leaving]];
    this.moveBasics(column, step);
    values[entering] += step;
    values[leaving] = bound;
    sides[leaving] = side;
    this.total += step * this.reducedCosts[entering];
  }

  private moveDual(entering: number, leaving: number): void {
    const { reducedCosts, sides } = this;
    const { indices, values, count } = this.row;
    // A step backwards could cycle, so a reduced cost on the wrong side is shifted away.
    if (sides[entering] * reducedCosts[entering] < 0) this.shift(entering);
    const step = reducedCosts[entering] / values[entering];
    if (step !== 0) {
      for (let i = 0; i < count; i++) reducedCosts[indices[i]] -= step * values[indices[i]];
    }
    reducedCosts[entering] = 0;
    reducedCosts[leaving] = -step;
  }

  private exchange(entering: number, position: number): void {
    const { factors, pricing, inverseRow, column, basis } = this;
    const norm = inverseRow.squaredNorm();
    factors.solve(inverseRow);
    basis[position] = entering;
    this.positions[entering] = position;
    this.sides[entering] = Side.Basic;
    pricing.update(basis, position, column, norm, inverseRow.values);
    pricing.review(entering);
    factors.update(position, column.values[position]);
    this.steps += 3 * column.count;
    this.pivots++;
  }

  /** Changes the variable's cost so that its reduced cost is zero. */
  private shift(variable: number): void {
    this.costs[variable] -= this.reducedCosts[variable];
    this.total -= this.reducedCosts[variable] * this.values[variable];
    this.reducedCosts[variable] = 0;
  }

  /** The bound that the reduced cost asks for; in doubt, the one that the variable is at. */
  private sideFor(variable: number): Side {
    const side = this.sides[variable];
    return side * this.reducedCosts[variable] < -DUAL_TOLERANCE ? 0 - side : side;
  }

  /** Puts a variable that is off the basis at a bound. The basic ones follow later. */
  private place(variable: number, side: Side): void {
    const value = side === Side.Upper ? this.form.upper[variable] : this.form.lower[variable];
    const change = value - this.values[variable];
    this.sides[variable] = side;
    if (change === 0) return;
    this.values[variable] = value;
    this.total += change * this.reducedCosts[variable];
    this.steps += this.form.addColumn(this.drift, variable, change);
  }

  private followDrift(): void {
    if (this.drift.count === 0) return;
    this.factors.solve(this.drift);
    this.moveBasics(this.drift, 1);
    this.drift.clear();
  }

  private moveBasics({ indices, values: rates, count }: SparseVector, step: number): void {
    const { basis, values, pricing } = this;
    for (let i = 0; i < count; i++) {
      const variable = basis[indices[i]];
      values[variable] -= step * rates[indices[i]];
      pricing.review(variable);
    }
    this.steps += 3 * count;
  }

  /** Factorises the basis, and works all else out from it. */
  private *refresh(): Work {
    const { basis, sides, form } = this;
    this.isFactorised = false;
    this.refreshSteps = form.rows.used + 6 * sides.length;
    this.steps += this.refreshSteps;
    for (const steps of this.factors.factorise(form.columns, basis)) {
      this.refreshSteps += steps;
      this.steps += steps;
      yield this.collectWork();
    }
    this.recompute();
    this.isFactorised = true;
  }

  private recompute(): void {
    const { basis, sides, values, costs, reducedCosts, column: prices } = this;
    const { columns, columnCount, lower, upper } = this.form;
    for (let variable = 0; variable < sides.length; variable++) sides[variable] ||= Side.Lower;
    for (let position = 0; position < basis.length; position++) {
      this.positions[basis[position]] = position;
      sides[basis[position]] = Side.Basic;
    }
    this.solveCosts(costs, prices);
    values.fill(0);
    reducedCosts.fill(0);
    this.drift.clear();
    this.total = 0;
    for (let variable = 0; variable < sides.length; variable++) {
      if (sides[variable] === Side.Basic) continue;
      const price =
        variable < columnCount
          ? columns.dot(variable, prices.values)
          : prices.values[variable - columnCount];
      reducedCosts[variable] = costs[variable] - price;
      // A flip for the sake of a rounding error would undo much of the work so far.
      const fault = -sides[variable] * reducedCosts[variable];
      if (fault > 0 && fault < PERTURBATION && lower[variable] < upper[variable])
        this.shift(variable);
      this.place(variable, this.sideFor(variable));
    }
    this.followDrift();
    for (let position = 0; position < basis.length; position++) {
      this.pricing.review(basis[position]);
    }
  }

  private solveCosts(costs: Float64Array, result: SparseVector): void {
    const { basis } = this;
    result.clear();
    for (let position = 0; position < basis.length; position++) {
      if (costs[basis[position]] !== 0) result.add(position, costs[basis[position]]);
    }
    this.steps += basis.length;
    this.factors.solveTransposed(result);
  }

  private unscale({ indices, values, count }: SparseVector, factor: number): void {
    for (let i = 0; i < count; i++) values[indices[i]] *= factor * this.form.rowScales[indices[i]];
  }
}
