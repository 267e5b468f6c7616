import type { Constraint, Operand } from '../expression.js';
import { type ValueOf, defineConstraint } from '../kind.js';
import { parameter } from '../parameter.js';

export const allDifferentKind = defineConstraint({
  name: 'allDifferent',
  parameters: { terms: parameter.operands },
  holds({ terms }, value: ValueOf): boolean {
    const seen = new Set<number>();
    for (const term of terms) seen.add(value(term));
    return seen.size === terms.length;
  },
});

/** No two of the terms are equal. */
export function allDifferent(terms: readonly Operand[]): Constraint {
  return allDifferentKind.create({ terms });
}
