import { Floor } from './floor.js';
import { NONE, type Works, timeOf } from './works.js';

/** What the mean of the ends counts for beside their latest, which alone hides most gains. */
const MEAN = 0.1;

/** All that a list of operations with their modes comes to. */
class State {
  readonly list: Int32Array;
  /** By operation. */
  readonly modes: Int32Array;
  readonly causes: Int32Array;
  /** The costs and the faults of the operations before each position. */
  readonly costs: Float64Array;
  readonly faults: Float64Array;
  /** Of the whole, and what moves are judged by besides. */
  cost: number = 0;
  fault: number = 0;
  guide: number = 0;

  constructor(count: number) {
    [this.list, this.modes, this.causes] = [0, 1, 2].map((): Int32Array => new Int32Array(count));
    [this.costs, this.faults] = [0, 1].map((): Float64Array => new Float64Array(count + 1));
  }
}

/** A list that respects the precedences, and so is a schedule. A change is placed again only from where it begins. */
export class Schedule extends State {
  readonly works: Works;
  readonly floor: Floor;
  readonly positions: Int32Array;
  /** What a unit of fault costs. */
  price: number = 1;
  private readonly kept: State;
  private readonly keptTimes: Float64Array;
  /** The positions that have changed since the last `keep`, or have been placed again. */
  private from: number = 0;
  private until: number;
  private readonly spanTimes: readonly Int32Array[];
  private readonly spanOffsets: readonly Float64Array[];
  private readonly isQueue: boolean;
  private readonly carried: Int32Array;
  private readonly isCarried: Uint8Array;

  constructor(works: Works) {
    const { count, spans } = works;
    super(count);
    this.works = works;
    this.floor = new Floor(works);
    this.positions = new Int32Array(count);
    this.kept = new State(count);
    this.keptTimes = new Float64Array(2 * count);
    this.until = count;
    this.spanTimes = spans.map(({ moments }: Works['spans'][0]): Int32Array =>
      Int32Array.from(moments, timeOf),
    );
    this.spanOffsets = spans.map(({ moments }: Works['spans'][0]): Float64Array =>
      Float64Array.from(moments, ({ offset }: { offset: number }): number => offset),
    );
    this.isQueue =
      !this.floor.hasProfiles && works.machines.every((machine: number): boolean => machine === 0);
    this.carried = new Int32Array(count);
    this.isCarried = new Uint8Array(count);
  }

  get energy(): number {
    return this.cost + this.guide + this.price * this.fault;
  }

  /** The first position that has changed. */
  get firstChange(): number {
    return this.from;
  }

  put(position: number, operation: number): void {
    this.list[position] = operation;
    this.positions[operation] = position;
    if (position < this.from) this.from = position;
    if (position >= this.until) this.until = position + 1;
  }

  setMode(operation: number, mode: number): void {
    this.modes[operation] = mode;
    this.put(this.positions[operation], operation);
  }

  /**
   * Moves an operation to just beyond the one at that position, with all in between that must stay on its
   * far side; with `links`, also with those next to it on its machine. Returns false if that includes the target.
   */
  shift(operation: number, target: number, links?: Int32Array): boolean {
    const { list, carried, isCarried, works } = this;
    const from = this.positions[operation];
    const step = target > from ? 1 : -1;
    const { starts, others } = step > 0 ? works.incoming : works.outgoing;
    let [count, free] = [0, from];
    for (let at = from; at !== target + step; at += step) {
      const each = list[at];
      let follows =
        at === from
          ? 1
          : links !== undefined && links[each] !== NONE && links[each] !== operation
            ? isCarried[links[each]]
            : 0;
      for (let arc = starts[each]; arc < starts[each + 1]; arc++)
        follows |= isCarried[others[arc] >> 1];
      isCarried[each] = follows;
      if (follows === 1) carried[count++] = each;
      else this.put((free += step) - step, each);
    }
    const isBeyond = carried[count - 1] !== list[target] || target === from;
    for (let i = 0; i < count; i++, free += step) {
      this.put(free, carried[i]);
      isCarried[carried[i]] = 0;
    }
    this.floor.steps += 2 * Math.abs(target - from);
    return isBeyond;
  }

