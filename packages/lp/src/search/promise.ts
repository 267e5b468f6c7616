import { type Constraint, type Kind, type Operand, isVariable, kinds } from '@tutti-cp/concert';
import { LinearForm, structureOf } from '@tutti-cp/concert/structure';
import type { Extraction } from '@tutti-cp/solver';
import { widthOf } from '../rows/expressions.js';

const PLAIN_KINDS: readonly Kind[] = [kinds.compare, kinds.member, kinds.or, kinds.not, kinds.iff];
/** From so many terms on, clauses have a hard time with the bound of a sum. */
const LONG_OBJECTIVE = 64;

/**
 * Whether the model is of the sort that a relaxation usually decides: it has no global constraints,
 * whose propagators see most of what their rows would, and its objective, if any, is a long sum.
 */
export function isPromising(extraction: Extraction): boolean {
  const { conjuncts, objective } = structureOf(extraction.model, extraction);
  const isPlain = (each: Constraint): boolean =>
    PLAIN_KINDS.includes(each.kind) || isVariable(each);
  if (!conjuncts.every(isPlain)) return false;
  if (objective === undefined) return true;
  const { expression } = objective;
  if (!isVariable(expression)) return isLong(expression);
  const mentions = (side: Operand): boolean =>
    side === expression || (kinds.linear.matches(side) && side.args.terms.includes(expression));
  return conjuncts.some((each: Constraint): boolean => {
    const sides = kinds.compare.matches(each) ? [each.args.left, each.args.right] : [];
    return sides.some(mentions) && sides.some(isLong);
  });
}

function isLong(sum: Operand): boolean {
  return widthOf(LinearForm.of(sum)) >= LONG_OBJECTIVE;
}
