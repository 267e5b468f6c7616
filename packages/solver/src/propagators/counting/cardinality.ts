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
import type { Extraction } from '../../extraction/extraction.js';
import { extractConstraint } from '../../extraction/extractor.js';
import type { Extension } from '../../registry/plugin.js';

type Cardinality = ArgsOf<typeof kinds.cardinality>;

function decompose({ terms, values, counts, closed }: Cardinality): Constraint {
  const { ranges } = Domain.of(values);
  const isListed = (term: Operand): Constraint => kinds.member.create({ term, ranges });
  return and([
    ...(closed ? terms.map(isListed) : []),
    ...values.map((value: number, i: number): Constraint => count(terms, value).eq(counts[i])),
  ]);
}

/** A sum of equalities for each value, and the implied limit on the counts together. */
export const cardinalityExtractor: Extension = extractConstraint(kinds.cardinality, {
  decompose,
  post(extraction: Extraction, args: Cardinality): void {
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
  },
});