  /** Places what has changed. Returns false, and only `revert` may follow, once the energy is sure to pass the ceiling. */
  update(ceiling: number = Infinity): boolean {
    const { list, modes, causes, costs, faults, floor, price } = this;
    if (floor.hasProfiles) this.from = 0;
    const { from } = this;
    floor.rewind(list, from, modes);
    const limit = this.spanTimes.length > 0 ? Infinity : ceiling;
    // On a lone machine, once the list is as it was and no earlier, the rest costs no less than it did.
    const same = this.isQueue ? this.until : list.length;
    let [at, rest] = [from, 0];
    for (; at < list.length && costs[at] + price * faults[at] + rest <= limit; at++) {
      const operation = list[at];
      floor.probe(operation, modes[operation]);
      floor.place(operation, modes[operation]);
      causes[operation] = floor.cause;
      costs[at + 1] = costs[at] + floor.cost;
      faults[at + 1] = faults[at] + floor.fault;
      if (at >= same)
        rest =
          floor.end >= this.keptTimes[2 * operation + 1]
            ? this.kept.cost - this.kept.costs[at + 1]
            : 0;
    }
    floor.steps += 4 * (at - from);
    if (at > this.until) this.until = at;
    if (at < list.length) return false;
    this.cost = costs[at];
    this.fault = faults[at] + (floor.hasProfiles ? floor.shortage() : 0);
    this.guide = 0;
    for (let span = 0; span < this.spanTimes.length; span++) this.addSpan(span);
    return this.energy <= ceiling;
  }

  /** The operation that makes one of the costs on several as high as it is, or `NONE`. */
  lastOf(span: number, draw: number): number {
    const { times } = this.floor;
    const [members, offsets] = [this.spanTimes[span], this.spanOffsets[span]];
    let [last, latest] = [NONE, -Infinity];
    for (
      let i = 0, at = Math.floor(draw * members.length);
      i < members.length;
      i++, at = at + 1 < members.length ? at + 1 : 0
    )
      if (times[members[at]] + offsets[at] > latest)
        [last, latest] = [members[at] >> 1, times[members[at]] + offsets[at]];
    return last;
  }

  keep(): void {
    this.transfer(this, this.floor.times, this.kept, this.keptTimes);
  }

  revert(): void {
    for (let at = this.from; at < this.until; at++) this.positions[this.kept.list[at]] = at;
    this.transfer(this.kept, this.keptTimes, this, this.floor.times);
  }

  private transfer(
    source: State,
    sourceTimes: Float64Array,
    target: State,
    targetTimes: Float64Array,
  ): void {
    for (let at = this.from; at < this.until; at++) {
      const operation = (target.list[at] = source.list[at]);
      target.modes[operation] = source.modes[operation];
      target.causes[operation] = source.causes[operation];
      target.costs[at + 1] = source.costs[at + 1];
      target.faults[at + 1] = source.faults[at + 1];
      targetTimes[2 * operation] = sourceTimes[2 * operation];
      targetTimes[2 * operation + 1] = sourceTimes[2 * operation + 1];
    }
    target.cost = source.cost;
    target.fault = source.fault;
    target.guide = source.guide;
    if (this.until > this.from) this.floor.steps += this.until - this.from;
    this.from = this.list.length;
    this.until = 0;
  }

  private addSpan(span: number): void {
    const { times } = this.floor;
    const { weight, floor } = this.works.spans[span];
    const [members, offsets] = [this.spanTimes[span], this.spanOffsets[span]];
    let [latest, total] = [floor, 0];
    for (let i = 0; i < members.length; i++) {
      const time = times[members[i]] + offsets[i];
      if (time > latest) latest = time;
      if (time > -Infinity) total += time;
    }
    this.cost += weight * latest;
    this.guide += (weight * MEAN * total) / members.length;
    this.floor.steps += members.length;
  }
}
