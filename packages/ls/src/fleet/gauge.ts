import { MAX_VALUE, type Range } from '@tutti-cp/concert';
import type { DimensionArgs, Travel } from '@tutti-cp/concert/planning';
import type { Demands } from './demands.js';

/**
 * A stretch of a route, as three numbers: the least that the level changes along it, and the earliest and
 * the latest level at its first point that give that change and break no window.
 */
const enum Segment {
  Change,
  Earliest,
  Latest,
  Size,
}

/** The segments that come first in the cells: one point, a route that is being tried, and the same completed. */
export const enum Scratch {
  Point = 0,
  Walk = 3,
  Trial = 6,
  Size = 9,
}

/**
 * One dimension of a plan. Each point has the segment from its route's start to it, and that from it to
 * the end, so that a changed route is checked by joining a few (Vidal, Crainic, Gendreau and Prins,
 * Computers & Operations Research 40, 2013).
 */
export class Gauge {
  readonly waits: boolean;
  /** By point: the window that is in force, and what is added before and after its level. */
  readonly opens: Float64Array;
  readonly closes: Float64Array;
  readonly entering: Float64Array;
  readonly leaving: Float64Array;
  /** By vehicle: its limits, the most that its level may grow, the rate on that growth, and the growth now. */
  readonly floors: Float64Array;
  readonly ceilings: Float64Array;
  readonly maxSpans: Float64Array;
  readonly rates: Float64Array;
  readonly spans: Float64Array;
  readonly rules: DimensionArgs;
  /** Whether a vehicle whose span does not matter leaves as early as it may, and not so as to wait least. */
  leavesEarly: boolean = false;
  private readonly isPreloaded: boolean;
  private readonly preloads: Float64Array;
  private readonly onBoard: Float64Array;
  private readonly travels: readonly (Travel | undefined)[];
  private readonly rate: number;
  private readonly places: Int32Array;
  private readonly after: Int32Array;
  private readonly before: Int32Array;
  private readonly nodes: number;
  private readonly cells: Float64Array;

  constructor(
    { layout, windows, spans }: Demands,
    index: number,
    rates: Float64Array,
    links: { readonly after: Int32Array; readonly before: Int32Array },
  ) {
    const { points, vehicles, places, nodes } = layout;
    const rules = (this.rules = layout.args.dimensions[index]);
    const byPoint = (amounts: readonly number[] = []): Float64Array => {
      const all = new Float64Array(points);
      all.set(amounts, vehicles);
      return all;
    };
    const widest = windows[index].map(widestOf);
    this.waits = rules.waits;
    this.opens = Float64Array.from(widest, ([open]: Range): number => open);
    this.closes = Float64Array.from(widest, ([, close]: Range): number => close);
    this.entering = byPoint(rules.waits ? [] : rules.amounts);
    this.leaving = byPoint(rules.waits ? rules.amounts : []);
    this.floors = Float64Array.from(rules.limits, ([min]: readonly number[]): number => min);
    this.ceilings = Float64Array.from(rules.limits, ([, max]: readonly number[]): number => max);
    this.maxSpans = spans[index];
    this.rates = rates;
    this.spans = new Float64Array(vehicles);
    this.isPreloaded = rules.preloads !== undefined;
    this.preloads = byPoint(rules.preloads);
    this.onBoard = new Float64Array(vehicles);
    this.travels = Array.from(rates, (_: number, i: number): Travel | undefined =>
      layout.travelOf(rules, i),
    );
    this.rate = rules.rate;
    [this.places, this.after, this.before, this.nodes] = [places, links.after, links.before, nodes];
    this.cells = new Float64Array(Scratch.Size + 2 * Segment.Size * points);
  }

  /** Whether no route that changes the level by that much at most, down and up, could break it. */
  isSlack([down, up]: readonly number[]): boolean {
    const { floors, ceilings, maxSpans, opens, closes } = this;
    const starts = floors.map((floor: number, vehicle: number): number =>
      Math.max(floor, opens[vehicle]),
    );
    const least = starts.reduce((a: number, b: number): number => Math.min(a, b)) + down;
    const most = Math.min(
      MAX_VALUE,
      starts.reduce((a: number, b: number): number => Math.max(a, b)) + up,
    );
    const isWide = (close: number, point: number): boolean =>
      point < starts.length ? close >= starts[point] : close >= most && opens[point] <= least;
    const isRoomy = (floor: number, vehicle: number): boolean =>
      floor <= starts[vehicle] + down && ceilings[vehicle] >= most && maxSpans[vehicle] >= up;
    return !this.isPreloaded && closes.every(isWide) && floors.every(isRoomy);
  }

  /** What the level grows by from one point's to the next one's, without waiting. */
  step(vehicle: number, from: number, to: number): number {
    return this.leaving[from] + this.gap(vehicle, from, to);
  }

  /** The earliest level on leaving a point of a route that is up to date. */
  earliestAfter(point: number): number {
    const head = headOf(point);
    return this.cells[head + Segment.Earliest] + this.cells[head + Segment.Change];
  }

  latestAt(point: number): number {
    return this.cells[tailOf(point) + Segment.Latest];
  }

