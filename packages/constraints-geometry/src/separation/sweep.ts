import type { Bounds, Packing } from '../boxes/packing.js';
import type { Cores } from './cores.js';

/** A region has two numbers an axis: the first and the last coordinate that it covers. */
const enum Side {
  First = 0,
  Last = 1,
  Count = 2,
}

/** A sweep among many regions that has passed this many hyperplanes sorts the regions. */
const PLANES_BEFORE_SORTING = 16;
const MIN_REGIONS_TO_SORT = 512;

/**
 * Finds the first place for one box that is clear of what the others cover wherever they go: the
 * sweep of Beldiceanu and Carlsson (CP 2001), in any number of dimensions as in geost (CP 2007).
 *
 * Call `begin`, `avoid`, then `find`. An axis can be mirrored, so that the sweep
 * itself only ever goes upwards; `low`, `high` and the regions are in mirrored coordinates.
 */
export class Sweep {
  /** The origins to try. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** For each region, the item that forbids it and whether the last `find` ran into it. */
  readonly owners: Int32Array;
  readonly wasMet: Uint8Array;
  regionCount: number = 0;
  /** The steps taken since this was last set to 0. */
  work: number = 0;

  private item: number = 0;
  private readonly packing: Packing;
  private readonly axisCount: number;
  private readonly mirrored: Uint8Array;
  private readonly sizes: Float64Array;
  private readonly regions: Float64Array;
  /** The regions that meet the hyperplane being swept, by where they begin on the minor axis. */
  private readonly active: Int32Array;
  private activeCount: number = 0;
  /** How many of them the sweep has left behind on its current line. */
  private passed: number = 0;
  /** The hyperplanes that this `find` has come to. */
  private planes: number = 0;
  /** In a long sweep, the regions that begin further along the major axis, the next one last. */
  private ahead: number[] | undefined = undefined;
  private readonly point: Float64Array;
  /** For each axis, the nearest coordinate beyond one of the regions met since it last moved. */
  private readonly jump: Float64Array;

  constructor(packing: Packing) {
    const axisCount = packing.limits.length;
    const itemCount = packing.items.length;
    this.packing = packing;
    this.axisCount = axisCount;
    this.low = new Float64Array(axisCount);
    this.high = new Float64Array(axisCount);
    this.sizes = new Float64Array(axisCount);
    this.point = new Float64Array(axisCount);
    this.jump = new Float64Array(axisCount);
    this.mirrored = new Uint8Array(axisCount);
    this.owners = new Int32Array(itemCount);
    this.wasMet = new Uint8Array(itemCount);
    this.active = new Int32Array(itemCount);
    this.regions = new Float64Array(itemCount * axisCount * Side.Count);
  }

  /** Starts on an item at its least size. Every axis but `upwards` is mirrored, unless `allUpwards`. */
  begin(bounds: Bounds, item: number, upwards: number, allUpwards: boolean = false): void {
    const { spans } = this.packing.items[item];
    this.item = item;
    for (let axis = 0; axis < this.axisCount; axis++) {
      const { start, size } = spans[axis];
      const limits = this.packing.limits[axis];
      const length = (this.sizes[axis] = bounds.min(size));
      const least = Math.max(bounds.min(start), limits.start);
      const greatest = Math.min(bounds.max(start), limits.end - length);
      const isMirrored = !allUpwards && axis !== upwards;
      this.mirrored[axis] = isMirrored ? 1 : 0;
      this.low[axis] = isMirrored ? -greatest : least;
      this.high[axis] = isMirrored ? -least : greatest;
    }
  }

  /** Rules out the origins at which the item would surely overlap another. */
  avoid(cores: Cores): void {
    const { regions, axisCount } = this;
    let count = 0;
    for (let core = 0; core < cores.count; core++) {
      // Boxes are stacked along the last axis, so that is where most turn out not to matter.
      let axis = axisCount - 1;
      for (; axis >= 0; axis--) {
        const from = cores.start(core, axis) - this.sizes[axis] + 1;
        const to = cores.end(core, axis) - 1;
        const isMirrored = this.mirrored[axis] === 1;
        const first = Math.max(isMirrored ? -to : from, this.low[axis]);
        const last = Math.min(isMirrored ? -from : to, this.high[axis]);
        if (first > last) break;
        const at = (count * axisCount + axis) * Side.Count;
        regions[at + Side.First] = first;
        regions[at + Side.Last] = last;
      }
      if (axis >= 0 || cores.owners[core] === this.item) continue;
      this.wasMet[count] = 0;
      this.owners[count++] = cores.owners[core];
    }
    this.regionCount = count;
    this.work += cores.count;
  }

