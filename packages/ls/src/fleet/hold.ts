import type { Layout } from '@tutti-cp/concert/planning';
import type { Gauge } from './gauge.js';

/** A load that only falls along a route, or only grows, so that the order of the stops does not matter. */
export class Hold {
  /** What each point takes, and what each vehicle has left. */
  readonly sizes: Float64Array;
  readonly room: Float64Array;
  readonly capacities: Float64Array;

  private constructor(sizes: Float64Array, room: Float64Array) {
    this.sizes = sizes;
    this.room = room;
    this.capacities = room.slice();
  }

  /** Nothing, unless the gauge is one such, with no cost and no limit but its vehicles' capacities. */
  static of(gauge: Gauge, layout: Layout): Hold | undefined {
    const { rules, opens, closes, floors, ceilings, maxSpans, entering } = gauge;
    const { preloads, amounts, travels, waits } = rules;
    const isPlain =
      preloads?.every((each: number, stop: number): boolean => each >= 0 && amounts[stop] === -each) ??
      (amounts.every((each: number): boolean => each >= 0) && floors.every((_: number, i: number): boolean => closes[i] === 0));
    if (!isPlain || travels !== undefined || waits || gauge.rates.some(Boolean)) return undefined;
    const room = ceilings.map((ceiling: number, vehicle: number): number =>
      Math.min(ceiling, ...(preloads ? [closes[vehicle]] : [closes[layout.nodes + vehicle], maxSpans[vehicle]])),
    );
    const most = room.reduce((a: number, b: number): number => Math.max(a, b));
    const isWide = (open: number, point: number): boolean =>
      open <= 0 && closes[point] >= (layout.isStop(point) ? most : 0) && !(floors[point] > 0);
    return opens.every(isWide) ? new Hold(entering.map(Math.abs), room) : undefined;
  }
}
