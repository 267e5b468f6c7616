import {
  type Constraint,
  type Operand,
  type ValueOf,
  defineConstraint,
  parameter,
} from '@tutti-cp/concert';

/** The meaning of the constraint. To begin with: no term is less than the one before it. */
export const myConstraintKind = defineConstraint({
  name: 'myConstraint',
  package: 'my-package',
  parameters: { terms: parameter.operands },
  holds: ({ terms }, value: ValueOf): boolean =>
    terms.every(
      (term: Operand, i: number): boolean => i === 0 || value(terms[i - 1]) <= value(term),
    ),
});

export function myConstraint(terms: readonly Operand[]): Constraint {
  return myConstraintKind.create({ terms });
}
