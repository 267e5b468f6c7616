import { totalOf } from '@tutti-cp/concert/structure';
import type { Work } from '../../engine/clock.js';
import type { Literal, Variable } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import { mapInSteps } from '../../extraction/long-work.js';
import type { View } from '../../primitives/view.js';
import { HallSets } from './hall-sets.js';
import type { Edges } from './matching.js';

/** Terms get a literal for each value if they have at most this many, or a few for each term. */
const MAX_ENCODED_VALUES = 512;
/** A matching visits every edge at every node of the search, so it has at most this many. */
const MAX_MATCHED_EDGES = 2 ** 18;

/** The number of values of each term. */
export function sizesOf(views: readonly View[]): Work<number[]> {
  return mapInSteps(views, 8, (view: View): number => view.size());
}

/** Whether terms of these sizes have few enough values each for a literal for every one. */
export function areNarrow(sizes: readonly number[]): boolean {
  const limit = Math.max(MAX_ENCODED_VALUES, 2 * sizes.length);
  return sizes.every((size: number): boolean => size <= limit);
}

/** Whether terms of these sizes have few enough values together for a matching. */
export function suitMatching(sizes: readonly number[]): boolean {
  return totalOf(sizes) <= MAX_MATCHED_EDGES;
}

/** Terms on the left, their values on the right, and the equalities between them. */
export class ValueGraph {
  readonly values: number[] = [];
  /** For each value, the equalities of the terms that can take it. */
  readonly takers: Literal[][] = [];
  private readonly store: Store;
  private readonly ones: readonly Variable[];
  private readonly lefts: number[] = [];
  private readonly rights: number[] = [];
  private readonly literals: Literal[] = [];

  /** Only a graph that is `forMatching` can post one. */
  static *of(store: Store, views: readonly View[], forMatching: boolean): Work<ValueGraph> {
    const graph = new ValueGraph(store, views);
    const nodes = new Map<number, number>();
    for (const [left, view] of views.entries())
      yield graph.add(left, view.encodeValues(), nodes, forMatching);
    return graph;
  }

  private constructor(store: Store, views: readonly View[]) {
    this.store = store;
    this.ones = views.map((): Variable => store.constant(1));
  }

  /** Prunes the terms by "each value is taken at most `countOf(value)` times". */
  postAtMost(countOf: (value: number) => Variable): void {
    const { store, ones, values, lefts, rights, literals } = this;
    store.post(new HallSets(store, ones, values.map(countOf), { lefts, rights, literals }));
  }

  /** The same for "at least". */
  postAtLeast(countOf: (value: number) => Variable): void {
    const { store, ones, values, literals } = this;
    const turned: Edges = { lefts: this.rights, rights: this.lefts, literals };
    store.post(new HallSets(store, values.map(countOf), ones, turned));
  }

  /** Adds the edges of one term, and returns the work. */
  private add(left: number, view: View, nodes: Map<number, number>, forMatching: boolean): number {
    const values = view.values();
    for (const value of values) {
      let right = nodes.get(value);
      if (right === undefined) {
        nodes.set(value, (right = this.values.push(value) - 1));
        this.takers.push([]);
      }
      const used = view.equals(value);
      this.takers[right].push(used);
      if (!forMatching) continue;
      this.lefts.push(left);
      this.rights.push(right);
      this.literals.push(used);
    }
    return 4 * values.length;
  }
}
