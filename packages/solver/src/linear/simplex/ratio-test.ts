import { NONE } from '../algebra/buckets.js';
import type { SparseVector } from '../algebra/sparse-vector.js';
import type { StandardForm } from './standard-form.js';

/** How far a value may lie beyond its bound, and a reduced cost on the wrong side of zero. */
export const PRIMAL_TOLERANCE = 1e-7;
export const DUAL_TOLERANCE = 1e-7;
const LEAST_PIVOT = 1e-8;
/** A shorter step is taken if the pivot of the longest is below this part of an earlier one. */
const STABILITY = 0.05;

/**
 * Chooses the variable that enters. The step goes on past reduced costs that change sign for as long
 * as flipping their variables leaves the row infeasible (Maros, European J. Oper. Res. 149, 2003).
 * Those that do so within the tolerance of each other form a group, whose largest pivot stands for it
 * (Harris, Mathematical Programming 5, 1973).
 */
export class RatioTest {
  /** The first `flipCount` of these go to their other bound. */
  readonly passed: Int32Array;
  flipCount: number = 0;
  private readonly form: StandardForm;
  private readonly sides: Int8Array;
  private readonly reducedCosts: Float64Array;
  /** A binary heap of the candidates, by the step at which their reduced cost is zero. */
  private readonly heap: Int32Array;
  private readonly ratios: Float64Array;
  private size: number = 0;

  constructor(form: StandardForm, sides: Int8Array, reducedCosts: Float64Array) {
    this.form = form;
    this.sides = sides;
    this.reducedCosts = reducedCosts;
    this.passed = new Int32Array(sides.length);
    this.heap = new Int32Array(sides.length);
    this.ratios = new Float64Array(sides.length);
  }

  /** For the row of a variable that is `excess` beyond its bound. `NONE` if nothing brings it back. */
  choose(row: SparseVector, excess: number): number {
    const { heap, ratios, passed } = this;
    const { lower, upper } = this.form;
    let slope = Math.abs(excess);
    let entering = NONE;
    let largest = 0;
    this.collect(row, Math.sign(excess), slope);
    for (let count = 0; this.size > 0;) {
      const start = count;
      let best = NONE;
      let pivot = 0;
      for (let reach = Infinity; this.size > 0 && ratios[0] <= reach; this.pop()) {
        const variable = (passed[count++] = heap[0]);
        const entry = Math.abs(row.values[variable]);
        reach = Math.min(reach, ratios[0] + DUAL_TOLERANCE / entry);
        slope -= entry * (upper[variable] - lower[variable]);
        if (entry <= pivot) continue;
        pivot = entry;
        best = variable;
      }
      if (pivot >= STABILITY * Math.min(1, largest)) {
        entering = best;
        this.flipCount = start;
      }
      largest = Math.max(largest, pivot);
      if (slope <= PRIMAL_TOLERANCE) return entering;
    }
    return NONE;
  }

  /** Heaps the candidates, but for those beyond one whose flip alone would end the step. */
  private collect(row: SparseVector, sign: number, slope: number): void {
    const { heap, ratios, sides, reducedCosts } = this;
    const { lower, upper } = this.form;
    const { indices, values, count } = row;
    let reach = Infinity;
    let size = 0;
    for (let i = 0; i < count; i++) {
      const variable = indices[i];
      const entry = sides[variable] * sign * values[variable];
      if (entry < LEAST_PIVOT) continue;
      const room = sides[variable] * reducedCosts[variable];
      if (room > reach * entry) continue;
      const range = upper[variable] - lower[variable];
      if (range === 0) continue;
      const ratio = Math.max(0, room) / entry;
      if (entry * range >= slope) reach = Math.min(reach, ratio + DUAL_TOLERANCE / entry);
      heap[size] = variable;
      ratios[size++] = ratio;
    }
    this.size = 0;
    for (let i = 0; i < size; i++) {
      if (ratios[i] > reach) continue;
      heap[this.size] = heap[i];
      ratios[this.size++] = ratios[i];
    }
    for (let i = (this.size >> 1) - 1; i >= 0; i--) this.sink(i, i);
  }

  private pop(): void {
    this.sink(0, --this.size);
  }

  /** Puts the candidate at `from` into the hole, or as far below it as it belongs. */
  private sink(hole: number, from: number): void {
    const { heap, ratios, size } = this;
    const variable = heap[from];
    const ratio = ratios[from];
    for (let child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && ratios[child + 1] < ratios[child]) child++;
      if (ratios[child] >= ratio) break;
      heap[hole] = heap[child];
      ratios[hole] = ratios[child];
      hole = child;
    }
    heap[hole] = variable;
    ratios[hole] = ratio;
  }
}