  /**
   * Brings the segments up to date that reach from the start to `first` or further, and from `last` or
   * earlier to the end. Returns whether the route is sound.
   */
  refresh(vehicle: number, first: number, last: number): boolean {
    const { after, before, nodes } = this;
    const end = nodes + vehicle;
    let isSound = true;
    if (first === vehicle) isSound = this.lay(headOf(vehicle), vehicle, vehicle);
    if (last === end) isSound = this.lay(tailOf(end), vehicle, end) && isSound;
    for (let from = first === vehicle ? vehicle : before[first]; from !== end; from = after[from])
      isSound =
        this.visit(headOf(after[from]), headOf(from), vehicle, from, after[from]) && isSound;
    for (let to = last === end ? end : after[last]; before[to] !== vehicle; to = before[to]) {
      this.lay(Scratch.Point, vehicle, before[to]);
      this.join(tailOf(before[to]), Scratch.Point, this.gap(vehicle, before[to], to), tailOf(to));
    }
    const isUsed = after[vehicle] !== end;
    if (this.isPreloaded) {
      this.onBoard[vehicle] = 0;
      for (let stop = after[vehicle]; stop !== end; stop = after[stop])
        this.onBoard[vehicle] += this.preloads[stop];
    }
    this.spans[vehicle] = isUsed ? this.cells[headOf(end) + Segment.Change] : 0;
    return !isUsed || (isSound && this.completes(headOf(end), vehicle, 0));
  }

  /** Extends a segment from the start, which ends at `from`, by one point. Returns whether that is sound. */
  visit(into: number, segment: number, vehicle: number, from: number, point: number): boolean {
    const isOpen = this.lay(Scratch.Point, vehicle, point);
    return this.join(into, segment, this.gap(vehicle, from, point), Scratch.Point) && isOpen;
  }

  /**
   * What the span of the route costs more if the segment, which ends with `stop`, goes on to the end from
   * `next`; `Infinity` if it cannot. `stop` and `other` are new to the route, and may be the same.
   */
  surcharge(segment: number, vehicle: number, stop: number, other: number, next: number): number {
    const { preloads } = this;
    const preload = stop === other ? preloads[stop] : preloads[stop] + preloads[other];
    if (!this.join(Scratch.Trial, segment, this.gap(vehicle, stop, next), tailOf(next)))
      return Infinity;
    if (!this.completes(Scratch.Trial, vehicle, preload)) return Infinity;
    return this.rates[vehicle] * (this.cells[Scratch.Trial + Segment.Change] - this.spans[vehicle]);
  }

  /** Writes the level at each point of a route that is up to date and sound. */
  trace(vehicle: number, levels: Float64Array): void {
    const { after, opens } = this;
    const end = this.nodes + vehicle;
    const floor = this.floors[vehicle];
    let level = this.cells[headOf(end) + Segment.Earliest];
    const isEarly =
      this.leavesEarly && this.rates[vehicle] === 0 && this.maxSpans[vehicle] === Infinity;
    if (isEarly) level = Math.max(floor, opens[vehicle]);
    levels[vehicle] = level = this.isPreloaded ? this.onBoard[vehicle] : level;
    for (let from = vehicle; from !== end; from = after[from]) {
      level += this.step(vehicle, from, after[from]);
      levels[after[from]] = level = this.waits ? Math.max(level, opens[after[from]], floor) : level;
    }
  }

  private gap(vehicle: number, from: number, to: number): number {
    const travel = this.travels[vehicle];
    const length = travel === undefined ? 0 : travel.between(this.places[from], this.places[to]);
    return this.rate * length + this.entering[to];
  }

  private completes(route: number, vehicle: number, preload: number): boolean {
    const { cells } = this;
    if (cells[route + Segment.Change] > this.maxSpans[vehicle]) return false;
    if (!this.isPreloaded) return true;
    const start = this.onBoard[vehicle] + preload;
    return start >= cells[route + Segment.Earliest] && start <= cells[route + Segment.Latest];
  }

  /** The segment of one point. */
  private lay(into: number, vehicle: number, point: number): boolean {
    const { cells } = this;
    const open =
      this.opens[point] > this.floors[vehicle] ? this.opens[point] : this.floors[vehicle];
    const close =
      this.closes[point] < this.ceilings[vehicle] ? this.closes[point] : this.ceilings[vehicle];
    cells[into + Segment.Change] = this.leaving[point];
    cells[into + Segment.Earliest] = open;
    cells[into + Segment.Latest] = close;
    return open <= close;
  }

  private join(into: number, first: number, gap: number, second: number): boolean {
    const { cells } = this;
    const lead = cells[first + Segment.Change] + gap;
    const earliest = cells[first + Segment.Earliest];
    const latest = cells[first + Segment.Latest];
    const from = cells[second + Segment.Earliest] - lead;
    const until = cells[second + Segment.Latest] - lead;
    const wait = from > latest ? from - latest : 0;
    cells[into + Segment.Change] = lead + wait + cells[second + Segment.Change];
    cells[into + Segment.Earliest] = (from > earliest ? from : earliest) - wait;
    cells[into + Segment.Latest] = until < latest ? until : latest;
    return earliest <= until && (wait === 0 || this.waits);
  }
}

/** Where the segment is that leads from the start to the point. */
export function headOf(point: number): number {
  return Scratch.Size + 2 * Segment.Size * point;
}

function tailOf(point: number): number {
  return headOf(point) + Segment.Size;
}

function widestOf(ranges: readonly Range[]): Range {
  return ranges.reduce((a: Range, b: Range): Range => (b[1] - b[0] > a[1] - a[0] ? b : a), [1, 0]);
}
