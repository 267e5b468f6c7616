import { kinds } from '@tutti-cp/concert';
import type { TourConstraint } from '@tutti-cp/concert/structure';
import { Cell } from './cells.js';
import { FleetLoads } from './fleet-loads.js';
import { OFF_TOUR, TourIndex } from './tour-index.js';

/**
 * `circuit`, `subCircuit` and `routes`. The changed nodes cut the settled tour into paths, so the new
 * one is walked a path at a time, in k log k steps for k changes.
 */
export class TourCell extends Cell {
  private readonly maySkip: boolean;
  private readonly next: Int32Array;
  private readonly settled: TourIndex;
  private readonly loads: FleetLoads | undefined;
  /** Whether `settled` satisfies the constraint. If not, it is rebuilt for each question. */
  private isValid: boolean = false;
  private readonly touched: Int32Array;
  private readonly isTouched: Uint8Array;
  private touchedCount: number = 0;
  private readonly cuts: Int32Array;
  private readonly firsts: Int32Array;
  private readonly lasts: Int32Array;

  constructor(constraint: TourConstraint) {
    super();
    const count = constraint.args.next.length;
    this.maySkip = constraint.kind === kinds.subCircuit;
    this.next = new Int32Array(count).fill(OFF_TOUR);
    this.settled = new TourIndex(count);
    this.loads = kinds.routes.matches(constraint)
      ? new FleetLoads(this.settled, constraint.args.capacities, constraint.args.demands)
      : undefined;
    this.touched = new Int32Array(count);
    this.isTouched = new Uint8Array(count);
    this.cuts = new Int32Array(count);
    this.firsts = new Int32Array(count);
    this.lasts = new Int32Array(count);
  }

  override changed(node: number, _from: number, to: number): void {
    this.next[node] = to >= 0 && to < this.next.length ? to : OFF_TOUR;
    if (this.isTouched[node] === 0) this.touched[this.touchedCount++] = node;
    this.isTouched[node] = 1;
  }

  override compute(): number {
    return (this.isValid ? this.holdsAfterChanges() : this.rebuild()) ? 1 : 0;
  }

  override settle(): void {
    if (this.touchedCount === 0) return;
    let differs = !this.isValid;
    while (this.touchedCount > 0) {
      const node = this.touched[--this.touchedCount];
      this.isTouched[node] = 0;
      differs ||= this.next[node] !== this.settled.next[node];
    }
    if (differs) this.isValid = this.rebuild();
  }

  private rebuild(): boolean {
    const { settled, next } = this;
    settled.next.set(next);
    if (!settled.rebuild() || (!this.maySkip && settled.length < next.length)) return false;
    return this.loads?.rebuild() ?? true;
  }

  private holdsAfterChanges(): boolean {
    const { next, settled, cuts } = this;
    let expected = settled.length;
    let start = OFF_TOUR;
    let cutCount = 0;
    for (let i = 0; i < this.touchedCount; i++) {
      const node = this.touched[i];
      if (settled.has(node)) cuts[cutCount++] = settled.position[node];
      if (next[node] === node) continue;
      start = node;
      expected++;
    }
    expected -= cutCount;
    if (!this.maySkip && expected < next.length) return false;
    if (start === OFF_TOUR) return expected === 0 || cutCount === 0;
    if (cutCount === 0 && settled.length > 0) return false;
    cuts.subarray(0, cutCount).sort();

    let paths = 0;
    let visited = 0;
    let last = start;
    do {
      const first = next[last];
      if (first === OFF_TOUR || next[first] === first) return false;
      last = this.isTouched[first] === 1 ? first : this.endOfPath(first, cutCount);
      const span = settled.position[last] - settled.position[first];
      visited += 1 + (span < 0 ? span + settled.length : span);
      this.firsts[paths] = first;
      this.lasts[paths++] = last;
    } while (last !== start && visited < expected);
    if (last !== start || visited !== expected) return false;
    return this.loads?.fit(this.firsts, this.lasts, paths) ?? true;
  }

  /** The first changed node after this one on the settled tour. */
  private endOfPath(node: number, cutCount: number): number {
    const position = this.settled.position[node];
    let low = 0;
    for (let high = cutCount; low < high;) {
      const middle = (low + high) >> 1;
      if (this.cuts[middle] < position) low = middle + 1;
      else high = middle;
    }
    return this.settled.order[this.cuts[low % cutCount]];
  }
}
