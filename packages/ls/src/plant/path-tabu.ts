import type { Random } from '@tutti-cp/solver';
import type { Schedule } from './schedule.js';
import { Due, NONE, Way, type Works, startsOf, timeOf } from './works.js';

/** The most operations of a critical path that one step looks at. */
const MAX_CRITICAL = 120;
/** The steps for which an operation may not go back to a machine: at least, and at random up to so many for each critical one. */
const TENURE = { least: 2, perCritical: 1.5 } as const;

/**
 * Tabu search for a makespan. An operation of a critical path goes to the place, on any of its machines, where
 * the longest path through it is estimated to be shortest (Mastrolilli and Gambardella, Journal of Scheduling 3,
 * 2000). Set-ups count in the estimate. Calendars would mislead it, and are left to annealing.
 */
export class PathTabu {
  /** What a longer duration counts against a move, beside its path. Where machines are full, that matters more. */
  thrift: number = 0;
  private readonly schedule: Schedule;
  private readonly random: Random;
  /** By operation: the longest path from its start to the end, and the same from its end by precedences alone. */
  private readonly tails: Float64Array;
  private readonly ownTails: Float64Array;
  private readonly deliveries: Float64Array;
  /** The neighbours of each operation on its machine. */
  private readonly after: Int32Array;
  private readonly before: Int32Array;
  /** The operations of each machine in order, from `firsts[machine]` up to `limits[machine + 1]`. */
  private readonly queues: Int32Array;
  private readonly firsts: Int32Array;
  private readonly limits: Int32Array;
  /** By operation, when its release and its precedences let it start. */
  private readonly readies: Float64Array;
  /** By mode, the step until which it may not be taken. */
  private readonly expiry: Float64Array;
  private readonly path: Int32Array;
  private iteration: number = 0;
  private readonly trial: Trial = { operation: NONE, mode: 0, ready: 0, extra: 0, limit: 0 };
  private readonly best: Move = {
    operation: NONE,
    mode: 0,
    previous: NONE,
    next: NONE,
    value: 0,
    ties: 0,
  };

  constructor(schedule: Schedule, random: Random) {
    const { count, plant, spans, dues, modes, machines } = (this.schedule = schedule).works;
    this.random = random;
    [this.tails, this.ownTails, this.readies] = [0, 1, 2].map(
      (): Float64Array => new Float64Array(count),
    );
    [this.after, this.before, this.path] = [0, 1, 2].map((): Int32Array => new Int32Array(count));
    this.firsts = new Int32Array(plant.machines.length);
    this.limits = startsOf(
      plant.machines.length,
      machines.filter((machine: number): boolean => machine !== NONE),
    );
    this.queues = new Int32Array(modes.length);
    this.expiry = new Float64Array(modes.length);
    this.deliveries = new Float64Array(2 * count).fill(-Infinity);
    if (spans.length === 0) this.deliveries[dues[Due.Time]] = 0;
    for (const moment of spans.at(0)?.moments ?? [])
      this.deliveries[timeOf(moment)] = Math.max(this.deliveries[timeOf(moment)], moment.offset);
  }

  /** Whether the cost is one latest time, and only machines are shared. */
  static suits({ spans, dues, ways, plant, changeovers, modes }: Works): boolean {
    const isFree = ways.every(
      (each: number, at: number): boolean => at % Way.Size !== Way.Fee || each === 0,
    );
    const isPlain = modes.every(
      (mode: Works['modes'][0]): boolean =>
        mode !== undefined && mode.machines.length <= 1 && mode.calendars.length === 0,
    );
    const hasCosts = changeovers.some(
      (each: Works['changeovers'][0]): boolean => each?.costs.some(Boolean) === true,
    );
    return (
      spans.length + dues.length / Due.Size === 1 &&
      isFree &&
      isPlain &&
      !hasCosts &&
      plant.machines.length > 1 &&
      plant.pools.length + plant.stocks.length === 0
    );
  }

