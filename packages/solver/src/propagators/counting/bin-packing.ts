import {
  type ArgsOf,
  type Constraint,
  type Operand,
  and,
  kinds,
  scalarProduct,
  sum,
} from '@tutti-cp/concert';
import type { Literal, Variable } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import type { Extraction } from '../../extraction/extraction.js';
import { type FilterLevel, extractConstraint, reachesLevel } from '../../extraction/extractor.js';
import type { View } from '../../extraction/view.js';
import type { Extension } from '../../registry/plugin.js';
import { ValueGraph } from '../matching/value-graph.js';
import { SubsetSum } from './subset-sum.js';

type BinPacking = ArgsOf<typeof kinds.binPacking>;

/** Items count as large if the roomiest bin holds at most one, at most two, up to this many. */
const MAX_LARGE_PER_BIN = 3;
/** The greatest load for which the possible sums are listed. */
const MAX_LISTED_LOAD = 2 ** 14;

/** A weighted sum of equalities for each bin, and the implied total of the loads. */
function decompose({ bins, sizes, loads }: BinPacking): Constraint {
  const isPlaced = (term: Operand): Constraint =>
    kinds.member.create({ term, ranges: loads.length === 0 ? [] : [[0, loads.length - 1]] });
  const loadOf = (load: Operand, bin: number): Constraint => {
    const isHere = (term: Operand): Constraint =>
      kinds.compare.create({ left: term, relation: 'eq', right: bin });
    return scalarProduct(sizes, bins.map(isHere)).eq(load);
  };
  return and([...bins.map(isPlaced), ...loads.map(loadOf), sum(loads).eq(sum(sizes))]);
}

/** Sums cannot see that few large items fit in a bin however much room they leave. A matching can. */
function postLargeItems(
  store: Store,
  bins: readonly View[],
  sizes: readonly number[],
  capacities: readonly number[],
): void {
  const roomiest = capacities.reduce((a: number, b: number): number => Math.max(a, b), 0);
  const ascending = [...sizes.keys()].sort((a: number, b: number): number => sizes[a] - sizes[b]);
  let known = 0;
  for (let perBin = 1; perBin <= MAX_LARGE_PER_BIN; perBin++) {
    const large = ascending.filter(
      (item: number): boolean => sizes[item] * (perBin + 1) > roomiest,
    );
    if (large.length <= Math.max(known, perBin)) continue;
    known = large.length;
    const countOf = (bin: number): Variable => {
      let room = capacities[bin];
      let count = 0;
      while (count < large.length && (room -= sizes[large[count]]) >= 0) count++;
      return store.constant(count);
    };
    const views = large.map((item: number): View => bins[item]);
    new ValueGraph(store, views).postAtMost(countOf);
  }
}

export const binPackingExtractor: Extension = extractConstraint(kinds.binPacking, {
  decompose,
  post(extraction: Extraction, args: BinPacking, level: FilterLevel): void {
    const { store } = extraction;
    const { sizes, loads } = args;
    extraction.enforce(decompose(args));
    if (store.failed || !reachesLevel(level, 'medium')) return;

    const bins = args.bins.map((bin: Operand): View => extraction.view(bin));
    const total = sizes.reduce((a: number, b: number): number => a + b, 0);
    const capacities = loads.map((load: Operand): number =>
      Math.max(0, Math.min(total, extraction.view(load).max())),
    );
    postLargeItems(store, bins, sizes, capacities);
    if (!reachesLevel(level, 'extended')) return;

    for (const [bin, capacity] of capacities.entries()) {
      if (capacity > MAX_LISTED_LOAD) continue;
      const load = extraction.variable(loads[bin]);
      store.addClause([store.atLeast(load, 0)]);
      store.addClause([store.atMost(load, capacity)]);
      const literals = bins.map((view: View): Literal => view.equals(bin));
      store.post(new SubsetSum(literals, sizes, load, capacity));
    }
  },
});
