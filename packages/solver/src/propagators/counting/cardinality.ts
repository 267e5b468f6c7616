import {
  type ArgsOf,
  type Constraint,
  Domain,
  type Operand,
  and,
  count,
  kinds,
  sum,
} from '@tutti-cp/concert';
import { placeOf, totalOf } from '@tutti-cp/concert/structure';
import type { Work } from '../../engine/clock.js';
import { type Literal, TRUE, type Variable } from '../../engine/literal.js';
import { affords } from '../../extraction/allowance.js';
import type { Extraction } from '../../extraction/extraction.js';
import { type FilterLevel, extractConstraint, reachesLevel } from '../../extraction/extractor.js';
import { CONSTRAINT_WORK, mapInSteps, viewsOf } from '../../extraction/long-work.js';
import { View } from '../../primitives/view.js';
import type { Extension } from '../../registry/plugin.js';
import { Labelling } from '../../branching/labelling.js';
import { restrict } from '../../primitives/restrict.js';
import { ValueGraph, areNarrow, sizesOf, suitMatching } from '../matching/value-graph.js';
import { orderOfVariables } from '../placement/placement.js';
import { postLoads } from './loads.js';
import { affordsComparisons, affordsTally, candidatesOf, postTally } from './tally.js';

type Cardinality = ArgsOf<typeof kinds.cardinality>;

/** Some count is wrong, or some term has a value that it may not have. */
function* postBroken(extraction: Extraction, args: Cardinality, guard: Literal): Work {
  const { terms, values, counts, closed } = args;
  if (!affordsComparisons(extraction, terms.length, values.length))
    return yield* extraction.forbidByTest(kinds.cardinality.create(args), guard);
  const { ranges } = Domain.of(values);
  const isListed = (term: Operand): Constraint => kinds.member.create({ term, ranges });
  const isCounted = (value: number, i: number): Constraint => count(terms, value).eq(counts[i]);
  const listed = yield* mapInSteps(closed ? terms : [], CONSTRAINT_WORK + ranges.length, isListed);
  const counted = yield* mapInSteps(values, CONSTRAINT_WORK + terms.length, isCounted);
  extraction.forbid(and([...listed, ...counted]), guard);
}

/** The upper and the lower limits apart prune as much as together (Quimper et al., CP 2004). */
function* postMatchings(
  extraction: Extraction,
  views: readonly View[],
  countOf: ReadonlyMap<number, Operand>,
): Work {
  const sizes = yield* sizesOf(views);
  if (!areNarrow(sizes) || !suitMatching(sizes)) return;
  if (!affords(extraction, totalOf(sizes), views.length)) return;
  const graph = yield* ValueGraph.of(extraction.store, views, true);
  graph.postAtMost((value: number): Variable =>
    extraction.variable(countOf.get(value) ?? views.length),
  );
  yield totalOf(sizes);
  graph.postAtLeast((value: number): Variable => extraction.variable(countOf.get(value) ?? 0));
}

/** For a large constraint: each value is a bin, and each term weighs 1. `values` are ascending. */
function* postLight(
  extraction: Extraction,
  args: Cardinality,
  terms: readonly View[],
  values: readonly number[],
  guard: Literal,
): Work {
  const { store } = extraction;
  const loads = new Array<View>(values.length);
  for (const [i, value] of args.values.entries()) {
    const place = placeOf(values, value);
    const load = loads[place];
    if (load === undefined) {
      loads[place] = extraction.view(args.counts[i]);
    } else {
      const difference = extraction.sum(args.counts[i]).add(-load.scale, load.variable);
      extraction.postEqual(difference, load.offset, guard);
    }
    yield CONSTRAINT_WORK / 4;
  }
  if (!args.closed) {
    const mayStray = (view: View): boolean =>
      placeOf(values, view.max() + 1) - placeOf(values, view.min()) <= view.max() - view.min();
    const strays = (yield* mapInSteps(terms, 4, mayStray)).filter(Boolean).length;
    loads.push(new View(store, store.newVariable(0, strays)));
  }
  const weights = terms.map((): number => 1);
  const order = yield* orderOfVariables(terms);
  yield* postLoads(extraction, { terms, weights, values, loads }, [order], guard);
  if (guard !== TRUE) return;
  const ordered = order.map((term: number): View => terms[term]);
  extraction.suggestBrancher(new Labelling(store, ordered, 'first', 'min'));
}

/** A sum of equalities for each value, and the implied limit on the counts together. */
function* postCounted(
  extraction: Extraction,
  args: Cardinality,
  guard: Literal,
  level: FilterLevel,
): Work {
  const { terms, values, counts } = args;
  const views = yield* viewsOf(extraction, terms);
  const ascending = Array.from(Float64Array.from(new Set(values)).sort());
  if (!affordsTally(extraction, yield* sizesOf(views), values.length))
    return yield* postLight(extraction, args, views, ascending, guard);
  if (args.closed) {
    const { ranges } = Domain.of(ascending);
    const close = (view: View): void => restrict(extraction.store, view, ranges, guard);
    yield* mapInSteps(views, 8 + ranges.length, close);
  }

  const sizes = yield* sizesOf(views);
  const candidates = yield* candidatesOf(views, sizes, ascending);
  const countOf = new Map<number, Operand>();
  for (const [i, value] of values.entries()) {
    const own = candidates[placeOf(ascending, value)];
    yield* postTally(extraction, views, (): number => 1, value, own, counts[i], guard);
    countOf.set(value, counts[i]);
  }
  if (guard !== TRUE) return;

  const unlisted = [...sizes];
  for (const own of candidates) for (const term of own) unlisted[term]--;
  const total = sum([...countOf.values()]);
  extraction.enforce(total.le(terms.length));
  extraction.enforce(total.ge(unlisted.filter((size: number): boolean => size === 0).length));
  if (reachesLevel(level, 'extended')) yield* postMatchings(extraction, views, countOf);
}

export const cardinalityExtractor: Extension = extractConstraint(kinds.cardinality, {
  postIf: (extraction: Extraction, args: Cardinality, guard: Literal, level: FilterLevel): void =>
    extraction.inSteps(postCounted(extraction, args, guard, level)),
  postNotIf: (extraction: Extraction, args: Cardinality, guard: Literal): void =>
    extraction.inSteps(postBroken(extraction, args, guard)),
});
