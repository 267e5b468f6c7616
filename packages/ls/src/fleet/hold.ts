import type { Layout } from '@tutti-cp/concert/planning';
import type { Gauge } from './gauge.js';

/** The factor by which a step moves the price of overload, and how far that may go from its first value. */
const PACE = 1.002;
const RANGE = 1e4;

/**
 * A load that only falls along a route, or only grows, so that the order of the stops does not matter.
 * It may be overloaded at a price, which then keeps about half of the plans free of that.
 */
export class Hold {
  /** What each point takes, and what each vehicle has left. */
  readonly sizes: Float64Array;
  readonly room: Float64Array;
  readonly capacities: Float64Array;
  /** The overload of all vehicles, and what a unit costs. While that is infinite, there can be none. */
  excess: number = 0;
  price: number = Infinity;
  private firstPrice: number = Infinity;

  private constructor(sizes: Float64Array, room: Float64Array) {
    this.sizes = sizes;
    this.room = room;
    this.capacities = room.slice();
  }

  /** Takes on that much, or with a negative amount gives it up. */
  load(vehicle: number, amount: number): void {
    this.excess += this.overload(vehicle, amount);
    this.room[vehicle] -= amount;
  }

  /** What that would add to the excess. */
  overload(vehicle: number, amount: number): number {
    const room = this.room[vehicle];
    return (amount > room ? amount - room : 0) + (room < 0 ? room : 0);
  }

  /** Allows overload. At first, that of a typical stop costs `fine`. */
  soften(fine: number): void {
    const mean = this.sizes.reduce((a: number, b: number): number => a + b, 1) / this.sizes.length;
    this.price = this.firstPrice = fine / mean;
  }

  adapt(): void {
    const { price, firstPrice } = this;
    if (price === Infinity) return;
    this.price =
      this.excess > 0
        ? Math.min(firstPrice * RANGE, price * PACE)
        : Math.max(firstPrice / RANGE, price / PACE);
  }

  /** Nothing, unless the gauge is one such, with no cost and no limit but its vehicles' capacities. */
  static of(gauge: Gauge, layout: Layout): Hold | undefined {
    const { rules, opens, closes, floors, ceilings, maxSpans, entering } = gauge;
    const { preloads, amounts, travels, waits } = rules;
    const isPlain =
      preloads?.every(
        (each: number, stop: number): boolean => each >= 0 && amounts[stop] === -each,
      ) ??
      (amounts.every((each: number): boolean => each >= 0) &&
        floors.every((_: number, i: number): boolean => closes[i] === 0));
    if (!isPlain || travels !== undefined || waits || gauge.rates.some(Boolean)) return undefined;
    const room = ceilings.map((ceiling: number, vehicle: number): number =>
      Math.min(
        ceiling,
        ...(preloads ? [closes[vehicle]] : [closes[layout.nodes + vehicle], maxSpans[vehicle]]),
      ),
    );
    const most = room.reduce((a: number, b: number): number => Math.max(a, b));
    const isWide = (open: number, point: number): boolean =>
      open <= 0 && closes[point] >= (layout.isStop(point) ? most : 0) && !(floors[point] > 0);
    return opens.every(isWide) && room.every((each: number): boolean => each >= 0)
      ? new Hold(entering.map(Math.abs), room)
      : undefined;
  }
}
