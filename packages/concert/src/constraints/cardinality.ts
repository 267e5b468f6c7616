import type { Constraint, Operand } from '../expression.js';
import { type ValueOf, defineConstraint } from '../kind.js';
import { requireOptions } from '../options.js';
import { parameter } from '../parameter.js';

export const cardinalityKind = defineConstraint({
  name: 'cardinality',
  parameters: {
    terms: parameter.operands,
    values: parameter.integers,
    counts: parameter.operands,
    closed: parameter.boolean,
  },
  validate: ({ values, counts }): string | undefined =>
    values.length === counts.length
      ? undefined
      : `got ${counts.length} counts for ${values.length} values`,
  holds({ terms, values, counts, closed }, value: ValueOf): boolean {
    const tally = new Map(values.map((listed: number): [number, number] => [listed, 0]));
    for (const term of terms) {
      const taken = value(term);
      const seen = tally.get(taken);
      if (seen !== undefined) tally.set(taken, seen + 1);
      else if (closed) return false;
    }
    return values.every(
      (listed: number, i: number): boolean => tally.get(listed) === value(counts[i]),
    );
  },
});

/** Exactly `counts[i]` of the terms equal `values[i]`. If `closed`, no term takes another value. */
export function cardinality(
  terms: readonly Operand[],
  values: readonly number[],
  counts: readonly Operand[],
  options: { readonly closed?: boolean } = {},
): Constraint {
  const { closed = false } = requireOptions('cardinality', options, ['closed']);
  return cardinalityKind.create({ terms, values, counts, closed });
}
