/** A seeded source of random numbers: xoshiro128** (Blackman and Vigna, ACM TOMS 47, 2021). */
export class Random {
  private readonly state: Int32Array = new Int32Array(4);

  constructor(seed: number) {
    let mixed = (seed | 0) ^ Math.imul(Math.floor(seed / 2 ** 32), 0x632be5ab);
    for (let i = 0; i < 4; i++) {
      mixed = (mixed + 0x9e3779b9) | 0;
      let word = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
      word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
      this.state[i] = word ^ (word >>> 16);
    }
  }

  /** A number from 0 up to, but without, 1. */
  fraction(): number {
    const state = this.state;
    const result = Math.imul(rotate(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    return (result >>> 0) / 2 ** 32;
  }

  /** A whole number below `count`. */
  below(count: number): number {
    return Math.floor(this.fraction() * count);
  }

  /** Puts the items in random order, in place, and returns them. */
  shuffle<Items extends { [index: number]: unknown; readonly length: number }>(
    items: Items,
  ): Items {
    for (let i = items.length - 1; i > 0; i--) {
      const other = this.below(i + 1);
      const item = items[i];
      items[i] = items[other];
      items[other] = item;
    }
    return items;
  }
}

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}
