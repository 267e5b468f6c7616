import type { Constraint, Operand } from '../expression.js';
import { type ValueOf, defineConstraint } from '../kind.js';
import { parameter } from '../parameter.js';

type Row = readonly number[];

export const tableKind = defineConstraint({
  name: 'table',
  parameters: {
    terms: parameter.operands,
    rows: parameter.list(parameter.integers),
    allowed: parameter.boolean,
  },
  validate({ terms, rows }): string | undefined {
    const odd = rows.findIndex((row: Row): boolean => row.length !== terms.length);
    return odd < 0
      ? undefined
      : `row ${odd} has ${rows[odd].length} values for ${terms.length} terms`;
  },
  holds({ terms, rows, allowed }, value: ValueOf): boolean {
    const values = terms.map((term: Operand): number => value(term));
    const isMatch = (row: Row): boolean =>
      row.every((cell: number, column: number): boolean => cell === values[column]);
    return rows.some(isMatch) === allowed;
  },
});

/** The terms take the values of one of the rows. */
export function table(terms: readonly Operand[], rows: readonly Row[]): Constraint {
  return tableKind.create({ terms, rows, allowed: true });
}

/** The terms take the values of none of the rows. */
export function forbiddenTable(terms: readonly Operand[], rows: readonly Row[]): Constraint {
  return tableKind.create({ terms, rows, allowed: false });
}
