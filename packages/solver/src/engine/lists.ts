import { grown } from './growth.js';

/** The header of one list: its part of `data`, and where its room ends. */
export const enum List {
  Start = 0,
  End = 1,
  Limit = 2,
  /** List `k` has its header at `k << Shift`. */
  Shift = 2,
}

/**
 * Many growable lists of fixed-width entries in one array, so that a million short lists cost no
 * objects. A full list moves to the end of `data`; `append` may therefore replace that array.
 */
export class Lists {
  headers: Int32Array = new Int32Array(64);
  data: Int32Array = new Int32Array(256);
  private used: number = 0;
  private count: number = 0;
  private readonly width: number;
  private readonly firstRoom: number;

  /** A list starts with room for `firstCount` entries. */
  constructor(width: number, firstCount: number = 1) {
    this.firstRoom = width * firstCount;
    this.width = width;
  }

  /** Makes sure that lists `0` to `count - 1` exist. */
  ensure(count: number): void {
    if (count <= this.count) return;
    this.count = count;
    this.headers = grown(this.headers, count << List.Shift);
  }

  start(list: number): number {
    return this.headers[(list << List.Shift) + List.Start];
  }

  end(list: number): number {
    return this.headers[(list << List.Shift) + List.End];
  }

  /** Adds an entry to an existing list, and returns where in `data` to write it. */
  append(list: number): number {
    const header = list << List.Shift;
    const headers = this.headers;
    if (headers[header + List.End] === headers[header + List.Limit]) this.relocate(header);
    const entry = headers[header + List.End];
    headers[header + List.End] = entry + this.width;
    return entry;
  }

  dropLast(list: number): void {
    this.headers[(list << List.Shift) + List.End] -= this.width;
  }

  truncate(list: number, end: number): void {
    this.headers[(list << List.Shift) + List.End] = end;
  }

  /** Gives back the room that lists have left behind or no longer need, if that is most of it. */
  compact(): void {
    const { headers, data, width } = this;
    const last = this.count << List.Shift;
    let live = 0;
    for (let header = 0; header < last; header += 1 << List.Shift) {
      live += headers[header + List.End] - headers[header + List.Start];
    }
    if (this.used < 4 * live + 65536) return;

    const packed = new Int32Array(3 * live + 256);
    let used = 0;
    for (let header = 0; header < last; header += 1 << List.Shift) {
      const start = headers[header + List.Start];
      const length = headers[header + List.End] - start;
      for (let i = 0; i < length; i++) packed[used + i] = data[start + i];
      headers[header + List.Start] = used;
      headers[header + List.End] = used + length;
      used += length + width * Math.ceil(length / width / 2);
      headers[header + List.Limit] = used;
    }
    this.data = packed;
    this.used = used;
  }

  private relocate(header: number): void {
    const headers = this.headers;
    const start = headers[header + List.Start];
    const length = headers[header + List.End] - start;
    const room = length === 0 ? this.firstRoom : 2 * length;
    const moved = this.used;
    const data = (this.data = grown(this.data, moved + room));
    for (let i = 0; i < length; i++) data[moved + i] = data[start + i];
    headers[header + List.Start] = moved;
    headers[header + List.End] = moved + length;
    headers[header + List.Limit] = this.used = moved + room;
  }
}