  /** Makes a move, and returns whether there was one. It is allowed in spite of the tabu if it promises a gain of `lead`. */
  step(lead: number): boolean {
    const { schedule, random, best, path } = this;
    const { works, positions, causes, modes, floor } = schedule;
    const last =
      works.spans.length > 0 ? schedule.lastOf(0, random.fraction()) : works.dues[Due.Time] >> 1;
    this.measure();
    const record = floor.times[2 * last] + this.tails[last] - lead;
    let length = 0;
    for (let each = last; each !== NONE; each = this.causeOf(each, causes[each]))
      path[length++] = each;
    [best.operation, best.value, best.ties] = [NONE, Infinity, 0];
    this.iteration++;
    for (let i = 0; i < length; i++)
      if (length <= MAX_CRITICAL || random.below(length) < MAX_CRITICAL)
        this.consider(path[i], record);
    const { operation, mode, previous, next } = best;
    if (operation === NONE) return false;
    const choices = works.firstModes[operation + 1] - works.firstModes[operation];
    this.expiry[modes[operation]] =
      this.iteration +
      TENURE.least +
      random.below(TENURE.perCritical * Math.min(length, MAX_CRITICAL) + choices);
    schedule.setMode(operation, mode);
    if (previous !== NONE && positions[previous] > positions[operation])
      schedule.shift(operation, positions[previous], this.before);
    else if (next !== NONE && positions[next] < positions[operation])
      schedule.shift(operation, positions[next], this.after);
    return true;
  }

  /** Where a precedence is as tight as the machine, either may be the cause. */
  private causeOf(operation: number, cause: number): number {
    const { floor, works } = this.schedule;
    const { starts, others, lags } = works.incoming;
    for (let arc = starts[operation], ties = 1; arc < starts[operation + 1]; arc++)
      if (
        others[arc] >> 1 !== cause &&
        floor.times[others[arc]] + lags[arc] === floor.times[2 * operation] &&
        this.random.below(++ties) === 0
      )
        cause = others[arc] >> 1;
    return cause;
  }

  private measure(): void {
    const { tails, ownTails, deliveries, after, before, firsts, limits, queues, readies } = this;
    const { works, list, modes, floor } = this.schedule;
    const { outgoing, machines, types, ways } = works;
    firsts.set(limits.subarray(1));
    for (let at = list.length - 1; at >= 0; at--) {
      const operation = list[at];
      const mode = modes[operation];
      const work = ways[Way.Size * mode + Way.Work];
      readies[operation] = ways[Way.Size * mode + Way.Release];
      let tail = deliveries[2 * operation + 1];
      if (deliveries[2 * operation] - work > tail) tail = deliveries[2 * operation] - work;
      for (let arc = outgoing.starts[operation]; arc < outgoing.starts[operation + 1]; arc++) {
        const other = outgoing.others[arc];
        const length = tails[other >> 1] + outgoing.lags[arc] - ((other & 1) === 0 ? work : 0);
        const ready = floor.times[2 * operation + (other & 1)] + outgoing.lags[arc];
        if (length > tail) tail = length;
        if (ready > readies[other >> 1]) readies[other >> 1] = ready;
      }
      ownTails[operation] = tail;
      const machine = machines[mode];
      const next = (after[operation] =
        machine === NONE || firsts[machine] === limits[machine + 1]
          ? NONE
          : queues[firsts[machine]]);
      before[operation] = NONE;
      if (machine !== NONE) queues[--firsts[machine]] = operation;
      if (next !== NONE) {
        const length = tails[next] + works.setup(machine, types[mode], types[modes[next]]);
        if (length > tail) tail = length;
        before[next] = operation;
      }
      tails[operation] = tail + work;
    }
    floor.steps += 3 * list.length;
  }

  private consider(operation: number, record: number): void {
    const { works, modes } = this.schedule;
    const own = modes[operation];
    for (let mode = works.firstModes[operation]; mode < works.firstModes[operation + 1]; mode++) {
      const machine = works.machines[mode];
      const work = works.ways[Way.Size * mode + Way.Work];
      const extra = this.thrift * (work - works.ways[Way.Size * own + Way.Work]);
      const ready = Math.max(this.readies[operation], works.ways[Way.Size * mode + Way.Release]);
      const limit = this.expiry[mode] > this.iteration ? record : Infinity;
      const least = ready + work + this.ownTails[operation];
      this.schedule.floor.steps += 4;
      if (machine === NONE || least + extra > this.best.value || least >= limit) continue;
      this.trial.operation = operation;
      this.trial.mode = mode;
      this.trial.ready = ready;
      this.trial.extra = extra;
      this.trial.limit = limit;
      if (machine === works.machines[own]) this.slide(machine, mode !== own);
      else this.insert(machine);
    }
  }

