import { type ArgsOf, type Constraint, type Operand, and, kinds } from '@tutti-cp/concert';
import { totalOf } from '@tutti-cp/concert/structure';
import type { Work } from '../../engine/clock.js';
import { type Literal, TRUE, type Variable, negated } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import { affords } from '../../extraction/allowance.js';
import type { Extraction } from '../../extraction/extraction.js';
import {
  type FilterLevel,
  eitherWay,
  extractConstraint,
  reachesLevel,
} from '../../extraction/extractor.js';
import { viewsOf } from '../../extraction/long-work.js';
import { View } from '../../primitives/view.js';
import type { Extension } from '../../registry/plugin.js';
import { FEW_VALUES } from '../../primitives/linear/equal.js';
import { ValueGraph, areNarrow, sizesOf, suitMatching } from '../matching/value-graph.js';
import { orderOfVariables } from '../placement/placement.js';
import { DistinctMinima } from './distinct-minima.js';
import { DistinctPlaces } from './distinct-places.js';
import { DistinctWhenFixed } from './distinct-when-fixed.js';

type AllDifferent = ArgsOf<typeof kinds.allDifferent>;

/** What an equality costs that the term has already, and what a `ne` of two terms costs. */
const SHARED_COST = 1 / 4;
const PAIR_COST = FEW_VALUES / 2;

/** Each value is taken at most once; and exactly once, if there are no more values than terms. */
function* postByValue(
  extraction: Extraction,
  views: readonly View[],
  level: FilterLevel,
  isMatched: boolean,
): Work {
  const { store } = extraction;
  const graph = yield* ValueGraph.of(store, views, isMatched);
  if (graph.values.length < views.length) return store.addClause([]);
  const isPermutation = graph.values.length === views.length && reachesLevel(level, 'basic');
  for (const literals of graph.takers) {
    extraction.postAtMostOne(literals);
    if (isPermutation) store.addClause(literals);
    yield 4 * literals.length;
  }
  if (isMatched) graph.postAtMost((): Variable => store.constant(1));
}

function* postOnBounds(store: Store, views: readonly View[], isForRoot: boolean): Work {
  const minima = new DistinctMinima(store, views, isForRoot);
  yield views.length;
  store.post(minima);
  yield views.length;
  const negations = views.map(
    ({ variable, scale, offset }: View): View =>
      new View(store, negated(variable), scale, 0 - offset),
  );
  store.post(new DistinctMinima(store, negations, isForRoot));
}

function* postPlaces(store: Store, views: readonly View[], guard: Literal): Work {
  const given = [...views.keys()];
  const orders = [yield* orderOfVariables(views), given, given.toReversed()];
  store.post(new DistinctPlaces(store, views, orders, guard));
  yield views.length;
}

function* postPlain(extraction: Extraction, terms: readonly Operand[], level: FilterLevel): Work {
  const { store } = extraction;
  const views = yield* viewsOf(extraction, terms);
  const sizes = yield* sizesOf(views);
  const isEncoded = areNarrow(sizes);
  // A wide term gets its literals during search, one for each other term that is fixed before it.
  const costs = views.map(({ variable }: View, term: number): number =>
    isEncoded
      ? sizes[term] * (store.hasValueLiterals(variable) ? SHARED_COST : 1)
      : Math.min(sizes[term], views.length / 2),
  );
  const isLarge = !affords(extraction, totalOf(costs), views.length);
  if (isLarge) {
    yield* postPlaces(store, views, TRUE);
  } else if (isEncoded) {
    const isMatched = reachesLevel(level, 'extended') && suitMatching(sizes);
    yield* postByValue(extraction, views, level, isMatched);
  } else {
    store.post(new DistinctWhenFixed(views));
  }
  if (reachesLevel(level, isEncoded && !isLarge ? 'medium' : 'basic'))
    yield* postOnBounds(store, views, isLarge);
}

/** Enforces `guard → allDifferent is truth`, by a `ne` for each pair where those are not too many. */
function* postLogical(
  extraction: Extraction,
  { terms }: AllDifferent,
  truth: boolean,
  guard: Literal,
): Work {
  if (!affords(extraction, (PAIR_COST * terms.length * (terms.length - 1)) / 2, terms.length)) {
    return yield* truth
      ? postPlaces(extraction.store, yield* viewsOf(extraction, terms), guard)
      : extraction.forbidByTest(kinds.allDifferent.create({ terms }), guard);
  }
  const pairs: Constraint[] = [];
  for (const [i, left] of terms.entries()) {
    for (const right of terms.slice(0, i))
      pairs.push(kinds.compare.create({ left, relation: 'ne', right }));
    yield 4 * i;
  }
  extraction.post(and(pairs), truth, guard);
}

export const allDifferentExtractor: Extension = extractConstraint(kinds.allDifferent, {
  post: (extraction: Extraction, { terms }: AllDifferent, level: FilterLevel): void =>
    extraction.inSteps(postPlain(extraction, terms, level)),
  ...eitherWay(postLogical),
});
