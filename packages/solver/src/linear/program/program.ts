import { Random } from '../../branching/random.js';
import type { Work } from '../../engine/clock.js';
import { Lines } from '../algebra/lines.js';
import { SparseVector } from '../algebra/sparse-vector.js';
import { DualSimplex, type Ending, STEPS_PER_WORK, Side } from '../simplex/dual-simplex.js';
import type { Columns } from './columns.js';
import type { Row } from './row.js';

/** A row of the pool comes in when the solution is this far beyond it. */
const VIOLATION = 1e-6;
/** One round brings in at most this many rows, or as many as there are. */
const LEAST_BATCH = 500;
/** A row leaves when so many simplexes in a row have ended with slack in it. */
const MAX_IDLENESS = 6;
/** A cut that leaves is forgotten if it is longer than this. */
const SHORT_CUT = 40;
/** The simplex is built anew when this part of its columns has been fixed for good. */
const WORTH_SHRINKING = 0.1;
/**
 * Ties are broken so much harder until the first optimum. Among many equal costs that saves up to half the
 * pivots, and the way from there to the true optimum is short.
 */
const ROUGHNESS = 2000;
const STEPS_PER_YIELD = 200_000;

/** What a model has been relaxed to. */
export interface Formulation {
  readonly columns: Columns;
  readonly rows: readonly Row[];
  /** The objective is `offset + costs · columns`. */
  readonly costs: Float64Array;
  readonly offset: number;
  /** The row which says that this is at most the engine's value for it. */
  readonly budget: Row | undefined;
}

/**
 * A linear program whose rows come in when they are violated and leave when they have slack, and whose
 * columns leave when they are fixed for good. Each such change makes a new simplex, which starts from
 * the basis of the last. That costs about as much as the factorisation that is due in any case.
 */
export class Program {
  readonly columns: Columns;
  readonly costs: Float64Array;
  readonly budget: Row | undefined;
  /** By column: the bounds at the current node, and the values after an `optimal` solve. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly values: Float64Array;
  /** The columns and the rows of the simplex, in its order; and the rows that wait. */
  live: Int32Array;
  active: Row[] = [];
  pool: Row[] = [];
  /** Where the simplex writes multipliers, by the place of a row in `active`. */
  multipliers: SparseVector = new SparseVector(0);
  simplex: DualSimplex | undefined = undefined;
  offset: number;
  private arriving: Row[] = [];
  /** The place of each live column in the simplex. */
  private readonly places: Int32Array;
  private readonly isGone: Uint8Array;
  private isRough: boolean = true;
  private fixedCount: number = 0;
  /** By column, what one simplex hands to the next. */
  private readonly sides: Int8Array;
  private readonly weights: Float64Array;
  private readonly noise: Float64Array;
  private scales: Float64Array | undefined = undefined;

  constructor({ columns, rows, costs, offset, budget }: Formulation) {
    const { count } = columns;
    const random = new Random(0);
    this.columns = columns;
    this.costs = costs;
    this.offset = offset;
    this.budget = budget;
    this.lower = new Float64Array(columns.min);
    this.upper = new Float64Array(columns.max);
    this.values = new Float64Array(columns.min);
    this.live = new Int32Array(count).map((_: number, column: number): number => column);
    this.places = this.live.slice();
    this.isGone = new Uint8Array(count);
    this.sides = new Int8Array(count).fill(Side.Lower);
    this.weights = new Float64Array(count).fill(1);
    this.noise = this.weights.map((): number => ROUGHNESS * (1 + random.fraction()));
    for (const row of rows) (row.isEquation ? this.arriving : this.pool).push(row);
  }

  placeOf(column: number): number {
    return this.places[column];
  }

  /** Sets the bounds of a live column at the current node. */
  setBounds(column: number, min: number, max: number): void {
    this.lower[column] = min;
    this.upper[column] = max;
    this.simplex?.setBounds(this.places[column], min, max);
  }

