import type { Random } from '@tutti-cp/solver';

export const NO_MACHINE = -1;
/** All times stay within this, so that they fit 32 bits even when added to `NEVER`. */
const MAX_TIME = 2 ** 26;
/** Tabu search keeps a number for each two tasks on one machine. */
const MAX_PAIRS = 2 ** 25;
/** The head or tail of no path at all. */
export const NEVER: number = -(2 ** 29);

/** `to` starts at least `lag` after `from` starts. */
export interface Precedence {
  readonly from: number;
  readonly to: number;
  readonly lag: number;
}

/** Tasks by number. A mere point in time is a task of duration 0 on no machine. */
export interface Shop {
  readonly durations: readonly number[];
  readonly machines: readonly number[];
  readonly machineCount: number;
  readonly releases: readonly number[];
  /** The makespan is the latest of these tasks' ends, each plus its amount. */
  readonly deliveries: ReadonlyMap<number, number>;
  readonly precedences: readonly Precedence[];
  /** The model's cost, which never falls as the makespan grows. */
  costOf(makespan: number): number;
}

/** An order that respects the precedences. Tasks on or after a cycle are missing from it. */
export function topologicalOrder({ durations, precedences }: Shop, random?: Random): number[] {
  const waits = new Int32Array(durations.length);
  const followers = durations.map((): number[] => []);
  for (const { from, to } of precedences) {
    waits[to]++;
    followers[from].push(to);
  }
  const ready = [...durations.keys()].filter((task: number): boolean => waits[task] === 0);
  const order: number[] = [];
  while (ready.length > 0) {
    const index = random?.below(ready.length) ?? 0;
    const task = ready[index];
    ready[index] = ready[ready.length - 1];
    ready.pop();
    order.push(task);
    for (const follower of followers[task]) if (--waits[follower] === 0) ready.push(follower);
  }
  return order;
}

export function isSchedulable(shop: Shop): boolean {
  const { durations, releases, deliveries, precedences } = shop;
  const longest = [...durations];
  for (const { from, lag } of precedences) longest[from] = Math.max(longest[from], lag);
  const isSmall = (time: number): boolean => Math.abs(time) < MAX_TIME;
  const loads = new Int32Array(shop.machineCount);
  for (const machine of shop.machines) if (machine !== NO_MACHINE) loads[machine]++;
  return (
    loads.reduce((pairs: number, load: number): number => pairs + load * load, 0) <= MAX_PAIRS &&
    isSmall(longest.reduce((a: number, b: number): number => a + b, 0)) &&
    [...releases, ...deliveries.values()].every(isSmall) &&
    topologicalOrder(shop).length === durations.length
  );
}
