import type { Random } from '@tutti-cp/solver';
import type { Schedule } from './schedule.js';
import { NEVER, NO_MACHINE, type Shop } from './shop.js';
import { type Side, larger } from './side.js';

const NONE = -1;
const MIN_TENURE = 4;
const TENURE_SPREAD = 8;

/**
 * Tabu search on the blocks of a critical path. A task moves to an end of its block, or from an end
 * into it (Zhang, Li, Guan and Rao, Computers & Operations Research 34, 2007). Moves are judged by the
 * longest path through the tasks that they reorder (Balas and Vazacopoulos, Management Science 44,
 * 1998), and a pair that has been reordered must stay so for a while.
 */
export class BlockTabu {
  /** The tasks that the last step went over to judge its moves. */
  steps: number = 0;
  private readonly schedule: Schedule;
  private readonly random: Random;
  /** At `rows[a] + columns[b]`: the iteration until which `a` may not be put before `b`. */
  private readonly expiry: Float64Array;
  private readonly rows: Int32Array;
  private readonly columns: Int32Array;
  private iteration: number = 0;
  /** The critical path, last task first. */
  private readonly path: Int32Array;
  private readonly lengths: Int32Array;
  /** The chosen move, as places on the path, and how many were as good. */
  private from: number = NONE;
  private to: number = NONE;
  private least: number = 0;
  private ties: number = 0;

  constructor({ machines, machineCount }: Shop, schedule: Schedule, random: Random) {
    const sizes = new Int32Array(machineCount);
    let total = 0;
    this.schedule = schedule;
    this.random = random;
    this.columns = Int32Array.from(machines, (machine: number): number =>
      machine === NO_MACHINE ? 0 : sizes[machine]++,
    );
    this.rows = Int32Array.from(machines, (machine: number): number =>
      machine === NO_MACHINE ? 0 : (total += sizes[machine]) - sizes[machine],
    );
    this.expiry = new Float64Array(total);
    this.path = new Int32Array(machines.length);
    this.lengths = new Int32Array(machines.length);
  }

  forget(): void {
    this.iteration += MIN_TENURE + TENURE_SPREAD;
  }

  /** Makes the best move that is not tabu, or that promises less than `record`. False if none is possible. */
  step(record: number): boolean {
    const { schedule, path } = this;
    const { before, after } = schedule;
    const size = schedule.criticalPath(path, this.random);
    this.iteration++;
    this.steps = 0;
    this.from = NONE;
    this.least = -NEVER;
    this.ties = 0;
    for (let last = 0, first = 0; last < size; last = ++first) {
      while (first + 1 < size && before.neighbour[path[first]] === path[first + 1]) first++;
      if (first === last) continue;
      // At an end of time, a new first or last task gains nothing.
      const opensLate = before.length[path[first]] > before.leastBase;
      const closesEarly = after.length[path[last]] > after.leastBase;
      if (opensLate) this.considerEnd(first, last, -1, record);
      if (closesEarly && !(opensLate && first === last + 1))
        this.considerEnd(last, first, 1, record);
    }
    if (this.from === NONE) return false;
    this.makeMove();
    return true;
  }

  /** The moves that give the block another task at `end`. */
  private considerEnd(end: number, otherEnd: number, step: number, record: number): void {
    for (let place = end + step; place !== otherEnd + step; place += step) {
      this.consider(place, end, record);
      if (place !== end + step) this.consider(end, place, record);
    }
  }

  private consider(from: number, to: number, record: number): void {
    const { schedule, path } = this;
    const ahead = to < from ? schedule.after : schedule.before;
    const behind = to < from ? schedule.before : schedule.after;
    if (!schedule.mayMove(path[from], path[to], ahead, behind)) return;
    this.steps += Math.abs(from - to);
    let estimate = this.estimate(from, to, ahead, behind);
    if (estimate > this.least) return;
    // Tabu moves tie, so that a random one is made if there is no other.
    if (estimate >= record && this.isTabu(from, to)) estimate = -NEVER;
    if (estimate > this.least) return;
    if (estimate < this.least) this.ties = 0;
    this.least = estimate;
    if (++this.ties > 1 && this.random.below(this.ties) > 0) return;
    this.from = from;
    this.to = to;
  }

  private estimate(from: number, to: number, ahead: Side, behind: Side): number {
    const { path, lengths } = this;
    const { durations } = this.schedule;
    const step = to < from ? -1 : 1;
    const moved = path[from];
    let reach = behind.lengthOnMachine(moved);
    for (let place = from + step; place !== to + step; place += step) {
      lengths[place] = larger(reach, behind.lengthOffMachine[path[place]]);
      reach = lengths[place] + durations[path[place]];
    }
    let rest =
      larger(ahead.lengthOnMachine(path[to]), ahead.lengthOffMachine[moved]) + durations[moved];
    let longest = larger(reach, behind.lengthOffMachine[moved]) + rest;
    for (let place = to; place !== from; place -= step) {
      rest = larger(rest, ahead.lengthOffMachine[path[place]]) + durations[path[place]];
      longest = larger(longest, lengths[place] + rest);
    }
    return longest;
  }

  private isTabu(from: number, to: number): boolean {
    const step = to < from ? -1 : 1;
    for (let place = from + step; place !== to + step; place += step) {
      if (this.expiry[this.pair(Math.min(from, place), Math.max(from, place))] > this.iteration)
        return true;
    }
    return false;
  }

  private makeMove(): void {
    const { from, to, path, schedule } = this;
    const until = this.iteration + MIN_TENURE + this.random.below(TENURE_SPREAD + 1);
    const step = to < from ? -1 : 1;
    for (let place = from + step; place !== to + step; place += step) {
      this.expiry[this.pair(Math.max(from, place), Math.min(from, place))] = until;
    }
    if (to < from) schedule.move(path[from], path[to], schedule.after, schedule.before);
    else schedule.move(path[from], path[to], schedule.before, schedule.after);
  }

  /** The index for putting the task at one place of the path before that at another. */
  private pair(earlier: number, later: number): number {
    return this.rows[this.path[earlier]] + this.columns[this.path[later]];
  }
}
