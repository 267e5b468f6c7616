import type { Constraint, Operand } from '../expression.js';
import * as kinds from '../kinds/index.js';
import { isVariable } from '../variable.js';
import { LinearForm } from './linear-form.js';
import { OPPOSITES } from '../algebra/logic.js';

/** The normal form of a comparison: `form <= 0`, `= 0` or `!= 0`, with no common factor. */
export interface Row {
  readonly source: Constraint;
  readonly form: LinearForm;
  readonly relation: 'le' | 'eq' | 'ne';
}

type Comparison = readonly [left: Operand, relation: keyof typeof OPPOSITES, right: Operand];

function comparisonIn(constraint: Constraint): Comparison | undefined {
  if (kinds.compare.matches(constraint)) {
    return [constraint.args.left, constraint.args.relation, constraint.args.right];
  }
  if (kinds.iff.matches(constraint)) return [constraint.args.left, 'eq', constraint.args.right];
  return isVariable(constraint) ? [constraint, 'eq', 1] : undefined;
}

export function rowOf(source: Constraint): Row | undefined {
  const core = kinds.not.matches(source) ? source.args.operand : source;
  // A comparison is also false where a side is undefined, which its opposite does not allow for.
  const comparison = core !== source && core.partial ? undefined : comparisonIn(core);
  if (comparison === undefined) return undefined;
  const [left, stated, right] = comparison;
  const given = core === source ? stated : OPPOSITES[stated];
  const sign = given === 'ge' || given === 'gt' ? -1 : 1;
  const form = new LinearForm().add(sign, left).add(-sign, right);
  if (given === 'lt' || given === 'gt') form.add(1, 1);
  if (!form.isExact) return undefined;

  const relation = given === 'eq' || given === 'ne' ? given : 'le';
  const divisor = greatestCommonDivisor(Array.from(form.terms.values(), Math.abs));
  if (divisor > 1 && (relation === 'le' || form.constant % divisor === 0)) {
    for (const [term, coefficient] of form.terms) form.terms.set(term, coefficient / divisor);
    form.constant = Math.ceil(form.constant / divisor) + 0;
  }
  return { source, form, relation };
}

/** Of numbers that are not negative; 0 if there are none. */
export function greatestCommonDivisor(numbers: readonly number[]): number {
  let divisor = 0;
  for (let other of numbers) {
    while (other !== 0) [divisor, other] = [other, divisor % other];
    if (divisor === 1) break;
  }
  return divisor;
}
