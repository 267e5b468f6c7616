import { grown } from '../engine/growth.js';

const ABSENT = -1;

/** A binary heap of whole numbers, the one with the highest score on top. */
export class ScoreHeap {
  size: number = 0;
  scores: Float64Array = new Float64Array(64);
  private items: Int32Array = new Int32Array(64);
  private positions: Int32Array = new Int32Array(64).fill(ABSENT);

  /** Makes room for the items below `count`. */
  ensure(count: number): void {
    this.scores = grown(this.scores, count);
    this.items = grown(this.items, count);
    this.positions = grown(this.positions, count, ABSENT);
  }

  top(): number {
    return this.items[0];
  }

  /** Adds the item, unless it is there. */
  insert(item: number): void {
    if (this.positions[item] === ABSENT) this.siftUp(item, this.size++);
  }

  /** Raises the score of an item, whether it is in the heap or not. */
  raise(item: number, amount: number): void {
    this.scores[item] += amount;
    if (this.positions[item] > 0) this.siftUp(item, this.positions[item]);
  }

  pop(): void {
    const { items, positions, scores } = this;
    const size = --this.size;
    const last = items[size];
    const score = scores[last];
    positions[items[0]] = ABSENT;
    if (size === 0) return;
    let position = 0;
    for (let child = 1; child < size; child = 2 * position + 1) {
      if (child + 1 < size && scores[items[child + 1]] > scores[items[child]]) child++;
      if (scores[items[child]] <= score) break;
      positions[(items[position] = items[child])] = position;
      position = child;
    }
    positions[(items[position] = last)] = position;
  }

  private siftUp(item: number, start: number): void {
    const { items, positions, scores } = this;
    const score = scores[item];
    let position = start;
    while (position > 0) {
      const parent = (position - 1) >> 1;
      if (scores[items[parent]] >= score) break;
      positions[(items[position] = items[parent])] = position;
      position = parent;
    }
    positions[(items[position] = item)] = position;
  }
}
