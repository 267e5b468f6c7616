import type { Range } from '../domain.js';
import type { Constraint } from '../expression.js';
import * as kinds from '../kinds/index.js';
import { type IntVar, isVariable } from '../variable.js';
import { rowOf } from './rows.js';

/** A constraint that holds just where one variable lies in these ranges, whose ends may be infinite. */
export interface Limit {
  readonly variable: IntVar;
  readonly ranges: readonly Range[];
}

export function limitOf(constraint: Constraint): Limit | undefined {
  if (kinds.member.matches(constraint)) {
    const { term, ranges } = constraint.args;
    return isVariable(term) ? { variable: term, ranges } : undefined;
  }
  const row = rowOf(constraint);
  const { variable, scale = 0, offset = 0 } = row?.form.asAffine() ?? {};
  if (variable === undefined || Math.abs(scale) !== 1) return undefined;
  const value = 0 - scale * offset;
  const ranges: Record<string, Range[]> = {
    eq: [[value, value]],
    le: [scale > 0 ? [-Infinity, value] : [value, Infinity]],
    ne: [
      [-Infinity, value - 1],
      [value + 1, Infinity],
    ],
  };
  return { variable, ranges: ranges[row?.relation as string] };
}
