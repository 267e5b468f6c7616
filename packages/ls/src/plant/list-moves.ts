import { placeOf } from '@tutti-cp/concert/structure';
import type { Random } from '@tutti-cp/solver';
import type { Schedule } from './schedule.js';
import { NONE } from './works.js';

/** The most operations that move as one; the most such blocks that are compared by their set-ups, and the places for each. */
const MAX_BLOCK = 16;
const MAX_BLOCKS = 2;
const MAX_PLACES = 16;
/** How far along the list a block may go, and the neighbour on a machine is looked for. */
const MAX_LEAP = 256;
const MAX_REACH = 64;

/** Random changes to a schedule. Many start on the chain of operations that a costly one has waited for. */
export class ListMoves {
  private readonly schedule: Schedule;
  private readonly random: Random;
  private readonly hasModes: boolean;
  private readonly hasSetups: boolean;
  private readonly held: Int32Array;

  constructor(schedule: Schedule, random: Random) {
    const { modes, count, changeovers } = (this.schedule = schedule).works;
    this.random = random;
    this.hasModes = modes.length > count;
    this.hasSetups = changeovers.some(Boolean);
    this.held = new Int32Array(count);
  }

  /** Returns false if it has found none to make; the list may have changed even so. */
  make(): boolean {
    const { schedule, random } = this;
    const { count, plant } = schedule.works;
    const isAimed =
      random.below(plant.machines.length === 1 && !schedule.floor.hasProfiles ? 8 : 2) === 0;
    const operation = isAimed ? this.critical() : random.below(count);
    const kind = random.fraction();
    if (this.hasModes && kind < 0.35)
      return this.reassign(operation) && (kind < 0.2 || this.wander(operation));
    if (isAimed && kind > 0.5) return this.overtake(operation);
    if (kind > 0.85) return this.swap(operation);
    return this.hasSetups ? this.moveBlock(operation) : this.wander(operation);
  }

  /** An operation on the way to a fault or a cost, drawn by their sizes. */
  private critical(): number {
    const { schedule, random } = this;
    const { list, costs, faults, causes, works, floor } = schedule;
    const totals = faults[list.length] > 0 ? faults : costs;
    const isSpan =
      totals === costs &&
      works.spans.length > 0 &&
      (costs[list.length] === 0 || random.below(2) === 0);
    const drawn = (): number =>
      list[Math.max(0, placeOf(totals, random.fraction() * totals[list.length]) - 1)];
    const last = isSpan
      ? schedule.lastOf(random.below(works.spans.length), random.fraction())
      : drawn();
    let length = 0;
    for (let each = last; each !== NONE && length < list.length; each = causes[each])
      this.held[length++] = each;
    floor.steps += length;
    return length === 0 ? random.below(list.length) : this.held[random.below(length)];
  }

  private reassign(operation: number): boolean {
    const { works, modes } = this.schedule;
    const first = works.firstModes[operation];
    const choices = works.firstModes[operation + 1] - first;
    if (choices > 1)
      this.schedule.setMode(
        operation,
        first + ((modes[operation] - first + 1 + this.random.below(choices - 1)) % choices),
      );
    return choices > 1;
  }

  /** A position near the operation's, or with smaller odds far from it. */
  private near(position: number): number {
    const { random } = this;
    const { length } = this.schedule.list;
    const distance =
      random.below(2) === 0
        ? 1 + random.below(length >> 1)
        : Math.floor((length / 2) ** random.fraction() + 0.5);
    return Math.max(
      0,
      Math.min(length - 1, random.below(2) === 0 ? position + distance : position - distance),
    );
  }

  private wander(operation: number): boolean {
    this.schedule.shift(operation, this.near(this.schedule.positions[operation]));
    return true;
  }

  /** It goes before the one that it has waited for, or that one after it. */
  private overtake(operation: number): boolean {
    const { schedule, random } = this;
    let cause = schedule.causes[operation];
    while (cause !== NONE && schedule.causes[cause] !== NONE && random.below(3) === 0)
      cause = schedule.causes[cause];
    if (cause === NONE) return false;
    const [moved, target] = random.below(2) === 0 ? [operation, cause] : [cause, operation];
    return schedule.shift(moved, schedule.positions[target]);
  }