  /** Looks for the first free origin, ordered by `major` and then by the axes below it, cyclically. */
  find(major: number): boolean {
    const { point, jump, low, high, axisCount } = this;
    for (let axis = 0; axis < axisCount; axis++) {
      if (low[axis] > high[axis]) return false;
      point[axis] = low[axis];
      jump[axis] = high[axis] + 1;
    }
    const minor = major + 1 === axisCount ? 0 : major + 1;
    this.planes = 0;
    this.ahead = undefined;
    this.activate(major, minor);
    for (;;) {
      const region = this.regionAtPoint(minor);
      if (region < 0) return true;
      this.wasMet[region] = 1;
      for (let axis = 0; axis < axisCount; axis++) {
        jump[axis] = Math.min(jump[axis], this.side(region, axis, Side.Last) + 1);
      }
      let axis = major;
      do {
        axis = axis + 1 === axisCount ? 0 : axis + 1;
        point[axis] = jump[axis];
        jump[axis] = high[axis] + 1;
        if (point[axis] <= high[axis]) break;
        if (axis === major) return false;
        point[axis] = low[axis];
      } while (axis !== major);
      if (axis === major) this.activate(major, minor);
      else if (axis !== minor) this.passed = 0;
    }
  }

  /** A coordinate of the origin that was found. */
  found(axis: number): number {
    return this.mirrored[axis] === 1 ? 0 - this.point[axis] : this.point[axis];
  }

  /** The least origin that a region forbids, as far as it matters to this sweep. */
  regionMin(region: number, axis: number): number {
    return this.mirrored[axis] === 1
      ? 0 - this.side(region, axis, Side.Last)
      : this.side(region, axis, Side.First);
  }

  regionMax(region: number, axis: number): number {
    return this.mirrored[axis] === 1
      ? 0 - this.side(region, axis, Side.First)
      : this.side(region, axis, Side.Last);
  }

  private side(region: number, axis: number, side: Side): number {
    return this.regions[(region * this.axisCount + axis) * Side.Count + side];
  }

  private covers(region: number, axis: number): boolean {
    const at = this.point[axis];
    return this.side(region, axis, Side.First) <= at && at <= this.side(region, axis, Side.Last);
  }

  private activate(major: number, minor: number): void {
    const { active } = this;
    const count = this.ahead === undefined ? this.collect(major) : this.advance(major, this.ahead);
    // Shell sort, as the built-in one would allocate.
    for (let gap = (count >> 2) | 1; gap > 0; gap = gap === 1 ? 0 : (gap >> 2) | 1) {
      for (let i = gap; i < count; i++) {
        const region = active[i];
        const first = this.side(region, minor, Side.First);
        let j = i;
        for (; j >= gap && this.side(active[j - gap], minor, Side.First) > first; j -= gap) {
          active[j] = active[j - gap];
        }
        active[j] = region;
      }
    }
    this.activeCount = count;
    this.passed = 0;
    this.work += 4 * count;
  }

  /** Puts the regions that meet the hyperplane into `active`, and returns their number. */
  private collect(major: number): number {
    const { active, regionCount } = this;
    let count = 0;
    for (let region = 0; region < regionCount; region++) {
      if (this.covers(region, major)) active[count++] = region;
    }
    this.work += regionCount;
    if (++this.planes === PLANES_BEFORE_SORTING && regionCount >= MIN_REGIONS_TO_SORT) {
      this.ahead = this.regionsAhead(major);
    }
    return count;
  }

  /** The same from those of the last hyperplane, without a look at all the others. */
  private advance(major: number, ahead: number[]): number {
    const { active } = this;
    let count = 0;
    for (let i = 0; i < this.activeCount; i++) {
      if (this.covers(active[i], major)) active[count++] = active[i];
    }
    while (ahead.length > 0) {
      const region = ahead[ahead.length - 1];
      if (this.side(region, major, Side.First) > this.point[major]) break;
      if (this.covers(region, major)) active[count++] = region;
      ahead.pop();
    }
    return count;
  }

  private regionsAhead(major: number): number[] {
    const first = (region: number): number => this.side(region, major, Side.First);
    const ahead: number[] = [];
    for (let region = 0; region < this.regionCount; region++) {
      if (first(region) > this.point[major]) ahead.push(region);
    }
    this.work += PLANES_BEFORE_SORTING * ahead.length;
    return ahead.sort((a: number, b: number): number => first(b) - first(a));
  }

  private regionAtPoint(minor: number): number {
    while (this.passed < this.activeCount) {
      const region = this.active[this.passed++];
      if (this.side(region, minor, Side.First) > this.point[minor]) break;
      let axis = 0;
      while (axis < this.axisCount && this.covers(region, axis)) axis++;
      this.work++;
      if (axis === this.axisCount) return region;
    }
    return -1;
  }
}
