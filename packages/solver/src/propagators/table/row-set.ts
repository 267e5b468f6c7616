import type { ReversibleInt } from '../../engine/reversible.js';
import type { Store } from '../../engine/store.js';

export const enum Word {
  Shift = 5,
  Mask = 31,
}

/** A reversible set of rows as bits, whose operations skip the words that are zero. */
export class RowSet {
  /** Each a bit set over the rows, of `width` words. */
  private readonly masks: Int32Array;
  readonly width: number;
  private readonly words: readonly ReversibleInt[];
  /** The positions of the words, the first `size` of them those that are not zero. */
  private readonly positions: Int32Array;
  private readonly size: ReversibleInt;
  /** By place in `positions`, the union of the masks collected so far. */
  private readonly union: Int32Array;
  /** For each mask, the word in which it last met the set. */
  private readonly residues: Int32Array;

  /** It starts as the first of the masks. */
  constructor(store: Store, masks: Int32Array, width: number) {
    this.masks = masks;
    this.width = width;
    this.words = Array.from(masks.subarray(0, width), (word: number): ReversibleInt =>
      store.reversibleInt(word),
    );
    this.positions = Int32Array.from(this.words.keys());
    this.size = store.reversibleInt(width);
    this.union = new Int32Array(width);
    this.residues = new Int32Array(masks.length / width);
  }

  get isEmpty(): boolean {
    return this.size.getValue() === 0;
  }

  /** Adds a mask to the union that the next `narrow` uses. */
  collect(mask: number): void {
    const { masks, positions, union } = this;
    const start = mask * this.width;
    for (let i = this.size.getValue() - 1; i >= 0; i--) union[i] |= masks[start + positions[i]];
  }

  /** Keeps the rows in the union, or else those outside it. */
  narrow(keepsUnion: boolean): void {
    const { words, positions, union } = this;
    let size = this.size.getValue();
    for (let i = size - 1; i >= 0; i--) {
      const position = positions[i];
      const old = words[position].getValue();
      const word = old & (keepsUnion ? union[i] : ~union[i]);
      union[i] = 0;
      if (word === old) continue;
      words[position].setValue(word);
      if (word !== 0) continue;
      positions[i] = positions[--size];
      positions[size] = position;
    }
    this.size.setValue(size);
  }

  meets(mask: number): boolean {
    const { masks, words, positions, residues } = this;
    const start = mask * this.width;
    if ((words[residues[mask]].getValue() & masks[start + residues[mask]]) !== 0) return true;
    for (let i = this.size.getValue() - 1; i >= 0; i--) {
      const position = positions[i];
      if ((words[position].getValue() & masks[start + position]) === 0) continue;
      residues[mask] = position;
      return true;
    }
    return false;
  }
}
