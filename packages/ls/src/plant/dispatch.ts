import type { Random } from '@tutti-cp/solver';
import { Heap } from '../specialists/heap.js';
import type { Schedule } from './schedule.js';
import { Due, NONE, Way, type Works } from './works.js';

/** How a schedule is built. */
export interface Rule {
  /** From 0 to 1: how much an operation's turn goes by when it must start, and not by when it can. */
  readonly urgency: number;
  /** What the time that a mode takes up counts for, beside when it ends. */
  readonly thrift: number;
  /** How far a turn may stray at random, in durations of its operation. */
  readonly noise?: number;
  /** By operation, a turn and a mode to take in place of those; `NaN` and `NONE` for none. */
  readonly turns?: Float64Array;
  readonly modes?: Int32Array;
}

const BATCH = 500;

/** Builds schedules from left to right, in time near linear in the modes. */
export class Dispatch {
  private readonly schedule: Schedule;
  private readonly random: Random;
  /** By operation, when it should start at the latest. */
  private readonly latest: Float64Array;
  private readonly ready: Heap;
  private readonly waits: Int32Array;

  constructor(schedule: Schedule, random: Random) {
    [this.schedule, this.random] = [schedule, random];
    this.latest = latestStartsOf(schedule.works);
    this.ready = new Heap(schedule.works.count);
    this.waits = new Int32Array(schedule.works.count);
  }

  /** Only the list and the modes are set; `update` is still to come. */
  *run(rule: Rule): Generator<void, void> {
    const { schedule, ready, waits } = this;
    const { works, floor, list, modes } = schedule;
    const { incoming, outgoing } = works;
    // Those that a stock has no room for get another turn whenever one of the stocks has changed.
    const blocked: number[] = [];
    let unblocked = 0;
    floor.rewind(list, 0, modes);
    for (let operation = 0; operation < works.count; operation++) {
      waits[operation] = incoming.starts[operation + 1] - incoming.starts[operation];
      if (waits[operation] === 0) this.release(operation, rule);
    }
    for (let position = 0; position < works.count;) {
      const isForced = ready.size === 0;
      const operation = isForced ? blocked[unblocked++] : ready.take();
      const mode = (modes[operation] = this.choose(operation, rule));
      floor.probe(operation, mode);
      if (floor.isBlocked && !isForced) {
        blocked.push(operation);
        continue;
      }
      floor.place(operation, mode);
      schedule.put(position++, operation);
      for (
        let left = works.modes[mode]?.stocks.length ? 3 : 0;
        left > 0 && unblocked < blocked.length;
        left--
      )
        ready.add(blocked[unblocked++], -Infinity);
      for (let arc = outgoing.starts[operation]; arc < outgoing.starts[operation + 1]; arc++)
        if (--waits[outgoing.others[arc] >> 1] === 0) this.release(outgoing.others[arc] >> 1, rule);
      floor.steps += 30;
      if (position % BATCH === 0) yield;
    }
  }

  private release(operation: number, { urgency, noise = 0, turns }: Rule): void {
    const { floor, works } = this.schedule;
    const { incoming, ways, firstModes } = works;
    let time = ways[Way.Size * firstModes[operation] + Way.Release];
    for (let arc = incoming.starts[operation]; arc < incoming.starts[operation + 1]; arc++)
      time = Math.max(time, floor.times[incoming.others[arc]] + incoming.lags[arc]);
    const own = turns ? time : time + urgency * (this.latest[operation] - time);
    this.ready.add(
      operation,
      (Number.isNaN(turns?.[operation] ?? NaN) ? own : (turns?.[operation] as number)) +
        this.random.fraction() * (0.5 + noise * ways[Way.Size * firstModes[operation] + Way.Work]),
    );
  }

  /** The mode that is least late, then cheapest, then over soonest. */
  private choose(operation: number, { thrift, modes }: Rule): number {
    const { floor, works } = this.schedule;
    const [first, end] = [works.firstModes[operation], works.firstModes[operation + 1]];
    if (modes !== undefined && modes[operation] !== NONE) return modes[operation];
    let [best, fault, cost, time] = [first, Infinity, Infinity, Infinity];
    for (let mode = first; mode < end && end - first > 1; mode++) {
      floor.probe(operation, mode);
      floor.steps += 6;
      const ownFault = floor.isBlocked ? Number.MAX_VALUE : floor.fault;
      const ownTime = floor.end + thrift * (works.ways[Way.Size * mode + Way.Work] + floor.setup);
      if ((ownFault - fault || floor.cost - cost || ownTime - time) < 0)
        [best, fault, cost, time] = [mode, ownFault, floor.cost, ownTime];
    }
    return best;
  }
}

/** By deadlines and due dates; where there are none, by the work that lies between an operation and the end. */
function latestStartsOf({
  plant,
  count,
  ways,
  firstModes,
  firstDues,
  dues,
  outgoing,
  modes,
}: Works): Float64Array {
  const latest = new Float64Array(count);
  const workOf = (operation: number): number => ways[Way.Size * firstModes[operation] + Way.Work];
  const end =
    latest.reduce(
      (sum: number, _: number, operation: number): number => sum + workOf(operation),
      0,
    ) / Math.max(1, plant.machines.length);
  for (const { index } of plant.order.toReversed()) {
    const work = workOf(index);
    const {
      release = 0,
      lastStart = Infinity,
      deadline = Infinity,
    } = modes[firstModes[index]] ?? {};
    let time = Math.min(
      lastStart,
      deadline - work,
      firstDues[index] < firstDues[index + 1] ? Infinity : release + end - work,
    );
    for (
      let due = Due.Size * firstDues[index];
      due < Due.Size * firstDues[index + 1];
      due += Due.Size
    ) {
      const target = dues[due + Due.Base] - dues[due + Due.Offset];
      time = Math.min(time, (target > release ? target : release + end) - work);
    }
    for (let arc = outgoing.starts[index]; arc < outgoing.starts[index + 1]; arc++)
      time = Math.min(
        time,
        latest[outgoing.others[arc] >> 1] - outgoing.lags[arc] - (outgoing.others[arc] & 1) * work,
      );
    latest[index] = time;
  }
  return latest;
}