  /** Declares that the current bounds hold in every branch. */
  settleBounds(): void {
    const { lower, upper } = this;
    this.fixedCount = 0;
    for (const column of this.live) {
      this.columns.min[column] = lower[column];
      this.columns.max[column] = upper[column];
      if (this.canGo(column)) this.fixedCount++;
    }
  }

  /** Puts rows that are ready for use on trial; see `Row.prepare`. Old cuts go if the pool has outgrown its room. */
  addCuts(cuts: readonly Row[], room: number = Infinity): void {
    if (this.pool.length > room) this.forgetWaitingCuts();
    for (const cut of cuts) {
      cut.isCut = true;
      cut.fold(this.isGone, this.columns);
      this.arriving.push(cut);
    }
  }

  /** Solves with all rows, those of the pool included. See `DualSimplex.solve`. */
  *solve(cutoff: number, limit: number): Work<Ending> {
    for (let left = limit; ;) {
      if (this.fixedCount > WORTH_SHRINKING * this.live.length) yield* this.shrink();
      if (this.arriving.length > 0) this.unload();
      const simplex = (this.simplex ??= this.load());
      const before = simplex.work;
      const ending = yield* simplex.solve(cutoff - this.offset, left);
      if (ending !== 'optimal') return ending;
      const { live, values } = this;
      for (let place = 0; place < live.length; place++)
        values[live[place]] = simplex.valueOf(place);
      left -= simplex.work - before + (yield* this.recall());
      const isComplete = this.arriving.length === 0;
      if (isComplete && !this.isRough) return ending;
      // Whatever the ending, the caller reads the simplex, which smoothing would take away.
      if (left <= 0) return 'unfinished';
      if (isComplete) this.smooth();
    }
  }

  /** Gives up the basis and the cuts on trial, after numerical trouble. */
  reset(): void {
    this.simplex = undefined;
    this.sides.fill(Side.Lower);
    for (const row of this.active) {
      row.side = Side.Basic;
      row.weight = 1;
    }
    this.retire(0);
    this.forgetWaitingCuts();
  }

  /** Keeps for good the cuts that hold the bound up, and forgets all others. */
  settleCuts(): void {
    this.retire(0);
    this.forgetWaitingCuts();
    for (const row of this.active) row.isCut = false;
  }

  private forgetWaitingCuts(): void {
    this.pool = this.pool.filter((row: Row): boolean => !row.isCut);
  }

  /** Sends away the rows that have had slack for so long. */
  private retire(patience: number): void {
    this.unload();
    this.active = this.active.filter((row: Row): boolean => {
      if (row.side !== Side.Basic || row.isEquation) return true;
      if (row.idleness < patience && !row.isRedundant) return true;
      row.idleness = 0;
      row.weight = 1;
      if (!row.isRedundant && (!row.isCut || row.length <= SHORT_CUT)) this.pool.push(row);
      return false;
    });
  }

  private smooth(): void {
    this.unload();
    this.isRough = false;
    for (const column of this.live) this.noise[column] /= ROUGHNESS;
  }

  /** Moves the most violated rows of the pool to those arriving. Returns the work done. */
  private *recall(): Work<number> {
    const { pool, values } = this;
    const violated: [index: number, violation: number][] = [];
    let total = 0;
    let steps = this.live.length;
    for (let i = 0; i < pool.length; i++) {
      const violation = pool[i].violation(values);
      if (violation > VIOLATION) violated.push([i, violation]);
      if ((steps += 8 + pool[i].length) < STEPS_PER_YIELD) continue;
      yield Math.ceil(steps / STEPS_PER_WORK);
      total += steps;
      steps = 0;
    }
    yield Math.ceil(steps / STEPS_PER_WORK);
    const batch = Math.max(LEAST_BATCH, this.active.length);
    if (violated.length > batch) {
      violated.sort((a: [number, number], b: [number, number]): number => b[1] - a[1]);
      violated.length = batch;
      violated.sort((a: [number, number], b: [number, number]): number => a[0] - b[0]);
    }
    for (const [index] of violated.reverse()) {
      this.arriving.push(pool[index]);
      pool[index] = pool[pool.length - 1];
      pool.pop();
    }
    return (total + steps) / STEPS_PER_WORK;
  }

