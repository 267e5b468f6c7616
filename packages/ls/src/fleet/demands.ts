import {
  type Constraint,
  Domain,
  type IntExpr,
  type IntVar,
  type Range,
  kinds,
} from '@tutti-cp/concert';
import type { DimensionArgs, FleetReading, Layout } from '@tutti-cp/concert/planning';
import { commonRanges, rowOf } from '@tutti-cp/concert/structure';
import type { Work } from '@tutti-cp/solver';

export const NONE = -1;
const ANYWHERE: readonly Range[] = [[-Infinity, Infinity]];

/**
 * What a model asks of a fleet's routes. A constraint on one stop or vehicle narrows what the fleet allows,
 * and so costs the search nothing. All others are left in `others`.
 */
export class Demands {
  readonly layout: Layout;
  readonly clock: number;
  /** By dimension: the values that each point may have, and the most that a level may grow on each vehicle. */
  readonly windows: (readonly Range[])[][];
  readonly spans: readonly Float64Array[];
  /** By node. */
  readonly isRequired: Uint8Array;
  readonly carriers: (Domain | undefined)[];
  /** The other stop of a pair, or `NONE`; and 1 for the second of the two. */
  readonly mates: Int32Array;
  readonly isSecond: Uint8Array;
  /** For each vehicle, the points that it must begin with. They may include its end. */
  readonly pins: number[][] = [];
  readonly others: Constraint[] = [];
  private readonly reading: FleetReading;
  private readonly successors: Map<number, [node: number, source: Constraint]> = new Map();
  /** Constraints that a vehicle satisfies only if it is used. */
  private readonly usages: [vehicle: number, source: Constraint][] = [];

  private constructor(reading: FleetReading) {
    const { layout, clock } = (this.reading = reading);
    const { nodes, vehicles, places, args } = (this.layout = layout);
    this.clock = clock;
    this.windows = args.dimensions.map(({ windows }: DimensionArgs): (readonly Range[])[] =>
      Array.from(
        places,
        (_: number, point: number): readonly Range[] => windows[point] ?? ANYWHERE,
      ),
    );
    this.spans = args.dimensions.map((): Float64Array => new Float64Array(vehicles).fill(Infinity));
    this.isRequired = new Uint8Array(nodes);
    this.carriers = new Array(nodes).fill(undefined);
    this.mates = new Int32Array(nodes).fill(NONE);
    this.isSecond = new Uint8Array(nodes);
  }

  /** `constraints` are those besides the fleet's own. */
  static *of(reading: FleetReading, constraints: readonly Constraint[]): Work<Demands> {
    const demands = new Demands(reading);
    for (const [of, { levels }] of reading.layout.args.dimensions.entries())
      for (const [point, level] of levels.entries())
        if (level === 0) demands.narrow(of, point, [[0, 0]]);
    for (const variable of reading.roles.keys()) {
      demands.readDomain(variable as IntVar);
      yield 4;
    }
    for (const constraint of constraints) {
      if (!demands.readLimit(constraint) && !demands.readSpan(constraint))
        demands.others.push(constraint);
      yield 16;
    }
    demands.readPairs();
    demands.readPins();
    return demands;
  }

  allows(stop: number, vehicle: number): boolean {
    return this.carriers[stop]?.has(vehicle) !== false;
  }

  private readDomain(variable: IntVar): void {
    const { nodes, vehicles } = this.layout;
    const { domain } = variable;
    const { of, point = 0 } = this.reading.roles.get(variable) ?? {};
    const covers = (min: number, max: number): boolean =>
      Domain.union(commonRanges(domain.ranges, [[min, max]])).size === max - min + 1;
    if (typeof of === 'number' && domain.has(0)) return this.narrow(of, point, domain.ranges);
    if (of === 'vehicle' && covers(-1, vehicles - 1)) return;
    const isFree =
      point < vehicles
        ? covers(vehicles, nodes - 1) && domain.has((point + 1) % vehicles)
        : covers(0, nodes - 1);
    if (of === 'next' && isFree) return;
    const constraint = variable.in(domain);
    if (!this.readLimit(constraint)) this.others.push(constraint);
  }

