/** The rows that a reason has yet to account for: the words that are not zero, with their positions. */
export class RowCover {
  private readonly masks: Int32Array;
  private readonly words: Int32Array;
  private readonly positions: Int32Array;
  private size: number = 0;

  /** The masks are those of a `RowSet`. */
  constructor(masks: Int32Array, width: number) {
    this.masks = masks;
    this.words = new Int32Array(width);
    this.positions = new Int32Array(width);
  }

  get isEmpty(): boolean {
    return this.size === 0;
  }

  reset(mask: number): void {
    this.size = this.words.fill(-1).length;
    for (let i = 0; i < this.size; i++) this.positions[i] = i;
    this.narrow(mask, true);
  }

  /** Keeps the rows in the mask, or else those outside it. Returns whether any row went. */
  narrow(mask: number, keepsMask: boolean): boolean {
    const { masks, words, positions } = this;
    const start = mask * words.length;
    const inversion = keepsMask ? 0 : -1;
    let lost = 0;
    let size = 0;
    for (let i = 0; i < this.size; i++) {
      const word = words[i] & (masks[start + positions[i]] ^ inversion);
      lost |= word ^ words[i];
      if (word === 0) continue;
      words[size] = word;
      positions[size++] = positions[i];
    }
    this.size = size;
    return lost !== 0;
  }
}
