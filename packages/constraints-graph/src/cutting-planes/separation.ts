import type { Fleet } from '@tutti-cp/concert';
import type { Work } from '@tutti-cp/solver';
import { NONE } from '../circuit/arcs.js';
import { type Inequality, lineOf } from './line.js';
import type { Links } from './links.js';

type Network = Pick<Links, 'siteCount' | 'hub' | 'from' | 'to' | 'loops'>;

const MIN_VIOLATION = 0.02;
const USED = 1e-6;

/**
 * Finds sets of sites that a fractional tour enters too seldom. A set must be entered if it and the
 * rest both have a visited site (Fischetti, Salazar González and Toth, INFORMS J. Computing 10, 1998),
 * and by as many vehicles as its demand needs (Laporte, Nobert and Desrochers, Operations Research
 * 33, 1985). Sets are grown greedily from each site.
 */
export class Separation {
  private readonly links: Network;
  private readonly demands: Float64Array;
  private readonly capacity: number;
  private readonly isOneTour: boolean;
  /** How much each site is visited. */
  private readonly visits: Float64Array;
  /** The used links as lists by site: entry `2 * column` is at its start, and the next at its end. */
  private readonly firstEntry: Int32Array;
  private readonly nextEntry: Int32Array;
  /** How much each site is linked to the growing set. */
  private readonly pull: Float64Array;
  private readonly frontier: Int32Array;
  /** The sites of the set in the order that they joined. */
  private readonly members: Int32Array;
  private readonly isMember: Uint8Array;
  private readonly isCovered: Uint8Array;

  constructor(links: Network, fleet: Fleet | undefined) {
    const { siteCount } = links;
    this.links = links;
    this.demands = new Float64Array(siteCount);
    this.demands.set(fleet?.demands.slice(-siteCount) ?? []);
    this.capacity = Math.max(1, ...(fleet?.capacities ?? []));
    this.isOneTour = fleet === undefined;
    this.visits = new Float64Array(siteCount);
    this.firstEntry = new Int32Array(siteCount);
    this.nextEntry = new Int32Array(2 * links.from.length);
    this.pull = new Float64Array(siteCount);
    this.frontier = new Int32Array(siteCount);
    this.members = new Int32Array(siteCount);
    this.isMember = new Uint8Array(siteCount);
    this.isCovered = new Uint8Array(siteCount);
  }

  /** Cuts that the values break. */
  *find(values: Float64Array): Work<Inequality[]> {
    const { visits, isCovered } = this;
    const hub = this.load(values);
    const cuts: Inequality[] = [];
    isCovered.fill(0);
    for (let seed = 0; seed < visits.length; seed++) {
      if (seed === hub || isCovered[seed] === 1 || visits[seed] < MIN_VIOLATION) continue;
      const size = this.grow(values, seed, hub);
      if (size === 0) continue;
      cuts.push(this.cutOf(size, hub));
      yield values.length >> 4;
    }
    return cuts;
  }

  /** Returns the site to keep outside all sets: the hub, or else the most visited one. */
  private load(values: Float64Array): number {
    const { visits, firstEntry, nextEntry } = this;
    const { from, to, hub } = this.links;
    visits.fill(1);
    firstEntry.fill(NONE);
    for (let column = 0; column < from.length; column++) {
      if (values[column] < USED) continue;
      if (from[column] === to[column]) {
        visits[from[column]] -= values[column];
        continue;
      }
      nextEntry[2 * column] = firstEntry[from[column]];
      nextEntry[2 * column + 1] = firstEntry[to[column]];
      firstEntry[from[column]] = 2 * column;
      firstEntry[to[column]] = 2 * column + 1;
    }
    return hub === NONE ? visits.indexOf(Math.max(...visits)) : hub;
  }

  /** Adds whichever site keeps the border shortest. Returns the size with the worst violation, or 0. */
  private grow(values: Float64Array, seed: number, hub: number): number {
    const { visits, pull, frontier, members, isMember } = this;
    const { from, to } = this.links;
    pull.fill(0);
    isMember.fill(0);
    frontier[0] = seed;
    let entrances = 0;
    let demand = 0;
    let mostVisited = 0;
    let worst = MIN_VIOLATION;
    let worstSize = 0;
    for (let size = 1, count = 1; count > 0; size++) {
      let best = 0;
      for (let i = 1; i < count; i++) {
        const lead = pull[frontier[i]] - pull[frontier[best]];
        if (lead > visits[frontier[i]] - visits[frontier[best]]) best = i;
      }
      const site = (members[size - 1] = frontier[best]);
      frontier[best] = frontier[--count];
      isMember[site] = 1;
      entrances += visits[site] - pull[site];
      demand += this.demands[site];
      mostVisited = Math.max(mostVisited, visits[site]);
      const violation = this.vehiclesFor(demand) + mostVisited + visits[hub] - 2 - entrances;
      if (violation > worst + USED) {
        worst = violation;
        worstSize = size;
      }
      for (let entry = this.firstEntry[site]; entry !== NONE; entry = this.nextEntry[entry]) {
        const other = from[entry >> 1] + to[entry >> 1] - site;
        if (other === hub || isMember[other] === 1) continue;
        if (pull[other] === 0) frontier[count++] = other;
        pull[other] += values[entry >> 1];
      }
    }
    return worstSize;
  }

  private vehiclesFor(demand: number): number {
    return Math.max(1, Math.ceil(demand / this.capacity));
  }

  /** With the degrees known, a floor on the entrances is a ceiling on the links inside, or on those outside. */
  private cutOf(size: number, hub: number): Inequality {
    const { visits, members, isMember } = this;
    const { from, to, loops } = this.links;
    let demand = 0;
    let witness = members[0];
    isMember.fill(0);
    for (const site of members.subarray(0, size)) {
      isMember[site] = this.isCovered[site] = 1;
      demand += this.demands[site];
      if (visits[site] > visits[witness]) witness = site;
    }
    const coefficientOf = (column: number): number => {
      if (column === loops[hub]) return -1;
      const isInside = isMember[from[column]] & isMember[to[column]];
      return column === loops[witness] ? 0 : isInside;
    };
    const limit = size - this.vehiclesFor(demand);
    const excess = 2 * size - visits.length;
    if (!this.isOneTour || excess <= 0) return [lineOf(from.length, coefficientOf), limit];
    const sparser = (column: number): number =>
      coefficientOf(column) + 1 - isMember[from[column]] - isMember[to[column]];
    return [lineOf(from.length, sparser), limit - excess];
  }
}
