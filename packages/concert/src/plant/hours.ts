import type { Range } from '../domain.js';
import { placeOf } from '../lists.js';

/** Stretches of time `[from, to)` in ascending order, with none touching the next. */
class Stretches {
  readonly starts: Float64Array;
  readonly ends: Float64Array;

  constructor(stretches: readonly Range[]) {
    this.starts = Float64Array.from(stretches, ([from]: Range): number => from);
    this.ends = Float64Array.from(stretches, ([, to]: Range): number => to);
  }

  /** The first that ends after the time, or their number. */
  after(time: number): number {
    return placeOf(this.ends, time + 1);
  }
}

/** When work can be done: never across a time that is closed, and not during a break, which it waits out. */
export class Hours {
  /** After `fit`, when the work is over. */
  end: number = 0;
  readonly hasBreaks: boolean;
  private readonly closed: Stretches;
  private readonly breaks: Stretches;
  private readonly given: readonly (readonly Range[])[];

  constructor(closed: readonly (readonly number[])[], breaks: readonly (readonly number[])[]) {
    this.given = [merged(closed), merged(breaks)];
    [this.closed, this.breaks] = this.given.map(
      (each: readonly Range[]): Stretches => new Stretches(each),
    );
    this.hasBreaks = this.breaks.starts.length > 0;
  }

  /** The same with time running backwards. */
  mirrored(): Hours {
    const [closed, breaks] = this.given.map((each: readonly Range[]): Range[] =>
      each.map(([from, to]: Range): Range => [0 - to, 0 - from]),
    );
    return new Hours(closed, breaks);
  }

  /** When that much work is over, if it goes on from `start` whatever is closed. It never falls as `start` grows. */
  endFrom(start: number, work: number): number {
    const { starts, ends } = this.breaks;
    let end = start + work;
    if (work === 0) return end;
    for (let i = this.breaks.after(start); i < starts.length && starts[i] < end; i++)
      end += ends[i] - (starts[i] > start ? starts[i] : start);
    return end;
  }

  /** The first time from `from` on at which that much work can begin. */
  fit(from: number, work: number): number {
    const { closed, breaks } = this;
    for (let start = from; ;) {
      const pause = breaks.after(start);
      if (work > 0 && pause < breaks.starts.length && breaks.starts[pause] <= start)
        start = breaks.ends[pause];
      const end = (this.end = this.endFrom(start, work));
      const next = closed.after(start);
      if (work === 0 || next === closed.starts.length || closed.starts[next] >= end) return start;
      start = closed.ends[next];
    }
  }
}

function merged(stretches: readonly (readonly number[])[]): Range[] {
  const all: [number, number][] = [];
  for (const [from, to] of stretches.toSorted(
    (a: readonly number[], b: readonly number[]): number => a[0] - b[0],
  )) {
    const last = all.at(-1);
    if (last !== undefined && from <= last[1]) last[1] = Math.max(last[1], to);
    else if (from < to) all.push([from, to]);
  }
  return all;
}
