import { type ArgsOf, type Operand, kinds } from '@tutti-cp/concert';
import type { Work } from '../../engine/clock.js';
import type { Literal, Variable } from '../../engine/literal.js';
import { affords } from '../../extraction/allowance.js';
import type { Extraction } from '../../extraction/extraction.js';
import { type Result, extractExpression } from '../../extraction/extractor.js';
import { LONG, PART } from '../../extraction/instalments.js';
import { CONSTRAINT_WORK, mapInSteps, workOf } from '../../extraction/long-work.js';
import { Sum } from '../../primitives/sum.js';
import type { Extension } from '../../registry/plugin.js';
import { FEW_VALUES } from '../../primitives/linear/equal.js';

type Count = ArgsOf<typeof kinds.count>;

/** A count of more terms gets a variable, so that its sum can be put off. */
const MAX_PROMPT_TERMS = 1024;

/** Two expressions are compared value by value, or in a large count by their bounds. */
function equalityOf(extraction: Extraction, { terms, target }: Count): (term: Operand) => Literal {
  if (typeof target === 'number')
    return (term: Operand): Literal => extraction.view(term).equals(target);
  const isSmall =
    terms.length <= MAX_PROMPT_TERMS ||
    affords(extraction, terms.length * FEW_VALUES, terms.length);
  if (isSmall) return (term: Operand): Literal => extraction.literal(target.eq(term));
  return (term: Operand): Literal =>
    extraction.all([extraction.literal(target.le(term)), extraction.literal(target.ge(term))]);
}

export const countExtractor: Extension = extractExpression(kinds.count, {
  extract(extraction: Extraction, args: Count, result: Result): Variable | Sum {
    const { terms, target } = args;
    const isEqual = equalityOf(extraction, args);
    if (terms.length <= MAX_PROMPT_TERMS) {
      const total = new Sum();
      for (const term of terms) extraction.addLiteral(total, 1, isEqual(term));
      return total;
    }
    const outcome = result.variable(0, terms.length);
    function* work(): Work {
      const total = new Sum().add(-1, outcome);
      const costOf = (term: Operand): number =>
        (typeof target === 'number' ? 1 : FEW_VALUES) * CONSTRAINT_WORK + workOf(term);
      for (let start = 0; start < terms.length; start += PART) {
        const part = new Sum();
        const add = (term: Operand): Sum => extraction.addLiteral(part, 1, isEqual(term));
        yield* mapInSteps(terms.slice(start, start + PART), costOf, add);
        const view = terms.length > LONG ? extraction.viewOfSum(part) : undefined;
        total.addSum(
          1,
          view === undefined ? part : new Sum(view.offset).add(view.scale, view.variable),
        );
      }
      extraction.postEqual(total, 0);
    }
    extraction.inSteps(work());
    return outcome;
  },
});
