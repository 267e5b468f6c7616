import { type SequenceArgs, changeover } from '@tutti-cp/concert/planning';
import {
  type Priority,
  type Propagator,
  type ReversibleInt,
  type Store,
  type Variable,
  opposite,
} from '@tutti-cp/solver';
import { type Activity, earliest, mirrored } from '../tasks/activity.js';
import { endsFrom, startsBy, startsFrom } from '../tasks/conditions.js';

/** The variables of a sequence. `next` has one more than the tasks, for the machine's start. */
export interface Chain {
  readonly args: SequenceArgs;
  readonly activities: readonly Activity[];
  readonly next: readonly Variable[];
  readonly positions: readonly Variable[];
  readonly cost: Variable;
}

/**
 * A sequence in linear space. A successor that is fixed follows its task after the set-up, one position on;
 * and once all tasks are placed, their times fix the successors and the cost.
 */
export class Succession implements Propagator {
  readonly priority: Priority = 'slow';
  private readonly chain: Chain;
  /** The tasks before this one are placed or absent. */
  private readonly placed: ReversibleInt;
  /** The number of successors that have been fixed to another task. While there are none, a run costs next to nothing. */
  private readonly linked: ReversibleInt;

  constructor(store: Store, chain: Chain) {
    this.chain = chain;
    this.placed = store.reversibleInt(0);
    this.linked = store.reversibleInt(0);
  }

  post(store: Store): void {
    const { activities, next, positions } = this.chain;
    for (const [task, { start, end, presence }] of activities.entries()) {
      store.onBounds(start.variable);
      if (end.variable !== start.variable) store.onBounds(end.variable);
      store.onTrue(presence);
      store.onFalse(presence);
      store.onBounds(positions[task]);
    }
    for (const [task, variable] of next.entries()) {
      store.onFixed(variable, task);
      this.advise(store, task);
    }
  }

  advise(store: Store, task: number): boolean {
    const variable = this.chain.next[task];
    if (store.isFixed(variable) && store.min(variable) !== task) this.linked.setValue(1);
    return true;
  }

  propagate(store: Store): boolean {
    const { activities, next } = this.chain;
    let placed = this.placed.getValue();
    while (placed < activities.length && isPlaced(store, activities[placed])) placed++;
    this.placed.setValue(placed);
    if (placed === activities.length && !this.conclude(store)) return false;
    if (this.linked.getValue() === 0) return true;
    store.shouldPause(next.length >> 2);
    for (let from = 0; from < next.length && !store.failed; from++)
      if (store.isFixed(next[from])) this.link(store, from, store.min(next[from]));
    return !store.failed;
  }

  private link(store: Store, from: number, to: number): void {
    const { args, activities, next, positions } = this.chain;
    if (to === from || to >= activities.length || to < 0) return;
    const gap = changeover(args, args.setups, from, to);
    const because = (): ReturnType<Store['reason']> => store.reason().equal(next[from], to);
    const [second, position] = [activities[to], positions[to]];
    if (!store.isTrue(second.presence)) store.setTrue(second.presence, because().done());
    if (from === activities.length) {
      if (store.max(position) > 0) store.setMax(position, 0, because().done());
      if (args.initial !== undefined && earliest(store, second.start) < gap)
        store.setMin(second.start.variable, gap - second.start.offset, because().done());
      return;
    }
    for (const [before, after] of [
      [activities[from], second],
      [mirrored(second), mirrored(activities[from])],
    ]) {
      const end = earliest(store, before.end);
      if (store.failed || end + gap <= earliest(store, after.start)) continue;
      const reason = because();
      endsFrom(reason, before, end);
      store.setMin(after.start.variable, end + gap - after.start.offset, reason.done());
    }
    const [least, most] = [store.min(positions[from]), store.max(positions[from])];
    if (!store.failed && least + 1 > store.min(position))
      store.setMin(position, least + 1, because().atLeast(positions[from], least).done());
    if (!store.failed && most + 1 < store.max(position))
      store.setMax(position, most + 1, because().atMost(positions[from], most).done());
  }

  private conclude(store: Store): boolean {
    const { args, activities, next, cost } = this.chain;
    const startOf = (task: number): number => earliest(store, activities[task].start);
    const order = [...activities.keys()].filter((task: number): boolean =>
      store.isTrue(activities[task].presence),
    );
    order.sort((a: number, b: number): number => startOf(a) - startOf(b));
    store.shouldPause(activities.length);
    const tour = [activities.length, ...order, activities.length];
    const links = tour.slice(1).map((to: number, i: number): [number, number] => [tour[i], to]);
    const total = links.reduce(
      (sum: number, [from, to]: number[]): number => sum + changeover(args, args.costs, from, to),
      0,
    );
    const has = (variable: Variable, value: number): boolean =>
      store.isFixed(variable) && store.min(variable) === value;
    if (has(cost, total) && links.every(([from, to]: number[]): boolean => has(next[from], to)))
      return true;
    const reason = store.reason();
    for (const { presence } of activities)
      reason.isTrue(store.isTrue(presence) ? presence : opposite(presence));
    // The order holds as long as each task starts before the next one does now.
    for (const [from, to] of links.slice(1, -1)) {
      startsBy(reason, activities[from], Math.max(startOf(from), startOf(to) - 1));
      startsFrom(reason, activities[to], startOf(to));
    }
    const cause = reason.done();
    return (
      links.every(([from, to]: number[]): boolean => store.setValue(next[from], to, cause)) &&
      store.setValue(cost, total, cause)
    );
  }
}

function isPlaced(store: Store, { start, presence }: Activity): boolean {
  return store.isFalse(presence) || (store.isTrue(presence) && store.isFixed(start.variable));
}