  /** Two operations change places, and machines too where they can. */
  private swap(operation: number): boolean {
    const { schedule } = this;
    const { works, positions, modes } = schedule;
    const from = positions[operation];
    const to = this.near(from);
    const other = schedule.list[to];
    if (!this.isFree(from, from + 1, to) || !this.isFree(to, to + 1, from)) return false;
    const [own, others] = [works.machines[modes[operation]], works.machines[modes[other]]];
    schedule.put(from, other);
    schedule.put(to, operation);
    if (own === others) return true;
    this.moveTo(operation, others);
    this.moveTo(other, own);
    return true;
  }

  private moveTo(operation: number, machine: number): void {
    const { firstModes, machines } = this.schedule.works;
    for (let mode = firstModes[operation]; mode < firstModes[operation + 1]; mode++)
      if (machines[mode] === machine) this.schedule.modes[operation] = mode;
  }

  /** A stretch of the list goes elsewhere. Of some that are drawn around the operation, it is the one that adds the least set-up time. */
  private moveBlock(operation: number): boolean {
    const { schedule, random, held } = this;
    const { list, positions } = schedule;
    const { length } = list;
    const centre = positions[operation];
    const reach = 1 + random.below(Math.min(length, MAX_LEAP));
    const longest = 1 + random.below(MAX_BLOCK);
    let [from, end, gap, least] = [0, 0, NONE, Infinity];
    for (let left = 1 + random.below(MAX_BLOCKS); left > 0; left--) {
      const size = 1 + random.below(longest);
      const first = Math.max(0, centre - random.below(size));
      const last = Math.min(length, first + size);
      const [head, tail] = [this.typeAt(first, 1, operation), this.typeAt(last - 1, -1, operation)];
      const saved = this.setupsAround(first, last, head, tail, operation);
      const [lowest, highest] = [Math.max(0, first - reach), Math.min(length, last + reach)];
      for (let tries = MAX_PLACES; tries > 0; tries--) {
        const place = lowest + random.below(highest - lowest + 1);
        const added =
          place >= first && place <= last
            ? Infinity
            : this.setupsAround(place, place, head, tail, operation) - saved;
        if (added >= least) continue;
        from = first;
        end = last;
        gap = place;
        least = added;
      }
    }
    if (gap === NONE) return false;
    if (!this.isFree(from, end, gap < from ? gap : gap - 1))
      return schedule.shift(operation, Math.min(gap, list.length - 1));
    const [first, middle, last] = gap < from ? [gap, from, end] : [from, end, gap];
    for (let at = first; at < last; at++) held[at] = list[at];
    for (let at = first; at < last; at++)
      schedule.put(at, held[at - first < last - middle ? at + middle - first : at + middle - last]);
    schedule.floor.steps += last - first;
    return true;
  }

  /** The set-up time that a stretch with these types at its ends adds to the operation's machine, between two positions. */
  private setupsAround(
    from: number,
    end: number,
    head: number,
    tail: number,
    operation: number,
  ): number {
    const { works, modes, floor } = this.schedule;
    const machine = works.machines[modes[operation]];
    const before = this.typeAt(from - 1, -1, operation);
    const after = this.typeAt(end, 1, operation);
    floor.steps += 3;
    if (machine === NONE) return 0;
    const into = works.setup(machine, before, head);
    return after === NONE
      ? into
      : into + works.setup(machine, tail, after) - works.setup(machine, before, after);
  }

  /** The type of the nearest one on the operation's machine, from that position on. */
  private typeAt(position: number, step: number, operation: number): number {
    const { works, list, modes, floor } = this.schedule;
    const machine = works.machines[modes[operation]];
    for (
      let at = position, left = MAX_REACH;
      at >= 0 && at < list.length && left > 0;
      at += step, left--, floor.steps++
    )
      if (works.machines[modes[list[at]]] === machine) return works.types[modes[list[at]]];
    return NONE;
  }

  /** Whether no precedence keeps the stretch from passing all up to that position. */
  private isFree(from: number, end: number, target: number): boolean {
    const { works, list, positions } = this.schedule;
    const { starts, others } = target < from ? works.incoming : works.outgoing;
    for (let at = from; at < end; at++) {
      for (let arc = starts[list[at]]; arc < starts[list[at] + 1]; arc++) {
        const position = positions[others[arc] >> 1];
        if (
          target < from
            ? position >= target && position < from
            : position <= target && position >= end
        )
          return false;
      }
    }
    return true;
  }
}
