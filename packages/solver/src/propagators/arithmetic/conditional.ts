import { type ArgsOf, kinds } from '@tutti-cp/concert';
import { type Literal, type Variable, opposite } from '../../engine/literal.js';
import type { Extraction } from '../../extraction/extraction.js';
import { type Result, extractExpression } from '../../extraction/extractor.js';
import { Sum } from '../../primitives/sum.js';
import type { View } from '../../primitives/view.js';
import type { Extension } from '../../registry/plugin.js';
import { postSelection } from '../element/selection.js';

/** The value of `whenTrue` if the condition is true, else that of `whenFalse`. */
export function postChoice(
  extraction: Extraction,
  condition: Literal,
  whenTrue: View,
  whenFalse: View,
  result: Result,
): Variable | Sum {
  if (whenTrue.isFixed() && whenFalse.isFixed()) {
    const base = new Sum(whenFalse.min());
    return extraction.addLiteral(base, whenTrue.min() - whenFalse.min(), condition);
  }
  const options = [
    { chosen: condition, view: whenTrue },
    { chosen: opposite(condition), view: whenFalse },
  ];
  return postSelection(extraction, options, result);
}

export const conditionalExtractor: Extension = extractExpression(kinds.conditional, {
  extract(
    extraction: Extraction,
    { condition, whenTrue, whenFalse }: ArgsOf<typeof kinds.conditional>,
    result: Result,
  ): Variable | Sum {
    const holds = extraction.literal(condition);
    return postChoice(
      extraction,
      holds,
      extraction.view(whenTrue),
      extraction.view(whenFalse),
      result,
    );
  },
});
