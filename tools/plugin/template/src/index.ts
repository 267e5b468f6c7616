import type { ArgsOf, Operand } from '@tutti-cp/concert';
import {
  type Extraction,
  type Plugin,
  type Variable,
  extractConstraint,
  negated,
} from '@tutti-cp/solver';
import { myConstraintKind } from './kind.js';
import { MyConstraintPropagator } from './propagator.js';

export { myConstraint, myConstraintKind } from './kind.js';

export const myConstraintPlugin: Plugin = {
  name: 'my-package',
  apiVersion: 1,
  module: import.meta.url,
  extensions: [
    extractConstraint(myConstraintKind, {
      post(extraction: Extraction, { terms }: ArgsOf<typeof myConstraintKind>): void {
        const variables = terms.map((term: Operand): Variable => extraction.variable(term));
        extraction.store.post(new MyConstraintPropagator(variables));
        // The same rule on the negations, backwards, lowers the maxima.
        extraction.store.post(new MyConstraintPropagator(variables.map(negated).reverse()));
      },
    }),
  ],
};
