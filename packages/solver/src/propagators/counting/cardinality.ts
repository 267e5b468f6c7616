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
import type { Variable } from '../../engine/literal.js';
import type { Extraction } from '../../extraction/extraction.js';
import { type FilterLevel, extractConstraint, reachesLevel } from '../../extraction/extractor.js';
import type { View } from '../../extraction/view.js';
import type { Extension } from '../../registry/plugin.js';
import { ValueGraph } from '../matching/value-graph.js';

type Cardinality = ArgsOf<typeof kinds.cardinality>;

function decompose({ terms, values, counts, closed }: Cardinality): Constraint {
  const { ranges } = Domain.of(values);
  const isListed = (term: Operand): Constraint => kinds.member.create({ term, ranges });
  return and([
    ...(closed ? terms.map(isListed) : []),
    ...values.map((value: number, i: number): Constraint => count(terms, value).eq(counts[i])),
  ]);
}

/** The upper and the lower limits apart prune as much as together (Quimper et al., CP 2004). */
function postMatchings(
  extraction: Extraction,
  terms: readonly Operand[],
  countOf: ReadonlyMap<number, Operand>,
): void {
  const views = terms.map((term: Operand): View => extraction.view(term));
  if (!ValueGraph.suits(views)) return;
  const graph = new ValueGraph(extraction.store, views);
  graph.postAtMost((value: number): Variable =>
    extraction.variable(countOf.get(value) ?? terms.length),
  );
  graph.postAtLeast((value: number): Variable => extraction.variable(countOf.get(value) ?? 0));
}

/** A sum of equalities for each value, and the implied limit on the counts together. */
export const cardinalityExtractor: Extension = extractConstraint(kinds.cardinality, {
  decompose,
  post(extraction: Extraction, args: Cardinality, level: FilterLevel): void {
    const { terms, values, counts } = args;
    extraction.enforce(decompose(args));

    const countOf = new Map(
      values.map((value: number, i: number): [number, Operand] => [value, counts[i]]),
    );
    const isCovered = (term: Operand): boolean => {
      const view = extraction.view(term);
      return (
        view.size() <= countOf.size &&
        view.values().every((value: number): boolean => countOf.has(value))
      );
    };
    const total = sum([...countOf.values()]);
    extraction.enforce(total.le(terms.length));
    extraction.enforce(total.ge(terms.filter(isCovered).length));
    if (reachesLevel(level, 'extended')) postMatchings(extraction, terms, countOf);
  },
});
