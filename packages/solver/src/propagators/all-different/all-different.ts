import { type ArgsOf, type Constraint, type Operand, and, kinds } from '@tutti-cp/concert';
import type { Literal } from '../../engine/literal.js';
import type { Extraction } from '../../extraction/extraction.js';
import { type FilterLevel, extractConstraint, reaches } from '../../extraction/extractor.js';
import type { View } from '../../extraction/view.js';
import type { Extension } from '../../registry/plugin.js';
import { DistinctWhenFixed } from './distinct-when-fixed.js';

type AllDifferent = ArgsOf<typeof kinds.allDifferent>;

/** Terms get a literal for each value if they have at most this many, or a few for each term. */
const MAX_ENCODED_VALUES = 512;

/** Each value is taken at most once; and exactly once, if there are no more values than terms. */
function postByValue(extraction: Extraction, views: readonly View[], level: FilterLevel): void {
  const takers = new Map<number, Literal[]>();
  for (const view of views) {
    for (const value of view.encodeValues().values()) {
      const literals = takers.get(value);
      if (literals === undefined) takers.set(value, [view.equals(value)]);
      else literals.push(view.equals(value));
    }
  }
  if (takers.size < views.length) return extraction.store.addClause([]);
  const isPermutation = takers.size === views.length && reaches(level, 'basic');
  for (const literals of takers.values()) {
    extraction.postAtMostOne(literals);
    if (isPermutation) extraction.store.addClause(literals);
  }
}

export const allDifferentExtractor: Extension = extractConstraint(kinds.allDifferent, {
  post(extraction: Extraction, { terms }: AllDifferent, level: FilterLevel): void {
    const views = terms.map((term: Operand): View => extraction.view(term));
    const limit = Math.max(MAX_ENCODED_VALUES, 2 * terms.length);
    if (views.every((view: View): boolean => view.size() <= limit))
      postByValue(extraction, views, level);
    else extraction.store.post(new DistinctWhenFixed(views));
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
