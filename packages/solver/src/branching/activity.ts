import type { Engine } from '../engine/engine.js';
import { grown } from '../engine/growth.js';
import { IntStack } from '../engine/int-stack.js';
import type { ReversibleInt } from '../engine/reversible.js';
import type { Store } from '../engine/store.js';
import type { Brancher, Decision } from './brancher.js';
import type { Random } from './random.js';
import { ScoreHeap } from './score-heap.js';

/** How the thresholds of one variable map to its atoms. */
const enum Row {
  /** Its first atom, or 0 while it has none. */
  First = 0,
  Last = 1,
  LeastThreshold = 2,
  /** Each atom stands for `2^Scale` consecutive thresholds. */
  Scale = 3,
  Shift = 2,
}

const MAX_ATOMS_PER_VARIABLE = 128;
const DECAY = 0.95;
const MAX_STEP = 1e100;

/**
 * Branches on the conditions that took part in recent conflicts (Moskewicz et al., DAC 2001).
 *
 * An atom is `variable >= threshold`. On a wide domain neighbouring thresholds share one atom, which
 * then stands for the one that was last in a conflict.
 */
export class Activity implements Brancher {
  private readonly engine: Engine;
  private readonly heap: ScoreHeap = new ScoreHeap();
  private rows: Int32Array = new Int32Array(64);
  private variables: Int32Array = new Int32Array(64);
  /** The threshold of each atom; it means nothing until the atom has a score. */
  private thresholds: Int32Array = new Int32Array(64);
  private atomCount: number = 1;
  private step: number = 1;
  /** Atoms taken off the heap because they were decided. The first `stillParked` still are. */
  private readonly parked: IntStack = new IntStack();
  private readonly stillParked: ReversibleInt;

  constructor(engine: Engine) {
    this.engine = engine;
    this.stillParked = engine.store.reversibleInt(0);
  }

  /** Raises the activity of the pairs (variable, bound). Chance breaks the ties among new atoms. */
  bump(conditions: IntStack, random: Random): void {
    const { heap, step } = this;
    const items = conditions.items;
    this.rows = grown(this.rows, (this.engine.trail.variableCount >> 1) << Row.Shift);
    for (let i = 0; i < conditions.size; i += 2) {
      const variable = items[i] & ~1;
      const threshold = items[i] === variable ? items[i + 1] : 1 - items[i + 1];
      const atom = this.atomOf(variable, threshold);
      const isNew = heap.scores[atom] === 0;
      heap.raise(atom, isNew ? step * (1 + random.fraction() / 16) : step);
      if (!isNew && this.thresholds[atom] === threshold) continue;
      this.thresholds[atom] = threshold;
      heap.insert(atom);
    }
    if ((this.step /= DECAY) < MAX_STEP) return;
    for (let atom = 0; atom < this.atomCount; atom++) heap.scores[atom] /= this.step;
    this.step = 1;
  }

  decide(_store: Store, decision: Decision): boolean {
    const { heap, parked } = this;
    this.unpark();
    while (heap.size > 0 && !this.isOpen(heap.top())) {
      parked.push(heap.top());
      heap.pop();
    }
    this.stillParked.setValue(parked.size);
    if (heap.size === 0) return false;

    const variable = this.variables[heap.top()];
    const threshold = this.thresholds[heap.top()];
    return decision.preferred(variable) >= threshold
      ? decision.atLeast(variable, threshold)
      : decision.atMost(variable, threshold - 1);
  }

  private isOpen(atom: number): boolean {
    const lower = this.engine.trail.lower;
    const variable = this.variables[atom];
    const threshold = this.thresholds[atom];
    return threshold > lower[variable] && threshold <= 0 - lower[variable ^ 1];
  }

  private unpark(): void {
    const { parked } = this;
    let kept = this.stillParked.getValue() | 0;
    for (let i = kept; i < parked.size; i++) {
      const atom = parked.items[i];
      if (this.isOpen(atom)) this.heap.insert(atom);
      else parked.items[kept++] = atom;
    }
    parked.size = kept;
  }

  private atomOf(variable: number, threshold: number): number {
    const rows = this.rows;
    const row = (variable >> 1) << Row.Shift;
    if (rows[row + Row.First] === 0) this.allocate(variable, row);
    const offset = ((threshold - rows[row + Row.LeastThreshold]) | 0) >>> rows[row + Row.Scale];
    // A retracted variable may have come back with another domain.
    return Math.min(rows[row + Row.First] + offset, rows[row + Row.Last]) | 0;
  }

  private allocate(variable: number, row: number): void {
    const permanent = this.engine.trail.permanent;
    const thresholds = 0 - permanent[variable ^ 1] - permanent[variable];
    let scale = 0;
    while (thresholds > MAX_ATOMS_PER_VARIABLE * 2 ** scale) scale++;

    const first = this.atomCount;
    const count = (this.atomCount += Math.ceil(thresholds / 2 ** scale));
    this.rows[row + Row.First] = first;
    this.rows[row + Row.Last] = count - 1;
    this.rows[row + Row.LeastThreshold] = permanent[variable] + 1;
    this.rows[row + Row.Scale] = scale;
    this.variables = grown(this.variables, count).fill(variable, first, count);
    this.thresholds = grown(this.thresholds, count);
    this.heap.ensure(count);
  }
}