  /**
   * The places on another machine. No cycle arises before one that ends after the operation is ready, and after
   * one whose tail is longer than its own.
   */
  private insert(machine: number): void {
    const { queues, tails, trial } = this;
    const { floor } = this.schedule;
    const { times } = floor;
    const [first, end] = [this.firsts[machine], this.limits[machine + 1]];
    let at = first;
    for (let high = end; at < high;) {
      const middle = (at + high) >> 1;
      if (times[2 * queues[middle] + 1] > trial.ready) high = middle;
      else at = middle + 1;
    }
    floor.steps += 4;
    for (
      let previous = at > first ? queues[at - 1] : NONE;
      previous === NONE || tails[previous] > this.ownTails[trial.operation];
      previous = queues[at++]
    ) {
      const next = at < end ? queues[at] : NONE;
      this.weigh(
        previous,
        previous === NONE ? 0 : times[2 * previous + 1],
        next,
        next === NONE ? 0 : tails[next],
      );
      if (next === NONE) return;
    }
  }

  /** The places on its own machine, where those that it passes close up. */
  private slide(machine: number, isChanged: boolean): void {
    const { after, before, tails, ownTails, trial } = this;
    const { works, modes, floor } = this.schedule;
    const { times } = floor;
    const { types, ways } = works;
    const { operation } = trial;
    const [left, right] = [before[operation], after[operation]];
    let end = left === NONE ? -Infinity : times[2 * left + 1];
    let rest = right === NONE ? -Infinity : tails[right];
    if (isChanged) this.weigh(left, end, right, rest);
    for (
      let last = left, each = right;
      each !== NONE && tails[each] > ownTails[operation];
      last = each, each = after[each]
    ) {
      const free =
        last === NONE ? end : end + works.setup(machine, types[modes[last]], types[modes[each]]);
      end =
        (free > this.readies[each] ? free : this.readies[each]) +
        ways[Way.Size * modes[each] + Way.Work];
      this.weigh(each, end, after[each], after[each] === NONE ? 0 : tails[after[each]]);
    }
    for (
      let last = right, each = left;
      each !== NONE && times[2 * each + 1] > trial.ready;
      last = each, each = before[each]
    ) {
      const beyond =
        last === NONE ? rest : rest + works.setup(machine, types[modes[each]], types[modes[last]]);
      rest =
        (beyond > ownTails[each] ? beyond : ownTails[each]) +
        ways[Way.Size * modes[each] + Way.Work];
      this.weigh(before[each], before[each] === NONE ? 0 : times[2 * before[each] + 1], each, rest);
    }
  }

  /** The place between one that ends at `end` and one whose tail is `rest`. */
  private weigh(previous: number, end: number, next: number, rest: number): void {
    const { works, modes, floor } = this.schedule;
    const { types, machines } = works;
    const { operation, mode, ready, extra, limit } = this.trial;
    const tail = this.ownTails[operation];
    const free =
      previous === NONE
        ? ready
        : end + works.setup(machines[mode], types[modes[previous]], types[mode]);
    const beyond =
      next === NONE ? tail : rest + works.setup(machines[mode], types[mode], types[modes[next]]);
    const length =
      (free > ready ? free : ready) +
      works.ways[Way.Size * mode + Way.Work] +
      (beyond > tail ? beyond : tail);
    floor.steps += 3;
    if (length < limit && length + extra <= this.best.value)
      this.offer(operation, mode, previous, next, length + extra);
  }

  private offer(
    operation: number,
    mode: number,
    previous: number,
    next: number,
    value: number,
  ): void {
    const { best } = this;
    best.ties = value < best.value ? 1 : best.ties + 1;
    if (best.ties > 1 && this.random.below(best.ties) > 0) return;
    best.operation = operation;
    best.mode = mode;
    best.previous = previous;
    best.next = next;
    best.value = value;
  }
}

/** An operation in a mode: when it is ready, what its duration counts against it, and the path that it must stay below. */
interface Trial {
  operation: number;
  mode: number;
  ready: number;
  extra: number;
  limit: number;
}

/** An operation goes between two others. */
interface Move {
  operation: number;
  mode: number;
  previous: number;
  next: number;
  value: number;
  ties: number;
}
