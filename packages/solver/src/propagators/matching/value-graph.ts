import type { Variable } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import type { View } from '../../extraction/view.js';
import { HallSets } from './hall-sets.js';
import type { Edge } from './matching.js';

/** Terms get a literal for each value if they have at most this many, or a few for each term. */
const MAX_ENCODED_VALUES = 512;

/** Terms on the left, their values on the right, and the equalities between them. */
export class ValueGraph {
  readonly values: number[] = [];
  readonly edges: Edge[] = [];
  private readonly store: Store;
  private readonly ones: readonly Variable[];

  /** Whether the terms have few enough values for a graph. */
  static suits(views: readonly View[]): boolean {
    const limit = Math.max(MAX_ENCODED_VALUES, 2 * views.length);
    return views.every((view: View): boolean => view.size() <= limit);
  }

  constructor(store: Store, views: readonly View[]) {
    this.store = store;
    this.ones = views.map((): Variable => store.constant(1));
    const nodes = new Map<number, number>();
    for (const [left, view] of views.entries()) {
      for (const value of view.encodeValues().values()) {
        if (!nodes.has(value)) nodes.set(value, this.values.push(value) - 1);
        this.edges.push({ left, right: nodes.get(value) as number, used: view.equals(value) });
      }
    }
  }

  /** Prunes the terms by "each value is taken at most `countOf(value)` times". */
  postAtMost(countOf: (value: number) => Variable): void {
    const { store, ones, values, edges } = this;
    store.post(new HallSets(store, ones, values.map(countOf), edges));
  }

  /** The same for "at least". */
  postAtLeast(countOf: (value: number) => Variable): void {
    const { store, ones, values, edges } = this;
    const turned = edges.map(({ left, right, used }: Edge): Edge => ({
      left: right,
      right: left,
      used,
    }));
    store.post(new HallSets(store, values.map(countOf), ones, turned));
  }
}