  /** A basic column stays although it is fixed, since the basis would be singular without it. */
  private canGo(column: number): boolean {
    const side = this.simplex?.sides[this.places[column]] ?? this.sides[column];
    return side !== Side.Basic && this.columns.rangeOf(column) === 0;
  }

  private *shrink(): Work {
    const { columns, isGone } = this;
    this.unload();
    this.fixedCount = 0;
    for (const column of this.live) {
      if (!this.canGo(column)) continue;
      isGone[column] = 1;
      this.values[column] = columns.min[column];
      this.offset += this.costs[column] * columns.min[column];
    }
    this.live = this.live.filter((column: number): boolean => isGone[column] === 0);
    let steps = 0;
    this.budget?.fold(isGone, columns);
    for (const row of [...this.active, ...this.arriving, ...this.pool]) {
      steps += 32 + 4 * row.length;
      row.fold(isGone, columns);
      row.dropImpliedSides(columns);
    }
    this.pool = this.pool.filter((row: Row): boolean => !row.isRedundant);
    yield Math.ceil(steps / STEPS_PER_WORK);
  }

  /** Keeps what the simplex knows, and drops it. */
  private unload(): void {
    const { simplex, live } = this;
    if (simplex === undefined) return;
    const { sides, pricing, form } = simplex;
    this.scales ??= new Float64Array(this.columns.count);
    for (let place = 0; place < live.length; place++) {
      this.sides[live[place]] = sides[place];
      this.weights[live[place]] = pricing.weights[place];
      this.scales[live[place]] = form.columnScales[place];
    }
    for (const [i, row] of this.active.entries()) {
      row.side = sides[live.length + i];
      row.weight = pricing.weights[live.length + i];
      row.idleness = row.side === Side.Basic ? row.idleness + 1 : 0;
    }
    this.simplex = undefined;
  }

  private load(): DualSimplex {
    this.retire(MAX_IDLENESS);
    const { live, places, columns, scales } = this;
    const active = (this.active = this.active.concat(this.arriving.splice(0)));
    const size = live.length + active.length;
    const gather = (byColumn: Float64Array, length: number): Float64Array => {
      const byPlace = new Float64Array(length);
      for (let place = 0; place < live.length; place++) byPlace[place] = byColumn[live[place]];
      return byPlace;
    };
    const lower = gather(this.lower, size);
    const upper = gather(this.upper, size);
    const weights = gather(this.weights, size);
    const sides = new Int8Array(size);
    for (let place = 0; place < live.length; place++) {
      places[live[place]] = place;
      sides[place] = this.sides[live[place]];
    }
    const terms = active.reduce((sum: number, row: Row): number => sum + row.length, 0);
    const rows = new Lines(active.length, terms);
    for (const [i, row] of active.entries()) {
      rows.open(i, row.length);
      for (let k = 0; k < row.length; k++)
        rows.push(i, places[row.columns[k]], row.coefficients[k]);
      // An open side gets the bound that the columns imply, or the other side if that is out of reach.
      const at = live.length + i;
      lower[at] = row.lower > -Infinity ? row.lower : Math.min(row.upper, -row.reach(-1, columns));
      upper[at] = row.upper < Infinity ? row.upper : Math.max(row.lower, row.reach(1, columns));
      sides[at] = row.side;
      weights[at] = row.weight;
    }
    this.multipliers = new SparseVector(active.length);
    const noise = gather(this.noise, live.length);
    return new DualSimplex(
      { costs: gather(this.costs, live.length), rows, lower, upper },
      { sides, weights, noise, columnScales: scales && gather(scales, live.length) },
    );
  }
}
