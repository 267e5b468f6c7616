import type { IntVar } from '@tutti-cp/concert';
import type { Separable } from '../structure/separable.js';
import { TourIndex } from './tour-index.js';

/** The tour in a solution's successor variables, with what it would cost to reverse any path. */
export class PricedTour extends TourIndex {
  /** For each node, the index of its variable in the model. */
  readonly variables: Int32Array;
  /** False if some arc has no cost in the other direction, or the cost is no sum over arcs. */
  isPriced: boolean = false;
  /** By node: what it costs to turn round the arcs of all nodes up to it in `order`. */
  private readonly turned: Float64Array;
  private turnedInAll: number = 0;

  constructor(next: readonly IntVar[]) {
    super(next.length);
    this.variables = Int32Array.from(next, ({ index }: IntVar): number => index);
    this.turned = new Float64Array(next.length);
  }

  /** Returns false if the values are not one circuit, besides loops. */
  follow(values: Int32Array, costs: Separable | undefined): boolean {
    const { next, previous, variables } = this;
    for (let node = 0; node < next.length; node++) next[node] = values[variables[node]];
    if (!this.rebuild()) return false;
    let total = 0;
    for (let at = 0; costs !== undefined && at < this.length; at++) {
      const node = this.order[at];
      total +=
        costs.term(variables[node], previous[node]) - costs.term(variables[node], next[node]);
      this.turned[node] = total;
    }
    this.turnedInAll = total;
    this.isPriced = costs !== undefined && Number.isFinite(total);
    return true;
  }

  /** What it adds if each node after `first`, up to `last`, leads to its predecessor. */
  reversalCost(first: number, last: number): number {
    const { turnedInAll } = this;
    const between = this.turned[last] - this.turned[first];
    return turnedInAll !== 0 && this.position[last] < this.position[first]
      ? between + turnedInAll
      : between;
  }
}
