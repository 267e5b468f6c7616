import { type IntVar, type Operand, type Range, isVariable } from '@tutti-cp/concert';
import type { DimensionArgs } from '@tutti-cp/concert/planning';
import type { Sink } from '../remainder/remainder.js';
import { NONE } from './demands.js';
import type { Plan } from './plan.js';

/** The ways between a plan and the values of some of its variables. */
export class Scribe {
  private readonly plan: Plan;
  /** By point, the index of the variable or `NONE`. */
  private readonly successors: Int32Array;
  private readonly carriers: Int32Array;
  private readonly dimensions: readonly (Int32Array | undefined)[];
  private readonly levels: Float64Array;

  constructor(plan: Plan, isWanted: (variable: IntVar) => boolean) {
    const { args, points, vehicles } = (this.plan = plan).layout;
    const indicesOf = (operands: readonly Operand[], first: number): Int32Array => {
      const indices = new Int32Array(points).fill(NONE);
      for (const [i, each] of operands.entries())
        if (isVariable(each) && isWanted(each)) indices[first + i] = each.index;
      return indices;
    };
    this.successors = indicesOf(args.next, 0);
    this.carriers = indicesOf(args.vehicles, vehicles);
    this.dimensions = args.dimensions.map(({ levels }: DimensionArgs): Int32Array | undefined => {
      const indices = indicesOf(levels, 0);
      return indices.some((index: number): boolean => index !== NONE) ? indices : undefined;
    });
    this.levels = new Float64Array(points);
  }

  /** The route must be sound. */
  writeRoute(vehicle: number, sink: Sink): void {
    const { plan, levels, successors, carriers } = this;
    const { after, layout } = plan;
    const end = layout.nodes + vehicle;
    plan.settle(vehicle);
    for (let node = vehicle; node !== end; node = after[node]) {
      if (successors[node] !== NONE) sink.put(successors[node], layout.nodeAt(after[node]));
      if (carriers[node] !== NONE) sink.put(carriers[node], vehicle);
    }
    plan.steps += 2 + plan.sizes[vehicle];
    for (let i = 0; i < this.dimensions.length; i++) {
      const [indices, gauge] = [this.dimensions[i], plan.gauges[i]];
      if (indices === undefined) continue;
      if (!plan.live.includes(gauge)) gauge.refresh(vehicle, vehicle, end);
      if (plan.sizes[vehicle] > 0) gauge.trace(vehicle, levels);
      else levels[vehicle] = levels[end] = 0;
      for (let point = vehicle; ; point = after[point]) {
        if (indices[point] !== NONE) sink.put(indices[point], levels[point]);
        if (point === end) break;
      }
      plan.steps += 8 * (plan.sizes[vehicle] + 1);
    }
  }

  writeUnserved(stop: number, sink: Sink): void {
    if (this.successors[stop] !== NONE) sink.put(this.successors[stop], stop);
    if (this.carriers[stop] !== NONE) sink.put(this.carriers[stop], -1);
    for (const indices of this.dimensions)
      if (indices !== undefined && indices[stop] !== NONE) sink.put(indices[stop], 0);
  }

  /** The stops that the values, of which some may be `NaN`, lead the vehicle along. */
  stopsOf(vehicle: number, values: ArrayLike<number>): number[] {
    const stops = new Set<number>();
    let node = values[this.successors[vehicle]];
    for (; this.plan.layout.isStop(node) && !stops.has(node); node = values[this.successors[node]])
      stops.add(node);
    return [...stops];
  }

  /** The window in which the values have a stop served; if `mayLinger`, from then on where it waits for no other reason. */
  slotOf(
    stop: number,
    before: number,
    values: ArrayLike<number>,
    mayLinger: boolean,
  ): Range | undefined {
    const { demands, clock, vehicleOf } = this.plan;
    const timeAt = (point: number): number =>
      values[this.dimensions[demands.clock]?.[point] ?? NONE];
    const time = timeAt(stop);
    const window = demands.windows[demands.clock][stop].find(
      ([open, close]: Range): boolean => time >= open && time <= close,
    );
    const isLingering =
      mayLinger && time > timeAt(before) + (clock?.step(vehicleOf[before], before, stop) ?? 0);
    return window && isLingering ? [time, window[1]] : window;
  }
}
