import type { Random } from '@tutti-cp/solver';
import type { Schedule } from './schedule.js';
import { Due, NONE, Way, type Works, timeOf } from './works.js';

const T = (globalThis as unknown as { T: Record<string, number> }).T ?? {};
/** The most operations of a critical path that one step looks at. */
const MAX_CRITICAL = 120;

/**
 * Tabu search for a makespan. An operation of a critical path goes to the place, on any of its machines, where
 * the longest path through it is estimated to be shortest (Mastrolilli and Gambardella, Journal of Scheduling 3,
 * 2000). Set-ups count in the estimate; calendars only in the times that it starts from.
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
  /** The neighbours of each operation on its machine, and the first operation of each machine. */
  private readonly after: Int32Array;
  private readonly before: Int32Array;
  private readonly firsts: Int32Array;
  /** Ends and tails on one machine, once an operation has left it. */
  private readonly ends: Float64Array;
  private readonly rests: Float64Array;
  /** By mode, the step until which it may not be taken. */
  private readonly expiry: Float64Array;
  private readonly path: Int32Array;
  private iteration: number = 0;
  private readonly best: Move = { operation: NONE, mode: 0, previous: NONE, next: NONE, value: 0, ties: 0 };

  constructor(schedule: Schedule, random: Random) {
    const { count, plant, spans, dues, modes } = (this.schedule = schedule).works;
    this.random = random;
    [this.tails, this.ownTails, this.ends, this.rests] = [0, 1, 2, 3].map((): Float64Array => new Float64Array(count));
    [this.after, this.before, this.path] = [0, 1, 2].map((): Int32Array => new Int32Array(count));
    this.firsts = new Int32Array(plant.machines.length);
    this.expiry = new Float64Array(modes.length);
    this.deliveries = new Float64Array(2 * count).fill(-Infinity);
    if (spans.length === 0) this.deliveries[dues[Due.Time]] = 0;
    for (const moment of spans.at(0)?.moments ?? []) this.deliveries[timeOf(moment)] = Math.max(this.deliveries[timeOf(moment)], moment.offset);
  }

  /** Whether the cost is one latest time, and only machines are shared. */
  static suits({ spans, dues, ways, plant, changeovers, modes }: Works): boolean {
    const isFree = ways.every((each: number, at: number): boolean => at % Way.Size !== Way.Fee || each === 0);
    const isPlain = modes.every((mode: Works['modes'][0]): boolean => mode !== undefined && mode.machines.length <= 1);
    const hasCosts = changeovers.some((each: Works['changeovers'][0]): boolean => each?.costs.some(Boolean) === true);
    const hasChains = plant.precedences.length > plant.operations.length || spans.length > 0;
    return spans.length + dues.length / Due.Size === 1 && isFree && isPlain && !hasCosts && hasChains && plant.machines.length > 1 && plant.pools.length + plant.stocks.length === 0;
  }

  /** Makes a move, and returns whether there was one. It is allowed in spite of the tabu if it promises a gain of `lead`. */
  step(lead: number): boolean {
    const { schedule, random, best, path } = this;
    const { works, positions, causes, modes, floor } = schedule;
    const last = works.spans.length > 0 ? schedule.lastOf(0, random.fraction()) : works.dues[Due.Time] >> 1;
    this.measure();
    const record = floor.times[2 * last] + this.tails[last] - lead;
    let length = 0;
    for (let each = last; each !== NONE; each = this.causeOf(each, causes[each])) path[length++] = each;
    [best.operation, best.value, best.ties] = [NONE, Infinity, 0];
    this.iteration++;
    for (let i = 0; i < length; i++) if (length <= MAX_CRITICAL || random.below(length) < MAX_CRITICAL) this.consider(path[i], record);
    const { operation, mode, previous, next } = best;
    if (operation === NONE) return false;
    const choices = works.firstModes[operation + 1] - works.firstModes[operation];
    this.expiry[modes[operation]] = this.iteration + (T.tmin ?? 2) + random.below((T.ten ?? 1) * Math.min(length, MAX_CRITICAL) + choices);
    schedule.setMode(operation, mode);
    if (previous !== NONE && positions[previous] > positions[operation]) schedule.shift(operation, positions[previous], this.before);
    else if (next !== NONE && positions[next] < positions[operation]) schedule.shift(operation, positions[next], this.after);
    return true;
  }

  /** Where a precedence is as tight as the machine, either may be the cause. */
  private causeOf(operation: number, cause: number): number {
    const { floor, works } = this.schedule;
    const { starts, others, lags } = works.incoming;
    for (let arc = starts[operation], ties = 1; arc < starts[operation + 1]; arc++)
      if (others[arc] >> 1 !== cause && floor.times[others[arc]] + lags[arc] === floor.times[2 * operation] && this.random.below(++ties) === 0) cause = others[arc] >> 1;
    return cause;
  }

  private measure(): void {
    const { tails, ownTails, deliveries, after, before, firsts } = this;
    const { works, list, modes, floor } = this.schedule;
    const { outgoing, machines, types, ways } = works;
    firsts.fill(NONE);
    for (let at = list.length - 1; at >= 0; at--) {
      const operation = list[at];
      const mode = modes[operation];
      const work = ways[Way.Size * mode + Way.Work];
      let tail = deliveries[2 * operation + 1];
      if (deliveries[2 * operation] - work > tail) tail = deliveries[2 * operation] - work;
      for (let arc = outgoing.starts[operation]; arc < outgoing.starts[operation + 1]; arc++) {
        const other = outgoing.others[arc];
        const length = tails[other >> 1] + outgoing.lags[arc] - ((other & 1) === 0 ? work : 0);
        if (length > tail) tail = length;
      }
      ownTails[operation] = tail;
      const machine = machines[mode];
      const next = (after[operation] = machine === NONE ? NONE : firsts[machine]);
      before[operation] = NONE;
      if (machine !== NONE) firsts[machine] = operation;
      if (next !== NONE) {
        const length = tails[next] + works.setup(machine, types[mode], types[modes[next]]);
        if (length > tail) tail = length;
        before[next] = operation;
      }
      tails[operation] = tail + work;
    }
    floor.steps += 3 * list.length;
  }

  private readyOf(operation: number, mode: number): number {
    const { works, floor } = this.schedule;
    const { starts, others, lags } = works.incoming;
    let ready = works.ways[Way.Size * mode + Way.Release];
    for (let arc = starts[operation]; arc < starts[operation + 1]; arc++)
      if (floor.times[others[arc]] + lags[arc] > ready) ready = floor.times[others[arc]] + lags[arc];
    return ready;
  }

  private consider(operation: number, record: number): void {
    const { works, modes } = this.schedule;
    const own = modes[operation];
    for (let mode = works.firstModes[operation]; mode < works.firstModes[operation + 1]; mode++) {
      const machine = works.machines[mode];
      const work = works.ways[Way.Size * mode + Way.Work];
      const extra = this.thrift * (work - works.ways[Way.Size * own + Way.Work]);
      const ready = this.readyOf(operation, mode);
      const limit = this.expiry[mode] > this.iteration ? record : Infinity;
      const least = ready + work + this.ownTails[operation];
      this.schedule.floor.steps += 4;
      if (machine === NONE || least + extra > this.best.value || least >= limit) continue;
      if (machine === works.machines[own]) this.closeUp(operation, machine);
      this.scan(operation, mode, ready, extra, limit, machine === works.machines[own]);
    }
  }

  /** The ends and the tails on the operation's machine without it. */
  private closeUp(operation: number, machine: number): void {
    const { ends, rests, after, before, tails, ownTails } = this;
    const { works, modes, floor } = this.schedule;
    const { types, ways } = works;
    for (let each = before[operation]; each !== NONE; each = before[each]) ends[each] = floor.times[2 * each + 1];
    for (let previous = before[operation], each = after[operation]; each !== NONE; previous = each, each = after[each]) {
      const free = previous === NONE ? -Infinity : ends[previous] + works.setup(machine, types[modes[previous]], types[modes[each]]);
      ends[each] = Math.max(free, this.readyOf(each, modes[each])) + ways[Way.Size * modes[each] + Way.Work];
      rests[each] = tails[each];
      floor.steps += 3;
    }
    for (let next = after[operation], each = before[operation]; each !== NONE; next = each, each = before[each]) {
      const rest = next === NONE ? -Infinity : rests[next] + works.setup(machine, types[modes[each]], types[modes[next]]);
      rests[each] = Math.max(rest, ownTails[each]) + ways[Way.Size * modes[each] + Way.Work];
      floor.steps += 3;
    }
  }

  /** No cycle arises before one that ends after the operation is ready, and after one whose tail is longer than its own. */
  private scan(operation: number, mode: number, ready: number, extra: number, limit: number, isOwn: boolean): void {
    const { best, after, tails, ends, rests } = this;
    const { works, modes, floor } = this.schedule;
    const { times } = floor;
    const { types } = works;
    const machine = works.machines[mode];
    const work = works.ways[Way.Size * mode + Way.Work];
    const tail = this.ownTails[operation];
    for (let previous = NONE, next = this.firsts[machine]; ; previous = next, next = after[next]) {
      if (next === operation) next = after[next];
      floor.steps++;
      if (previous !== NONE && tails[previous] <= tail) return;
      const isSame = isOwn && previous === this.before[operation] && mode === modes[operation];
      if (!isSame && (next === NONE || times[2 * next + 1] > ready)) {
        const free = previous === NONE ? ready : (isOwn ? ends[previous] : times[2 * previous + 1]) + works.setup(machine, types[modes[previous]], types[mode]);
        const rest = next === NONE ? tail : (isOwn ? rests[next] : tails[next]) + works.setup(machine, types[mode], types[modes[next]]);
        const length = (free > ready ? free : ready) + work + (rest > tail ? rest : tail);
        if (length < limit && length + extra <= best.value) this.offer(operation, mode, previous, next, length + extra);
      }
      if (next === NONE) return;
    }
  }

  private offer(operation: number, mode: number, previous: number, next: number, value: number): void {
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

/** An operation goes between two others. */
interface Move {
  operation: number;
  mode: number;
  previous: number;
  next: number;
  value: number;
  ties: number;
}
