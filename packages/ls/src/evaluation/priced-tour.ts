import type { IntVar } from '@tutti-cp/concert';
import type { Nearest } from './nearest.js';
import type { Separable } from './separable.js';
import { TourIndex } from './tour-index.js';

/** The tour in a solution's successor variables, with what it would cost to reverse any path. */
export class PricedTour extends TourIndex {
  /** For each node, the index of its variable in the model. */
  readonly variables: Int32Array;
  /** False if some arc has no cost in the other direction, or the cost is no table of arcs. */
  isPriced: boolean = false;
  /** By node: what it costs to turn round the arcs of all nodes up to it in `order`. */
  private readonly turned: Float64Array;
  private turnedInAll: number = 0;
  /** The arcs' costs, where each node's row of them starts, and the cost of its present arc. */
  private table: Float64Array = new Float64Array(0);
  private readonly rows: Int32Array;
  private readonly leaving: Float64Array;

  constructor(next: readonly IntVar[]) {
    super(next.length);
    this.variables = Int32Array.from(next, ({ index }: IntVar): number => index);
    this.turned = new Float64Array(next.length);
    this.rows = new Int32Array(next.length);
    this.leaving = new Float64Array(next.length);
  }

  /** Returns false if the values are not one circuit, besides loops. */
  follow(values: Int32Array, costs: Separable | undefined): boolean {
    const { next, variables } = this;
    for (let node = 0; node < next.length; node++) next[node] = values[variables[node]];
    if (!this.rebuild()) return false;
    this.isPriced = costs !== undefined && this.price(costs);
    return true;
  }

  /**
   * The first entry of the lists, from `slot` on, that a 2-opt move joining its two nodes may be within
   * the limit for; or else their end. An arc outside a domain reads as anything, but is no move anyway.
   */
  firstTwoOptWithin({ nodes, width }: Nearest, slot: number, limit: number): number {
    const { table, rows, leaving, turned, next, previous, position, turnedInAll } = this;
    for (let node = Math.floor(slot / width), at = slot; at < nodes.length; node++) {
      const after = next[node];
      const before = previous[node];
      const row = rows[node];
      const afterRow = rows[after];
      const beforeRow = rows[before];
      // The path to reverse starts after the node, or at it. This much is known without its other end.
      const afterRoom = limit + leaving[node] + leaving[after] + turned[after];
      const beforeRoom = limit + leaving[before] + leaving[node] + turned[node];
      for (const end = (node + 1) * width; at < end; at++) {
        const near = nodes[at];
        const last = previous[near];
        const joining = table[row + near];
        let afterCost = joining + table[afterRow + next[near]] + turned[near];
        let beforeCost = joining + table[beforeRow + last] + turned[last];
        if (turnedInAll !== 0) {
          if (position[near] < position[after]) afterCost += turnedInAll;
          if (position[last] < position[node]) beforeCost += turnedInAll;
        }
        if (afterCost <= afterRoom || beforeCost <= beforeRoom) return at;
      }
    }
    return nodes.length;
  }

  /** What it adds if each node after `first`, up to `last`, leads to its predecessor. */
  reversalCost(first: number, last: number): number {
    const { turnedInAll } = this;
    const between = this.turned[last] - this.turned[first];
    return turnedInAll !== 0 && this.position[last] < this.position[first]
      ? between + turnedInAll
      : between;
  }

  private price(costs: Separable): boolean {
    this.table = costs.table;
    this.turnedInAll = 0;
    for (let at = 0; at < this.length; at++) {
      const node = this.order[at];
      const variable = this.variables[node];
      const row = costs.rowOf(variable);
      if (row === undefined) return false;
      this.rows[node] = row;
      this.leaving[node] = costs.term(variable, this.next[node]);
      this.turnedInAll += costs.term(variable, this.previous[node]) - this.leaving[node];
      this.turned[node] = this.turnedInAll;
    }
    return Number.isFinite(this.turnedInAll);
  }
}
