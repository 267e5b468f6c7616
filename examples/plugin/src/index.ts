import type { ArgsOf, Operand } from '@tutti-cp/concert';
import { type Extraction, type Literal, type Plugin, extractConstraint } from '@tutti-cp/solver';
import { precedesKind } from './kind.js';
import { Precedence } from './propagator.js';

export { precedesKind, valuePrecedes } from './kind.js';

export const precedence: Plugin = {
  name: 'tutti-plugin-precedence',
  apiVersion: 1,
  module: import.meta.url,
  extensions: [
    extractConstraint(precedesKind, {
      post(extraction: Extraction, { first, second, terms }: ArgsOf<typeof precedesKind>): void {
        const are = (value: number): Literal[] =>
          terms.map((term: Operand): Literal => extraction.view(term).equals(value));
        extraction.store.post(new Precedence(are(first), are(second)));
      },
    }),
  ],
};
