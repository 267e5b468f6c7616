import type { Random } from '@tutti-cp/solver';
import { type Demands, NONE } from './demands.js';
import type { Gauge } from './gauge.js';
import type { Tariff } from './tariff.js';

/** The vehicles that are unused, by type. Two of a type would take any route alike, so only one need be tried. */
export class Garage {
  readonly types: Int32Array;
  readonly typeCount: number;
  private readonly parked: number[][] = [];
  private readonly positions: Int32Array;

  constructor({ layout, carriers, pins }: Demands, tariff: Tariff, gauges: readonly Gauge[]) {
    const { vehicles, nodes, places, travels } = layout;
    // Vehicles that the same stops allow get the same sum of those stops' marks.
    const marks = new Int32Array(vehicles + 1);
    for (const [stop, domain] of carriers.entries()) {
      for (const [min, max] of domain?.ranges ?? []) {
        const mark = Math.imul(stop ^ (Math.imul(stop, 0x9e3779b1) >>> 15), 0x85ebca6b);
        marks[min] += mark;
        marks[max + 1] -= mark;
      }
    }
    const known = new Map<string, number>();
    this.types = marks.slice(1).map((_: number, vehicle: number): number => {
      marks[vehicle + 1] += marks[vehicle];
      const key = [
        [marks[vehicle], pins[vehicle], places[vehicle], places[nodes + vehicle]],
        [
          tariff.rates[vehicle],
          tariff.cost.fees[vehicle],
          travels.indexOf(tariff.travels[vehicle]),
        ],
        ...gauges.map(({ opens, closes, rules, maxSpans, rates }: Gauge): unknown[] => [
          [opens[vehicle], closes[vehicle], opens[nodes + vehicle], closes[nodes + vehicle]],
          [rules.limits[vehicle], rules.travels?.[vehicle], maxSpans[vehicle], rates[vehicle]],
        ]),
      ].join(';');
      if (!known.has(key)) known.set(key, this.parked.push([]) - 1);
      return known.get(key) as number;
    });
    this.typeCount = known.size;
    this.positions = new Int32Array(vehicles);
    for (let vehicle = vehicles - 1; vehicle >= 0; vehicle--) this.park(vehicle);
  }

  /** One of the type, or `NONE`: with `random` any, and else the last that came. */
  pick(type: number, random: Random | undefined): number {
    const parked = this.parked[type];
    if (parked.length === 0) return NONE;
    return parked[random === undefined ? parked.length - 1 : random.below(parked.length)];
  }

  park(vehicle: number): void {
    this.positions[vehicle] = this.parked[this.types[vehicle]].push(vehicle) - 1;
  }

  release(vehicle: number): void {
    const parked = this.parked[this.types[vehicle]];
    const last = parked.pop() as number;
    if (last !== vehicle) parked[(this.positions[last] = this.positions[vehicle])] = last;
  }
}
