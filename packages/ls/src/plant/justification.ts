import { sortByKeys } from '@tutti-cp/concert/structure';
import { Profile } from '../network/profile.js';
import type { Schedule } from './schedule.js';
import { Due, NONE, type Works } from './works.js';

/**
 * Pushes all operations to the right, last first, and then has them placed from the left in their new order.
 * That never lengthens a project, and closes its gaps (Valls, Ballestín and Quintanilla, European Journal of
 * Operational Research 165, 2005).
 */
export class Justification {
  private readonly schedule: Schedule;
  private readonly pools: readonly Profile[];
  private readonly order: Int32Array;
  /** By operation: first minus its end, and then its start after the push. */
  private readonly keys: Float64Array;

  constructor(schedule: Schedule) {
    const { count, plant } = (this.schedule = schedule).works;
    this.pools = plant.pools.map((): Profile => new Profile(count));
    this.order = new Int32Array(count);
    this.keys = new Float64Array(count);
  }

  /** Whether the cost is one latest time, of a project that has nothing but pools and plain precedences. */
  static suits({ plant, spans, dues, modes }: Works): boolean {
    const isPlain = (mode: Works['modes'][0]): boolean =>
      mode !== undefined && mode.calendars.length === 0;
    const isForwards = ({ operation, isEnd, offset }: Works['plant']['precedences'][0]): boolean =>
      operation.modes.every(({ work }: { work: number }): boolean => offset >= (isEnd ? 0 : work));
    const isOpen = plant.pools.every(
      ({ fixed }: { fixed: unknown[] }): boolean => fixed.length === 0,
    );
    return (
      spans.length + dues.length / Due.Size === 1 &&
      plant.pools.length > 0 &&
      plant.machines.length + plant.stocks.length === 0 &&
      isOpen &&
      modes.every(isPlain) &&
      plant.precedences.every(isForwards)
    );
  }

  /** The schedule must be up to date, and needs an `update` afterwards. */
  apply(): void {
    const { schedule, pools, order, keys } = this;
    const { works, list, modes, floor } = schedule;
    const { starts, others, lags } = works.outgoing;
    const { length } = list;
    for (let at = 0; at < length; at++)
      keys[(order[length - 1 - at] = list[at])] = -floor.times[2 * list[at] + 1];
    sortByKeys(order, length, keys);
    for (const pool of pools) pool.clear();
    for (const operation of order) {
      const { work = 0, pools: uses = [] } = works.modes[modes[operation]] ?? {};
      // Time runs backwards from 0, so this is minus its end.
      let time = 0;
      for (let arc = starts[operation]; arc < starts[operation + 1]; arc++)
        time = Math.max(
          time,
          lags[arc] - keys[others[arc] >> 1] - ((others[arc] & 1) === 0 ? work : 0),
        );
      for (let tried = NaN; tried !== time && work > 0;) {
        tried = time;
        for (const { resource, amount } of uses)
          time = pools[resource].earliest(
            time,
            work,
            works.plant.pools[resource].capacity - amount,
          );
      }
      if (work > 0)
        for (const { resource, amount } of uses)
          pools[resource].add(NONE, time, time + work, amount);
      keys[operation] = -time - work;
    }
    sortByKeys(order.reverse(), length, keys);
    for (let at = 0; at < length; at++) schedule.put(at, order[at]);
    for (const pool of pools) {
      floor.steps += pool.steps + 4 * length;
      pool.steps = 0;
    }
  }
}
