import type { Random } from '@tutti-cp/solver';
import { type Setting, Specialist } from '../specialist.js';
import { BlockTabu } from './block-tabu.js';
import { Elite } from './elite.js';
import type { Schedule } from './schedule.js';
import { type Shop, topologicalOrder } from './shop.js';

const ELITE_SIZE = 8;
/** The iterations for each task that a run goes on without gain. */
const PATIENCE = 12;

/**
 * Job shops: runs of tabu search, each from between two of the best schedules so far (after Peng, Lü
 * and Cheng, Computers & Operations Research 53, 2015).
 */
export class ShopSearch extends Specialist {
  readonly structure: string = 'a job shop';
  private readonly shop: Shop;
  private readonly schedule: Schedule;
  private readonly tabu: BlockTabu;
  private readonly elite: Elite;
  private readonly heads: Int32Array;
  /** The best schedule of this run, and the iterations that the run has left. */
  private readonly runStarts: Int32Array;
  private runMakespan: number = Infinity;
  private left: number = 0;

  constructor(setting: Setting, schedule: Schedule, random: Random) {
    super(setting, schedule.order.length, random);
    const { shop } = schedule;
    const count = shop.durations.length;
    this.shop = shop;
    this.schedule = schedule;
    this.tabu = new BlockTabu(shop, this.schedule, random);
    this.elite = new Elite(shop, ELITE_SIZE);
    this.heads = this.schedule.before.length.subarray(0, count);
    this.runStarts = new Int32Array(count);
  }

  protected *search(): Generator<number, never> {
    for (;;) yield this.step();
  }

  private step(): number {
    const steps = 400 + 3 * this.heads.length;
    if (this.left-- <= 0) {
      this.endRun();
      if (this.elite.isFull) this.beginRun(this.orderBy(this.elite.blend(this.random)));
      else this.beginRun(topologicalOrder(this.shop, this.random));
      return 50 * steps;
    }
    if (!this.tabu.step(this.runMakespan)) this.left = 0;
    else if (this.schedule.makespan < this.runMakespan) this.record();
    return Math.max(steps, this.tabu.steps);
  }

  protected resumeFromBest(afresh: boolean): void {
    this.endRun();
    if (afresh) this.elite.clear();
    this.beginRun(this.orderBy(this.best));
  }

  private endRun(): void {
    if (this.runMakespan < Infinity) this.elite.add(this.runStarts, this.runMakespan);
  }

  private beginRun(order: readonly number[]): void {
    this.schedule.load(order);
    this.tabu.forget();
    this.record();
  }

  /** The sort is stable, so tasks that start together still respect their precedences. */
  private orderBy(starts: ArrayLike<number>): number[] {
    return topologicalOrder(this.shop).sort(
      (a: number, b: number): number => starts[a] - starts[b],
    );
  }

  private record(): void {
    this.runStarts.set(this.heads);
    this.runMakespan = this.schedule.makespan;
    this.left = PATIENCE * this.heads.length;
    const cost = this.shop.costOf(this.runMakespan);
    if (cost >= this.bestCost) return;
    this.candidate.set(this.heads);
    this.offer(cost);
  }
}
