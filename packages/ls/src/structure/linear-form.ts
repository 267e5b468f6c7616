import { type IntExpr, type IntVar, type Operand, isVariable, kinds } from '@tutti-cp/concert';

/** A constant plus multiples of expressions that are not themselves sums. */
export interface LinearForm {
  readonly terms: Map<IntExpr, number>;
  readonly constant: number;
}

/** What may be written in place of a variable, if anything. */
export type Expansion = (variable: IntVar) => Operand | undefined;

/** Shared sums are walked once for each use, so beyond this many the rest stay whole. */
const MAX_SUMS = 100_000;

/** The form of `left - right`. */
export function linearForm(left: Operand, right: Operand = 0, expand?: Expansion): LinearForm {
  const terms = new Map<IntExpr, number>();
  const operands = [right, left];
  const factors = [-1, 1];
  let constant = 0;
  let sums = 0;
  while (operands.length > 0) {
    const operand = operands.pop() as Operand;
    const factor = factors.pop() as number;
    const meaning = isVariable(operand) ? expand?.(operand) : undefined;
    if (typeof operand === 'number') {
      constant += factor * operand;
    } else if (meaning !== undefined) {
      operands.push(meaning);
      factors.push(factor);
    } else if (kinds.linear.matches(operand) && ++sums <= MAX_SUMS) {
      for (let i = operand.args.terms.length - 1; i >= 0; i--) {
        operands.push(operand.args.terms[i]);
        factors.push(factor * operand.args.coefficients[i]);
      }
    } else {
      const total = (terms.get(operand) ?? 0) + factor;
      if (total !== 0 || operand.partial) terms.set(operand, total);
      else terms.delete(operand);
    }
  }
  return { terms, constant };
}

/** A variable plus a constant. */
export interface Shifted {
  readonly variable: IntVar;
  readonly offset: number;
}

export function asShifted(operand: Operand, expand?: Expansion): Shifted | undefined {
  const { terms, constant } = linearForm(operand, 0, expand);
  if (terms.size !== 1) return undefined;
  const [[variable, factor]] = terms;
  return factor === 1 && isVariable(variable) ? { variable, offset: constant } : undefined;
}

/** The forms that are at most 0 exactly when the comparison holds; nothing for `ne`. */
export function asUpperLimits(constraint: IntExpr, expand?: Expansion): LinearForm[] {
  if (!kinds.compare.matches(constraint)) return [];
  const { left, relation, right } = constraint.args;
  if (relation === 'ne') return [];
  if (relation === 'eq') return [linearForm(left, right, expand), linearForm(right, left, expand)];
  const isBelow = relation === 'le' || relation === 'lt';
  const { terms, constant } = linearForm(isBelow ? left : right, isBelow ? right : left, expand);
  return [{ terms, constant: relation === 'lt' || relation === 'gt' ? constant + 1 : constant }];
}
