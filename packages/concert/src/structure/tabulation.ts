import { evaluateAt } from '../evaluation.js';
import type { IntExpr, Operand } from '../expression.js';
import * as kinds from '../kinds/index.js';
import { variablesOf } from '../traversal.js';
import { type IntVar, isVariable } from '../variable.js';
import { LinearForm, type Meanings } from './linear-form.js';

/** Deeper terms are left to `evaluateAt`, which needs no recursion. */
const MAX_DEPTH = 8;

/**
 * What a form that depends on one variable alone is for each of its values: `NaN` where it is
 * undefined. Nothing, if a sum may have been rounded.
 */
export function tabulate(
  form: LinearForm,
  meanings: Meanings,
  variable: IntVar | undefined,
  values: Float64Array,
): Float64Array | undefined {
  const columns = new Map<IntExpr, Float64Array>(variable && [[variable, values]]);
  let isExact = true;

  function sum(given: LinearForm): Float64Array {
    const sums = new Float64Array(values.length).fill(given.constant);
    isExact &&= given.isExact;
    for (const [term, factor] of given.terms) {
      const column = columns.get(term) ?? columnOf(term);
      columns.set(term, column);
      for (let i = 0; i < sums.length; i++) {
        const share = factor * column[i];
        if (Math.abs(sums[i]) + Math.abs(share) > Number.MAX_SAFE_INTEGER) isExact = false;
        sums[i] += share;
      }
    }
    return sums;
  }

  function columnOf(term: IntExpr): Float64Array {
    if (isVariable(term)) return sum(meanings.get(term) as LinearForm);
    if (term.depth > MAX_DEPTH) return evaluate(term);
    if (kinds.element.matches(term) && isTable(term.args.items)) {
      const { items, index } = term.args;
      const column = sum(LinearForm.of(index));
      for (let i = 0; i < column.length; i++) column[i] = (items[column[i]] as number) ?? NaN;
      return column;
    }
    if (!kinds.compare.matches(term)) return evaluate(term);
    const { left, relation, right } = term.args;
    const bySign = [-1, 0, 1].map((sign: number): number =>
      Number(kinds.compare.holds({ left: sign, relation, right: 0 }, Number)),
    );
    const column = sum(LinearForm.of(left).add(-1, right));
    for (let i = 0; i < column.length; i++) column[i] = bySign[Math.sign(column[i]) + 1] ?? 0;
    return column;
  }

  /** Any kind, by its own meaning. */
  function evaluate(term: IntExpr): Float64Array {
    const variables = variablesOf([term]);
    const inputs = variables.map((each: IntVar): Float64Array => sum(LinearForm.of(each)));
    const point: number[] = [];
    return new Float64Array(values.length).map((_: number, row: number): number => {
      for (const [i, { index }] of variables.entries()) point[index] = inputs[i][row];
      // Where a variable has no value its equation is false, and so no solution has this row.
      const isDefined = inputs.every((input: Float64Array): boolean => !Number.isNaN(input[row]));
      return isDefined ? evaluateAt(point)(term) : NaN;
    });
  }

  const sums = sum(form);
  return isExact ? sums : undefined;
}

function isTable(items: readonly Operand[]): boolean {
  for (const item of items) if (typeof item !== 'number') return false;
  return true;
}
