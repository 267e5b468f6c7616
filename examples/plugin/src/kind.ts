import {
  type Constraint,
  type Operand,
  type ValueOf,
  defineConstraint,
  parameter,
} from '@tutti-cp/concert';

export const precedesKind = defineConstraint({
  name: 'valuePrecedes',
  package: 'tutti-plugin-precedence',
  parameters: { first: parameter.integer, second: parameter.integer, terms: parameter.operands },
  validate: ({ first, second }): string | undefined =>
    first === second ? 'the two values must differ' : undefined,
  holds({ first, second, terms }, value: ValueOf): boolean {
    const values = terms.map((term: Operand): number => value(term));
    return values.find((each: number): boolean => each === first || each === second) !== second;
  },
});

/** If any term is `second`, an earlier one is `first`. It breaks the symmetry of interchangeable values. */
export function valuePrecedes(
  first: number,
  second: number,
  terms: readonly Operand[],
): Constraint {
  return precedesKind.create({ first, second, terms });
}
