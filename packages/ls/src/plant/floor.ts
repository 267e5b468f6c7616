import type { Mode, Plant, SequenceArgs, StockUse } from '@tutti-cp/concert/planning';
import { Profile } from '../network/profile.js';
import { Due, NONE, Way, type Works } from './works.js';

/** A stock that is out of its limits counts as a fault for each unit and each of up to this many units of time. */
const MAX_SHORTAGE = 100;

/**
 * The resources of a plant while a schedule is built. An operation goes after the last task of each of its
 * machines, and into the first gap that its pools, stocks and calendars leave (the serial scheme; Kolisch,
 * European Journal of Operational Research 90, 1996).
 */
export class Floor {
  /** Starts and ends, as `Works` numbers them. Those of an absent operation are `-Infinity`. */
  readonly times: Float64Array;
  /** After `probe`: its times; the operation that it had to wait for, or `NONE`; and the set-up time before it. */
  start: number = 0;
  end: number = 0;
  cause: number = NONE;
  setup: number = 0;
  /** What it adds to the cost, by how much it is too late, and whether a stock will never have room for it. */
  cost: number = 0;
  fault: number = 0;
  isBlocked: boolean = false;
  /** Whether there is more to a resource than its last task. */
  readonly hasProfiles: boolean;
  /** A measure of the work so far. */
  steps: number = 0;
  private readonly works: Works;
  /** By machine, its last operation with that one's type and end. */
  private readonly lasts: Int32Array;
  private readonly lastTypes: Int32Array;
  private readonly lastEnds: Float64Array;
  private readonly firstTypes: Int32Array;
  private readonly pools: readonly Profile[];
  /** Two for each stock: what has come in, and what has gone out. */
  private readonly stocks: readonly Profile[];

  constructor(works: Works) {
    const { machines, pools, stocks } = (this.works = works).plant;
    this.times = new Float64Array(2 * works.count);
    this.firstTypes = Int32Array.from(
      machines,
      (sequence: SequenceArgs | undefined): number => sequence?.initial ?? NONE,
    );
    [this.lasts, this.lastTypes] = [this.firstTypes.slice(), this.firstTypes.slice()];
    this.lastEnds = new Float64Array(machines.length);
    const sizes = [pools, stocks].map((all: Plant['pools' | 'stocks']): number[] =>
      all.map(({ fixed }: { fixed: unknown[] }): number => fixed.length + 1),
    );
    for (const mode of works.modes)
      for (const [i, uses] of [mode?.pools ?? [], mode?.stocks ?? []].entries())
        for (const { resource } of uses) sizes[i][resource]++;
    this.pools = sizes[0].map((size: number): Profile => new Profile(size));
    this.stocks = sizes[1].flatMap((size: number): Profile[] => [
      new Profile(size),
      new Profile(size),
    ]);
    this.hasProfiles = pools.length + stocks.length > 0;
  }

  /** Goes back to just before that position of a list that has been placed. With profiles, that must be 0. */
  rewind(list: Int32Array, position: number, modes: Int32Array): void {
    const { works, lasts, firstTypes, times } = this;
    for (let machine = 0; machine < lasts.length; machine++)
      this.occupy(machine, NONE, firstTypes[machine], firstTypes[machine] === NONE ? -Infinity : 0);
    let at = position - 1;
    for (let open = lasts.length; at >= 0 && open > 0; at--) {
      const mode = modes[list[at]];
      const machine = works.machines[mode];
      if (machine === NONE) continue;
      if (lasts[machine] === NONE && open--)
        this.occupy(machine, list[at], works.types[mode], times[2 * list[at] + 1]);
      for (const use of works.isSimple[mode] === 1 ? NO_USES : (works.modes[mode] as Mode).machines)
        if (lasts[use.resource] === NONE && open--)
          this.occupy(use.resource, list[at], works.typeOf(use), times[2 * list[at] + 1]);
    }
    this.steps += lasts.length + position - at;
    if (this.hasProfiles) this.clearProfiles();
  }

  /** Finds when the operation would run in that mode, and changes nothing. */
  probe(operation: number, mode: number): void {
    const { works, times } = this;
    const { ways, incoming } = works;
    const way = Way.Size * mode;
    let start = ways[way + Way.Release];
    let cause = NONE;
    for (let arc = incoming.starts[operation]; arc < incoming.starts[operation + 1]; arc++) {
      const ready = times[incoming.others[arc]] + incoming.lags[arc];
      if (ready <= start) continue;
      start = ready;
      cause = incoming.others[arc] >> 1;
    }
    this.start = start;
    this.cause = cause;
    this.setup = 0;
    this.cost = ways[way + Way.Fee];
    this.isBlocked = false;
    if (works.machines[mode] !== NONE) this.queue(works.machines[mode], works.types[mode]);
    this.end = this.start + ways[way + Way.Work];
    const hours = works.isSimple[mode] === 1 ? works.hours[mode] : undefined;
    if (hours !== undefined) {
      this.start = hours.fit(this.start, ways[way + Way.Work]);
      this.end = hours.end;
      this.steps += 6;
    }
    if (works.isSimple[mode] === 0 || this.end - this.start > ways[way + Way.Longest])
      this.fit(works.modes[mode]);
    const late = this.start - ways[way + Way.LastStart];
    const overdue = this.end - ways[way + Way.Deadline];
    this.fault = (late > 0 ? late : 0) + (overdue > 0 ? overdue : 0);
    const { dues, firstDues } = works;
    for (
      let due = Due.Size * firstDues[operation];
      due < Due.Size * firstDues[operation + 1];
      due += Due.Size
    ) {
      const time = dues[due + Due.Time] === 2 * operation ? this.start : this.end;
      const excess = time + dues[due + Due.Offset] - dues[due + Due.Base];
      if (excess > 0) this.cost += dues[due + Due.Weight] * excess;
    }
  }

