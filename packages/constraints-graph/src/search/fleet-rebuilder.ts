import type { Fleet } from '@tutti-cp/concert';
import type { Random } from '@tutti-cp/solver';
import { NONE } from '../circuit/arcs.js';
import type { Prices } from './prices.js';
import { Rebuilder } from './rebuilder.js';

const NEIGHBOURS = 30;
const MAX_STRINGS = 4;
const MAX_STRING_LENGTH = 8;
/** How often a place to insert at is overlooked. */
const BLINK = 0.02;

/**
 * Rebuilds vehicle routes, by removing strings of customers that lie near each other (after
 * Christiaens and Vanden Berghe, Transportation Science 54, 2020).
 */
export class FleetRebuilder extends Rebuilder {
  private readonly capacities: readonly number[];
  private readonly demands: readonly number[];
  private readonly width: number;
  private readonly neighbours: Int32Array;
  /** What each vehicle can still take. */
  private readonly room: Float64Array;
  /** The customers to put back, by descending key. */
  private readonly waiting: Int32Array;
  private readonly keys: Float64Array;
  private readonly typicalPrice: number = 0;

  constructor(prices: Prices, { capacities, demands }: Fleet) {
    super(prices);
    this.capacities = capacities;
    this.demands = demands;
    this.width = Math.min(NEIGHBOURS, prices.size - 1);
    this.neighbours = prices.nearest(this.width);
    this.room = new Float64Array(capacities.length);
    this.waiting = new Int32Array(prices.size);
    this.keys = new Float64Array(prices.size);
    for (let depot = 1; depot < capacities.length; depot++) this.putAfter(depot - 1, depot);
    for (let node = 0; node < prices.size; node++) {
      const price = prices.at(node, this.neighbours[node * this.width + (this.width >> 2)]);
      if (price < prices.missing) this.typicalPrice += Math.abs(price) / prices.size;
    }
  }

  protected isAnchor(node: number): boolean {
    return node < this.capacities.length;
  }

  protected heat(): number {
    return this.typicalPrice;
  }

  /** A customer who fits nowhere stays out, at the price of a missing arc. */
  protected rebuild(random: Random): number {
    const { capacities, demands, next, room } = this;
    this.ruin(random);
    for (let vehicle = 0; vehicle < capacities.length; vehicle++) {
      room[vehicle] = capacities[vehicle];
      for (let node = next[vehicle]; node >= capacities.length; node = next[node]) {
        room[vehicle] -= demands[node];
      }
    }
    let unserved = 0;
    const count = this.lineUp(random);
    for (let i = 0; i < count; i++) if (!this.insert(this.waiting[i], random)) unserved++;
    return unserved;
  }

  private ruin(random: Random): void {
    const { next, previous, width } = this;
    const vehicles = this.capacities.length;
    const seed = random.below(next.length);
    let strings = 1 + random.below(MAX_STRINGS);
    for (let i = -1; i < width && strings > 0; i++) {
      let node = i < 0 ? seed : this.neighbours[seed * width + i];
      if (node < vehicles || this.isOut(node)) continue;
      strings--;
      const onwards = random.below(2) === 0 ? next : previous;
      for (let left = 1 + random.below(MAX_STRING_LENGTH); left > 0 && node >= vehicles; left--) {
        const following = onwards[node];
        this.takeOut(node);
        node = following;
      }
    }
  }

  /** Orders the customers who are out: at random, by demand, or by distance from the depot. */
  private lineUp(random: Random): number {
    const { waiting, keys, prices } = this;
    const rule = random.below(5);
    let count = 0;
    for (let node = this.capacities.length; node < prices.size; node++) {
      if (!this.isOut(node)) continue;
      const key = rule < 2 ? random.fraction() : rule < 4 ? this.demands[node] : prices.at(0, node);
      let at = count++;
      for (; at > 0 && keys[waiting[at - 1]] < key; at--) waiting[at] = waiting[at - 1];
      waiting[at] = node;
      keys[node] = key;
    }
    return count;
  }

  private insert(node: number, random: Random): boolean {
    const { next, prices, room } = this;
    let least = Infinity;
    let bestTail = NONE;
    let bestVehicle = NONE;
    for (let vehicle = 0; vehicle < room.length; vehicle++) {
      if (room[vehicle] < this.demands[node]) continue;
      let tail = vehicle;
      do {
        const detour = prices.detour(tail, node, next[tail]);
        if (detour < least && (bestTail === NONE || random.fraction() >= BLINK)) {
          least = detour;
          bestTail = tail;
          bestVehicle = vehicle;
        }
        tail = next[tail];
        this.work += 2;
      } while (tail >= room.length);
    }
    if (bestTail === NONE) return false;
    this.putAfter(bestTail, node);
    room[bestVehicle] -= this.demands[node];
    return true;
  }
}
