import type { Random } from '@tutti-cp/solver';
import { NEVER, NO_MACHINE, type Shop } from './shop.js';
import { Side } from './side.js';

/** An order of the tasks on each machine, with every task as early as that allows. */
export class Schedule {
  readonly before: Side;
  readonly after: Side;
  readonly durations: Int32Array;
  /** All tasks in a topological order, which implies the order on each machine. */
  readonly order: Int32Array;
  makespan: number = 0;
  readonly shop: Shop;
  private readonly rank: Int32Array;
  private readonly finals: Int32Array;
  /** The most by which a precedence lets two tasks overlap. */
  private readonly overlap: number = 0;
  private readonly carried: Int32Array;
  private readonly isCarried: Uint8Array;

  constructor(shop: Shop) {
    const count = shop.durations.length;
    this.shop = shop;
    this.durations = Int32Array.from([...shop.durations, 0]);
    this.before = new Side(shop, this.durations, -1);
    this.after = new Side(shop, this.durations, 1);
    this.order = new Int32Array(count);
    this.rank = new Int32Array(count);
    this.finals = Int32Array.from(shop.deliveries.keys());
    this.carried = new Int32Array(count);
    this.isCarried = new Uint8Array(count + 1);
    for (const { from, lag } of shop.precedences) {
      this.overlap = Math.max(this.overlap, this.durations[from] - lag);
    }
  }

  /** The order must respect the precedences. */
  load(order: ArrayLike<number>): void {
    const none = this.order.length;
    const latest = new Int32Array(this.shop.machineCount).fill(none);
    this.before.neighbour.fill(none);
    this.after.neighbour.fill(none);
    for (let rank = 0; rank < none; rank++) {
      const task = order[rank];
      const machine = this.shop.machines[task];
      this.place(task, rank);
      if (machine === NO_MACHINE) continue;
      this.before.neighbour[task] = latest[machine];
      this.after.neighbour[latest[machine]] = task;
      latest[machine] = task;
    }
    this.update(0, none - 1);
  }

  /** Writes a random critical path, last task first, and returns its length. */
  criticalPath(path: Int32Array, random: Random): number {
    const { length: head, firstArc, others, weights, neighbour } = this.before;
    const none = this.order.length;
    let task = none;
    let ties = 0;
    for (const final of this.finals) {
      if (this.endOf(final) === this.makespan && random.below(++ties) === 0) task = final;
    }
    let size = 0;
    while (task !== none) {
      path[size++] = task;
      ties = this.before.lengthOnMachine(task) === head[task] ? 1 : 0;
      let chosen = ties === 1 ? neighbour[task] : none;
      for (let arc = firstArc[task]; arc < firstArc[task + 1]; arc++) {
        if (head[others[arc]] + weights[arc] !== head[task]) continue;
        if (++ties === 1 || random.below(ties) === 0) chosen = others[arc];
      }
      task = chosen;
    }
    return size;
  }

  /**
   * Whether the task surely makes no cycle if it moves just beyond `target`, which lies on its side
   * `ahead`: no precedence of the task can start a path to the target.
   */
  mayMove(task: number, target: number, ahead: Side, behind: Side): boolean {
    const { durations, rank, overlap } = this;
    for (let arc = ahead.firstArc[task]; arc < ahead.firstArc[task + 1]; arc++) {
      const other = ahead.others[arc];
      if (other === target) return false;
      const mayReach =
        (rank[target] - rank[other]) * ahead.direction > 0 &&
        ahead.length[other] + overlap >= ahead.length[target] + durations[target] &&
        behind.length[target] + overlap >= behind.length[other] + durations[other];
      if (mayReach) return false;
    }
    return true;
  }

  move(task: number, target: number, ahead: Side, behind: Side): void {
    const onward = ahead.neighbour;
    const back = behind.neighbour;
    onward[back[task]] = onward[task];
    back[onward[task]] = back[task];
    onward[task] = onward[target];
    back[onward[target]] = task;
    onward[target] = task;
    back[task] = target;
    const from = this.rank[task];
    const to = this.rank[target];
    this.carry(from, to, behind);
    this.update(Math.min(from, to), Math.max(from, to));
  }

  /** Mends the order: the task at `from` goes beyond the one at `to`, with all that depend on it. */
  private carry(from: number, to: number, behind: Side): void {
    const { carried, isCarried } = this;
    const step = -behind.direction;
    let count = 0;
    let free = from;
    for (let rank = from; rank !== to + step; rank += step) {
      const task = this.order[rank];
      let follows = rank === from ? 1 : isCarried[behind.neighbour[task]];
      for (let arc = behind.firstArc[task]; arc < behind.firstArc[task + 1]; arc++) {
        follows |= isCarried[behind.others[arc]];
      }
      isCarried[task] = follows;
      if (follows === 1) {
        carried[count++] = task;
      } else {
        this.place(task, free);
        free += step;
      }
    }
    for (let i = 0; i < count; i++, free += step) {
      this.place(carried[i], free);
      isCarried[carried[i]] = 0;
    }
  }

  private place(task: number, rank: number): void {
    this.order[rank] = task;
    this.rank[task] = rank;
  }

  private endOf(final: number): number {
    return this.before.length[final] + this.durations[final] + this.after.base[final];
  }

  private update(lowRank: number, highRank: number): void {
    this.before.update(this.order, lowRank);
    this.after.update(this.order, highRank);
    this.makespan = NEVER;
    for (const final of this.finals) this.makespan = Math.max(this.makespan, this.endOf(final));
  }
}
