import type { IntExpr, Operand } from '../expression.js';
import type { Model } from '../model.js';

/** The first of the operands that belongs to another model: other than `model`, or else the first one's. */
export function foreignAmong(operands: readonly Operand[], model?: Model): Operand | undefined {
  let owner = model;
  return operands.find((operand: Operand): boolean => {
    const own = (operand as Partial<IntExpr> | undefined)?.model;
    return own !== undefined && own !== (owner ??= own);
  });
}
