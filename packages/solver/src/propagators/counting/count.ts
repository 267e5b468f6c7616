import { type ArgsOf, kinds } from '@tutti-cp/concert';
import type { Extraction } from '../../extraction/extraction.js';
import { extractExpression } from '../../extraction/extractor.js';
import { Sum } from '../../extraction/sum.js';
import type { Extension } from '../../registry/plugin.js';

export const countExtractor: Extension = extractExpression(kinds.count, {
  extract(extraction: Extraction, { terms, target }: ArgsOf<typeof kinds.count>): Sum {
    const total = new Sum();
    for (const term of terms) {
      const isEqual =
        typeof target === 'number'
          ? extraction.view(term).equals(target)
          : extraction.literal(target.eq(term));
      extraction.addLiteral(total, 1, isEqual);
    }
    return total;
  },
});
