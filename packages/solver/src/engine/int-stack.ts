import { grown } from './growth.js';

/** A growable sequence of 32-bit integers that allocates nothing once it has reached its size. */
export class IntStack {
  items: Int32Array = new Int32Array(64);
  size: number = 0;

  push(item: number): void {
    if (this.size === this.items.length) this.items = grown(this.items, this.size + 1);
    this.items[this.size++] = item;
  }

  pushPair(first: number, second: number): void {
    const size = this.size;
    if (size + 2 > this.items.length) this.items = grown(this.items, size + 2);
    this.items[size] = first;
    this.items[size + 1] = second;
    this.size = size + 2;
  }

  pop(): number {
    return this.items[--this.size];
  }
}
