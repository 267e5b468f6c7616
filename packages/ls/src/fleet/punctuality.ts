import type { Range } from '@tutti-cp/concert';
import type { Curve } from '@tutti-cp/concert/planning';
import { NONE } from './demands.js';
import type { Gauge } from './gauge.js';

/** What the times of the stops cost. */
export class Punctuality {
  private readonly clock: Gauge;
  private readonly after: Int32Array;
  private readonly nodes: number;
  private readonly curves: readonly (readonly Curve[] | undefined)[];
  /** As of each route's last `costOf`. */
  private readonly times: Float64Array;

  constructor(
    clock: Gauge,
    curves: ReadonlyMap<number, readonly Curve[]>,
    after: Int32Array,
    nodes: number,
  ) {
    this.clock = clock;
    this.after = after;
    this.nodes = nodes;
    this.curves = Array.from(after, (_: number, point: number): readonly Curve[] | undefined =>
      curves.get(point),
    );
    this.times = new Float64Array(after.length);
    clock.leavesEarly = true;
  }

  /** The times that are worth waiting for: where a line of a curve stops falling. */
  static turnsOf(curves: readonly Curve[], [open, close]: Range): number[] {
    const turns = curves.flat().flatMap((lines: Curve[0]): number[] =>
      lines.flatMap(([slope, intercept]: Curve[0][0]): number[] => {
        const meetings = lines.map(([other, at]: Curve[0][0]): number =>
          other > slope ? Math.round((intercept - at) / (other - slope)) : close,
        );
        return slope < 0 ? [Math.min(...meetings)] : [];
      }),
    );
    return [...new Set(turns)].filter((turn: number): boolean => turn > open && turn <= close);
  }

  costOf(vehicle: number): number {
    const { after, times } = this;
    this.clock.trace(vehicle, times);
    let cost = 0;
    for (let stop = after[vehicle]; stop < this.nodes; stop = after[stop])
      cost += this.at(stop, times[stop]);
    return cost;
  }

  /** About what it adds to put `first` after `before`, and `second` after `between` unless it is `NONE`. */
  surcharge(
    vehicle: number,
    before: number,
    first: number,
    between: number,
    second: number,
  ): number {
    const { clock, after, times } = this;
    const isFirst = before === vehicle;
    let time = isFirst ? Math.max(clock.floors[vehicle], clock.opens[vehicle]) : times[before];
    let [total, from, resume, awaited] = [0, before, after[before], second];
    for (let stop = first; stop < this.nodes;) {
      const isNew = stop === first || stop === second;
      time = Math.max(clock.opens[stop], time + clock.step(vehicle, from, stop));
      if (!isNew && awaited === NONE && time <= times[stop]) break;
      total += this.at(stop, time) - (isNew ? 0 : this.at(stop, times[stop]));
      from = stop;
      if (awaited !== NONE && stop === between) {
        stop = awaited;
        awaited = NONE;
      } else {
        stop = resume;
        resume = after[resume];
      }
    }
    return total;
  }

  private at(stop: number, time: number): number {
    const curves = this.curves[stop];
    let total = 0;
    for (let i = 0; curves !== undefined && i < curves.length; i++) {
      let least = Infinity;
      for (const lines of curves[i]) {
        let most = -Infinity;
        for (const line of lines) most = Math.max(most, line[0] * time + line[1]);
        least = Math.min(least, most);
      }
      total += least;
    }
    return total;
  }
}
