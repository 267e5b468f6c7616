const NONE = -1;
const ABSENT = -2;
const MAX_SORTING = 256;

/** The nodes that are to be computed again: the lowest level first, and within a level the latest. */
export class LevelQueue {
  private readonly levels: Int32Array;
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  /** A bit for each level that has nodes. No word before `lowest` has any. */
  private readonly bits: Int32Array;
  private lowest: number = 0;
  private readonly isCyclic: Uint8Array;
  private readonly keyOf: (node: number) => number;
  private level: number = NONE;

  /** On the levels that have cycles, the nodes that are there at the start come in the order of their keys. */
  constructor(levels: Int32Array, cyclic: readonly number[], keyOf: (node: number) => number) {
    const count = levels.reduce((a: number, b: number): number => Math.max(a, b), 0) + 1;
    this.levels = levels;
    this.keyOf = keyOf;
    this.isCyclic = new Uint8Array(count);
    for (const level of cyclic) this.isCyclic[level] = 1;
    this.heads = new Int32Array(count).fill(NONE);
    this.next = new Int32Array(levels.length).fill(ABSENT);
    this.bits = new Int32Array((count + 31) >> 5);
  }

  add(node: number): void {
    if (this.next[node] !== ABSENT) return;
    const level = this.levels[node];
    this.next[node] = this.heads[level];
    this.heads[level] = node;
    this.bits[level >> 5] |= 1 << level;
    if (level >> 5 < this.lowest) this.lowest = level >> 5;
  }

  /** The next node below that level, or -1. */
  take(below: number): number {
    const { bits } = this;
    let word = this.lowest;
    while (word < bits.length && bits[word] === 0) word++;
    this.lowest = word;
    if (word === bits.length) return NONE;
    const bit = bits[word] & -bits[word];
    const level = (word << 5) + 31 - Math.clz32(bit);
    if (level >= below) return NONE;
    if (level !== this.level && this.isCyclic[level] === 1) this.sort(level);
    this.level = level;
    const node = this.heads[level];
    if ((this.heads[level] = this.next[node]) === NONE) bits[word] ^= bit;
    this.next[node] = ABSENT;
    return node;
  }

  clear(): void {
    const { bits, heads, next } = this;
    for (; this.lowest < bits.length; this.lowest++) {
      for (let word = bits[this.lowest]; word !== 0; word &= word - 1) {
        const level = (this.lowest << 5) + 31 - Math.clz32(word & -word);
        for (let node = heads[level]; node !== NONE; node = heads[level]) {
          heads[level] = next[node];
          next[node] = ABSENT;
        }
      }
      bits[this.lowest] = 0;
    }
    this.level = NONE;
  }

  /**
   * What accumulates along a path mostly grows. If the least goes first, the wave that it starts ends
   * at the next node that waits, and no stretch is computed twice.
   */
  private sort(level: number): void {
    const { heads, next, keyOf } = this;
    let rest = heads[level];
    heads[level] = NONE;
    for (let budget = MAX_SORTING; rest !== NONE;) {
      const node = rest;
      const key = keyOf(node);
      let [before, after] = [NONE, heads[level]];
      for (; after !== NONE && budget > 0 && keyOf(after) < key; budget--)
        after = next[(before = after)];
      rest = next[node];
      next[node] = after;
      if (before === NONE) heads[level] = node;
      else next[before] = node;
    }
  }
}

export const ALL_LEVELS: number = 2 ** 30 - 1;
