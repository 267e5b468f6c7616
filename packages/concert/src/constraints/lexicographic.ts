import type { Constraint, Operand } from '../expression.js';
import { type ValueOf, defineConstraint } from '../kind.js';
import { parameter } from '../parameter.js';

export const lexicographicKind = defineConstraint({
  name: 'lexicographic',
  parameters: { left: parameter.operands, right: parameter.operands, strict: parameter.boolean },
  holds({ left, right, strict }, value: ValueOf): boolean {
    for (let i = 0; i < left.length && i < right.length; i++) {
      const difference = value(left[i]) - value(right[i]);
      if (difference !== 0) return difference < 0;
    }
    return strict ? left.length < right.length : left.length <= right.length;
  },
});

/** `left` comes before `right` in dictionary order, where a proper prefix comes first. */
export function lexLess(left: readonly Operand[], right: readonly Operand[]): Constraint {
  return lexicographicKind.create({ left, right, strict: true });
}

/** `left` equals `right` or comes before it in dictionary order. */
export function lexLessOrEqual(left: readonly Operand[], right: readonly Operand[]): Constraint {
  return lexicographicKind.create({ left, right, strict: false });
}