  private readLimit(constraint: Constraint): boolean {
    const { layout, carriers } = this;
    const limit = this.reading.limitIn(constraint);
    if (limit === undefined) return false;
    const { of, point, ranges, isGuarded } = limit;
    if (of === 'next') {
      const [[min, max] = [0, 1]] = ranges;
      const isFixed =
        !isGuarded && ranges.length === 1 && min === max && !this.successors.has(point);
      if (isFixed) this.successors.set(point, [min, constraint]);
      return isFixed;
    }
    const absent = of === 'vehicle' ? -1 : 0;
    const isNeeded = !isGuarded && commonRanges(ranges, [[absent, absent]]).length === 0;
    if (isNeeded && layout.isStop(point)) this.isRequired[point] = 1;
    else if (isNeeded) this.usages.push([point % layout.nodes, constraint]);
    if (of !== 'vehicle') {
      this.narrow(of, point, ranges);
    } else {
      const left = Domain.union(
        commonRanges(ranges, carriers[point]?.ranges ?? [[0, layout.vehicles - 1]]),
      );
      if (left.size < layout.vehicles) carriers[point] = left;
    }
    return true;
  }

  /** `end - start <= most`. */
  private readSpan(constraint: Constraint): boolean {
    const row = kinds.compare.matches(constraint) ? rowOf(constraint) : undefined;
    if (row?.relation !== 'le' || row.form.terms.size !== 2 || row.form.constant > 0) return false;
    const { terms, constant } = row.form;
    const [end, start] = [1, -1].map((sign: number): ReturnType<FleetReading['roles']['get']> =>
      this.reading.roles.get(
        [...terms.keys()].find((term: IntExpr): boolean => terms.get(term) === sign) as IntExpr,
      ),
    );
    if (typeof end?.of !== 'number' || end.of !== start?.of) return false;
    if (end.point !== start.point + this.layout.nodes) return false;
    this.spans[end.of][start.point] = Math.min(this.spans[end.of][start.point], 0 - constant);
    return true;
  }

  private narrow(dimension: number, point: number, ranges: readonly Range[]): void {
    const windows = this.windows[dimension];
    windows[point] = windows[point] === ANYWHERE ? ranges : commonRanges(windows[point], ranges);
  }

  private readPairs(): void {
    const { layout, mates, isRequired } = this;
    for (const pair of layout.args.pairs) {
      const [first, second] = pair.map((stop: number): number => layout.vehicles + stop);
      [mates[first], mates[second], this.isSecond[second]] = [second, first, 1];
      isRequired[first] = isRequired[second] |= isRequired[first];
    }
  }

  private readPins(): void {
    const { layout, successors, others, mates, isRequired } = this;
    const pinned = new Set<number>();
    for (let vehicle = 0; vehicle < layout.vehicles; vehicle++) {
      const pins: number[] = [];
      for (let tail = vehicle; tail < layout.nodes && successors.has(tail);) {
        const [node] = successors.get(tail) as [number, Constraint];
        const fits = layout.isStop(node)
          ? !pinned.has(node)
          : node === (vehicle + 1) % layout.vehicles;
        if (!fits) break;
        successors.delete(tail);
        pinned.add(node);
        pins.push((tail = layout.pointAt(node)));
      }
      for (const mate of pins.map((point: number): number => mates[point] ?? NONE)) {
        if (mate === NONE) continue;
        isRequired[mate] = 1;
        this.carriers[mate] = Domain.of(this.allows(mate, vehicle) ? [vehicle] : []);
      }
      this.pins.push(pins);
    }
    for (const [, source] of successors.values()) others.push(source);
    for (const [vehicle, source] of this.usages)
      if (!layout.isStop(this.pins[vehicle][0])) others.push(source);
  }
}
