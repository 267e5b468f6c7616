import type { Value } from '../value.js';

const decoder = new TextDecoder();
const POOL_BYTES = 1 << 16;
const INITIAL_BUCKETS = 1 << 10;

/** The hash of a spelling, one byte further. It keeps to 30 bits, which V8 never has to box. */
export function extendHash(hash: number, byte: number): number {
  return (Math.imul(hash, 31) + byte) & 0x3fffffff;
}

/** An identifier or keyword. There is one object for each spelling. */
export class Name {
  /** What the identifier stands for, once it is declared. */
  value: Value | undefined = undefined;
  /** The next name in the same bucket. */
  next: Name | undefined = undefined;
  readonly hash: number;
  private readonly pool: Uint8Array;
  private readonly start: number;
  private readonly length: number;
  private decoded: string | undefined = undefined;

  constructor(hash: number, pool: Uint8Array, start: number, length: number) {
    this.hash = hash;
    this.pool = pool;
    this.start = start;
    this.length = length;
  }

  get text(): string {
    return (this.decoded ??= decoder.decode(
      this.pool.subarray(this.start, this.start + this.length),
    ));
  }

  isSpelt(bytes: Uint8Array, from: number, to: number): boolean {
    const { pool, start, length } = this;
    if (to - from !== length) return false;
    for (let i = 0; i < length; i++) if (pool[start + i] !== bytes[from + i]) return false;
    return true;
  }
}

/** Finds names by their bytes. A `Map` would need a new string for every occurrence. */
export class Names {
  private buckets: (Name | undefined)[] = new Array<undefined>(INITIAL_BUCKETS).fill(undefined);
  private count: number = 0;
  private pool: Uint8Array = new Uint8Array(POOL_BYTES);
  private used: number = 0;

  of(text: string): Name {
    const bytes = new TextEncoder().encode(text);
    return this.intern(bytes, 0, bytes.length, bytes.reduce(extendHash, 0));
  }

  intern(bytes: Uint8Array, from: number, to: number, hash: number): Name {
    const { buckets } = this;
    for (let name = buckets[hash & (buckets.length - 1)]; name !== undefined; name = name.next) {
      if (name.hash === hash && name.isSpelt(bytes, from, to)) return name;
    }
    return this.add(bytes, from, to, hash);
  }

  private add(bytes: Uint8Array, from: number, to: number, hash: number): Name {
    const length = to - from;
    if (this.used + length > this.pool.length) {
      this.pool = new Uint8Array(Math.max(POOL_BYTES, length));
      this.used = 0;
    }
    const { pool, used } = this;
    for (let i = 0; i < length; i++) pool[used + i] = bytes[from + i];
    this.used += length;
    if (++this.count > this.buckets.length) this.grow();
    const name = new Name(hash, pool, used, length);
    this.link(name);
    return name;
  }

  private link(name: Name): void {
    const bucket = name.hash & (this.buckets.length - 1);
    name.next = this.buckets[bucket];
    this.buckets[bucket] = name;
  }

  private grow(): void {
    const old = this.buckets;
    this.buckets = new Array<undefined>(4 * old.length).fill(undefined);
    for (let name of old) {
      while (name !== undefined) {
        const { next } = name;
        this.link(name);
        name = next;
      }
    }
  }
}
