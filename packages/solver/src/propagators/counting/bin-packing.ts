import {
  type ArgsOf,
  type Constraint,
  type Operand,
  type Range,
  and,
  kinds,
  scalarProduct,
  sum,
} from '@tutti-cp/concert';
import { totalOf } from '@tutti-cp/concert/structure';
import type { Work } from '../../engine/clock.js';
import { type Literal, TRUE, type Variable } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import type { Extraction } from '../../extraction/extraction.js';
import { type FilterLevel, extractConstraint, reachesLevel } from '../../extraction/extractor.js';
import { CONSTRAINT_WORK, mapInSteps, sortInSteps, viewsOf } from '../../extraction/long-work.js';
import type { View } from '../../primitives/view.js';
import type { Extension } from '../../registry/plugin.js';
import { Labelling } from '../../branching/labelling.js';
import { restrict } from '../../primitives/restrict.js';
import { ValueGraph, sizesOf, suitMatching } from '../matching/value-graph.js';
import { orderOfVariables } from '../placement/placement.js';
import { postLoads } from './loads.js';
import { SubsetSum } from './subset-sum.js';
import { affordsComparisons, affordsTally, candidatesOf, postTally } from './tally.js';

type BinPacking = ArgsOf<typeof kinds.binPacking>;

/** Items count as large if the roomiest bin holds at most one, at most two, up to this many. */
const MAX_LARGE_PER_BIN = 3;
/** The greatest load for which the possible sums are listed. */
const MAX_LISTED_LOAD = 2 ** 14;

function rangesOfBins({ loads }: BinPacking): Range[] {
  return loads.length === 0 ? [] : [[0, loads.length - 1]];
}

/** Some item is in no bin, or some load is not its weighted sum of equalities. */
function* postBroken(extraction: Extraction, args: BinPacking, guard: Literal): Work {
  const { bins, sizes, loads } = args;
  if (!affordsComparisons(extraction, bins.length, loads.length))
    return yield* extraction.forbidByTest(kinds.binPacking.create(args), guard);
  const ranges = rangesOfBins(args);
  const isPlaced = (term: Operand): Constraint => kinds.member.create({ term, ranges });
  const parts = yield* mapInSteps(bins, CONSTRAINT_WORK, isPlaced);
  for (const [bin, load] of loads.entries()) {
    const isHere = (term: Operand): Constraint =>
      kinds.compare.create({ left: term, relation: 'eq', right: bin });
    parts.push(scalarProduct(sizes, yield* mapInSteps(bins, 4, isHere)).eq(load));
    yield CONSTRAINT_WORK + bins.length;
  }
  extraction.forbid(and([...parts, sum(loads).eq(sum(sizes))]), guard);
}

/** Sums cannot see that few large items fit in a bin however much room they leave. A matching can. */
function* postLargeItems(
  store: Store,
  bins: readonly View[],
  sizes: readonly number[],
  capacities: readonly number[],
): Work {
  const roomiest = capacities.reduce((a: number, b: number): number => Math.max(a, b), 0);
  const ascending = yield* sortInSteps([...sizes.keys()], (item: number): number => sizes[item]);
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
    if (!suitMatching(yield* sizesOf(views))) return;
    (yield* ValueGraph.of(store, views, true)).postAtMost(countOf);
  }
}

/** For a large packing. Free search then starts with first fit by decreasing size. */
function* postLight(
  extraction: Extraction,
  args: BinPacking,
  terms: readonly View[],
  guard: Literal,
): Work {
  const weights = args.sizes;
  const loads = yield* viewsOf(extraction, args.loads);
  const bySize = yield* sortInSteps([...weights.keys()], (item: number): number => -weights[item]);
  const orders = [yield* orderOfVariables(terms), bySize];
  yield* postLoads(extraction, { terms, weights, values: [...loads.keys()], loads }, orders, guard);
  if (guard !== TRUE) return;
  yield terms.length;
  const items = bySize.map((item: number): View => terms[item]);
  extraction.suggestBrancher(new Labelling(extraction.store, items, 'first', 'min'));
}

/** A weighted sum of equalities for each bin, the implied total of the loads, and what the level adds. */
function* postPacked(
  extraction: Extraction,
  args: BinPacking,
  guard: Literal,
  level: FilterLevel,
): Work {
  const { store } = extraction;
  const { sizes, loads } = args;
  const bins = yield* viewsOf(extraction, args.bins);
  const ranges = rangesOfBins(args);
  yield* mapInSteps(bins, 8, (view: View): void => restrict(store, view, ranges, guard));
  const choices = yield* sizesOf(bins);
  if (!affordsTally(extraction, choices, loads.length))
    return yield* postLight(extraction, args, bins, guard);

  const candidates = yield* candidatesOf(bins, choices, [...loads.keys()]);
  const sizeOf = (item: number): number => sizes[item];
  for (const [bin, load] of loads.entries())
    yield* postTally(extraction, bins, sizeOf, bin, candidates[bin], load, guard);
  extraction.enforce(sum(loads).eq(sum(sizes)), guard);
  if (store.failed || guard !== TRUE || !reachesLevel(level, 'medium')) return;

  const total = totalOf(sizes);
  const capacities = (yield* viewsOf(extraction, loads)).map((load: View): number =>
    Math.max(0, Math.min(total, load.max())),
  );
  yield* postLargeItems(store, bins, sizes, capacities);
  if (!reachesLevel(level, 'extended')) return;

  for (const [bin, capacity] of capacities.entries()) {
    if (capacity > MAX_LISTED_LOAD) continue;
    const load = extraction.variable(loads[bin]);
    store.addClause([store.atLeast(load, 0)]);
    store.addClause([store.atMost(load, capacity)]);
    const literals = candidates[bin].map((item: number): Literal => bins[item].equals(bin));
    store.post(new SubsetSum(literals, candidates[bin].map(sizeOf), load, capacity));
    yield CONSTRAINT_WORK + 4 * literals.length;
  }
}

export const binPackingExtractor: Extension = extractConstraint(kinds.binPacking, {
  postIf: (extraction: Extraction, args: BinPacking, guard: Literal, level: FilterLevel): void =>
    extraction.inSteps(postPacked(extraction, args, guard, level)),
  postNotIf: (extraction: Extraction, args: BinPacking, guard: Literal): void =>
    extraction.inSteps(postBroken(extraction, args, guard)),
});
