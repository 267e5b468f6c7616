import { type ArgsOf, type Constraint, type Operand, and, kinds } from '@tutti-cp/concert';
import { type Literal, type Variable, negated } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import type { Extraction } from '../../extraction/extraction.js';
import { type FilterLevel, extractConstraint, reachesLevel } from '../../extraction/extractor.js';
import { View } from '../../extraction/view.js';
import type { Extension } from '../../registry/plugin.js';
import { ValueGraph } from '../matching/value-graph.js';
import { DistinctMinima } from './distinct-minima.js';
import { DistinctWhenFixed } from './distinct-when-fixed.js';

type AllDifferent = ArgsOf<typeof kinds.allDifferent>;

/** Each value is taken at most once; and exactly once, if there are no more values than terms. */
function postByValue(extraction: Extraction, views: readonly View[], level: FilterLevel): void {
  const { store } = extraction;
  const graph = new ValueGraph(store, views);
  if (graph.values.length < views.length) return store.addClause([]);
  const takers = graph.values.map((): Literal[] => []);
  for (const { right, used } of graph.edges) takers[right].push(used);
  const isPermutation = takers.length === views.length && reachesLevel(level, 'basic');
  for (const literals of takers) {
    extraction.postAtMostOne(literals);
    if (isPermutation) store.addClause(literals);
  }
  if (reachesLevel(level, 'extended')) graph.postAtMost((): Variable => store.constant(1));
}

function postOnBounds(store: Store, views: readonly View[]): void {
  const negations = views.map(
    ({ variable, scale, offset }: View): View =>
      new View(store, negated(variable), scale, 0 - offset),
  );
  store.post(new DistinctMinima(store, views));
  store.post(new DistinctMinima(store, negations));
}

export const allDifferentExtractor: Extension = extractConstraint(kinds.allDifferent, {
  post(extraction: Extraction, { terms }: AllDifferent, level: FilterLevel): void {
    const { store } = extraction;
    const views = terms.map((term: Operand): View => extraction.view(term));
    const isEncoded = ValueGraph.suits(views);
    if (isEncoded) postByValue(extraction, views, level);
    else store.post(new DistinctWhenFixed(views));
    if (reachesLevel(level, isEncoded ? 'medium' : 'basic')) postOnBounds(store, views);
  },

  decompose: ({ terms }: AllDifferent): Constraint =>
    and(
      terms.flatMap((left: Operand, i: number): Constraint[] =>
        terms
          .slice(0, i)
          .map((right: Operand): Constraint =>
            kinds.compare.create({ left, relation: 'ne', right }),
          ),
      ),
    ),
});