  /** After a `probe` of the same. */
  place(operation: number, mode: number): void {
    const { works, start, end } = this;
    this.times[2 * operation] = start;
    this.times[2 * operation + 1] = end;
    if (works.machines[mode] !== NONE)
      this.occupy(works.machines[mode], operation, works.types[mode], end);
    const details = works.isSimple[mode] === 1 ? undefined : works.modes[mode];
    if (details === undefined) return;
    for (const use of details.stocks)
      this.change(use.resource, operation, (use.isAtEnd ? end : start) + use.offset, use.amount);
    if (end === start) return;
    for (const use of details.machines)
      this.occupy(use.resource, operation, works.typeOf(use), end);
    for (const { resource, amount } of details.pools)
      this.pools[resource].add(operation, start, end, amount);
  }

  /** Once all are placed: by how much the stocks and the pools are out of their limits. */
  shortage(): number {
    const { stocks, pools } = this.works.plant;
    let total = 0;
    for (let i = 0; i < this.stocks.length; i++)
      total += this.stocks[i].excess(roomOf(stocks[i >> 1], i), MAX_SHORTAGE);
    for (let i = 0; i < pools.length; i++) {
      if (pools[i].fixed.length > 0) total += this.pools[i].excess(pools[i].capacity, MAX_SHORTAGE);
      this.steps += this.pools[i].steps;
      this.pools[i].steps = 0;
    }
    return total;
  }

  private queue(machine: number, type: number): void {
    const changeovers = this.works.changeovers[machine];
    let free = this.lastEnds[machine];
    if (changeovers !== undefined && this.lastTypes[machine] !== NONE) {
      const at = this.lastTypes[machine] * changeovers.width + type;
      free += this.setup = changeovers.times[at];
      this.cost += changeovers.costs[at];
    }
    if (free < this.start) return;
    this.start = free;
    this.cause = this.lasts[machine];
  }

  private occupy(machine: number, operation: number, type: number, end: number): void {
    this.lasts[machine] = operation;
    this.lastTypes[machine] = type;
    this.lastEnds[machine] = end;
  }

  private fit(mode: Mode | undefined): void {
    if (mode === undefined) {
      this.start = this.end = -Infinity;
      this.cause = NONE;
      return;
    }
    const { machines, calendars, pools, stocks, work, longest, lastStart } = mode;
    for (let i = 1; i < machines.length && work > 0; i++)
      this.queue(machines[i].resource, this.works.typeOf(machines[i]));
    for (let tried = NaN; tried !== this.start && this.start <= lastStart; this.steps += 4) {
      let length = work;
      for (const hours of calendars) {
        if (!hours.hasBreaks) continue;
        this.start = hours.fit(this.start, work);
        length = hours.end - this.start;
      }
      tried = this.start;
      if (length > longest) this.start += length - work;
      for (const hours of calendars)
        if (!hours.hasBreaks) this.start = hours.fit(this.start, length);
      for (let i = 0; i < pools.length && length > 0; i++) {
        const { resource, amount } = pools[i];
        this.wait(
          this.pools[resource],
          0,
          length,
          this.works.plant.pools[resource].capacity - amount,
        );
      }
      for (const use of stocks) this.waitForStock(use, length);
      this.end = this.start + length;
      this.steps += 6 * calendars.length;
    }
  }

  private waitForStock({ resource, amount, offset, isAtEnd }: StockUse, length: number): void {
    const side = 2 * resource + Number(amount < 0);
    const room = roomOf(this.works.plant.stocks[resource], side) - Math.abs(amount);
    if (room < Infinity)
      this.wait(this.stocks[side], offset + (isAtEnd ? length : 0), Infinity, room);
  }

  private wait(profile: Profile, offset: number, length: number, room: number): void {
    const start = profile.earliest(this.start + offset, length, room) - offset;
    this.isBlocked ||= start === Infinity;
    if (start === Infinity || start === this.start) return;
    this.start = start;
    this.cause = profile.blocker;
  }

  private change(stock: number, operation: number, time: number, amount: number): void {
    this.stocks[2 * stock].add(operation, time, Infinity, amount);
    this.stocks[2 * stock + 1].add(operation, time, Infinity, -amount);
    this.steps += 12;
  }

  private clearProfiles(): void {
    const { pools, stocks } = this.works.plant;
    for (let i = 0; i < pools.length; i++) {
      this.pools[i].clear();
      for (const [start, end, demand] of pools[i].fixed)
        if (end > start) this.pools[i].add(NONE, start, end, demand);
    }
    for (const profile of this.stocks) profile.clear();
    for (let i = 0; i < stocks.length; i++) {
      // The level before all changes is a step too.
      this.change(i, NONE, -Number.MAX_VALUE, 0);
      for (const [time, amount] of stocks[i].fixed) this.change(i, NONE, time, amount);
    }
  }
}

const NO_USES: Mode['machines'] = [];

/** How far the stock may rise, or on an odd side fall, from where it began. */
function roomOf({ initial, min, max }: Plant['stocks'][0], side: number): number {
  return (side & 1) === 0 ? max - initial : initial - min;
}
