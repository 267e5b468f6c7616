import { Constraint, type IntExpr, type Operand } from './expression.js';
import type { ConstraintKind, ExpressionKind, ValueOf } from './kind.js';
import { conditional } from './kinds/arithmetic.js';
import { operandsOf, postOrder } from './traversal.js';
import type { IntVar } from './variable.js';

/** Up to this depth plain recursion is fastest; deeper nodes are remembered, and not recursed on. */
const SHALLOW = 4;

/**
 * Evaluates expressions where variable `i` has the value `values[i]`. A constraint gives 0 or 1, and
 * an undefined expression `NaN`. Results may be remembered, so `values` must not change afterwards.
 */
export function evaluator(values: ArrayLike<number>): ValueOf {
  let known: Map<IntExpr, number> | undefined;

  function value(operand: Operand): number {
    if (typeof operand === 'number') return operand;
    if (operand.depth === 0) return values[(operand as IntVar).index];
    return operand.depth <= SHALLOW ? compute(operand) : deepValue(operand);
  }

  function deepValue(root: IntExpr): number {
    const memory = (known ??= new Map<IntExpr, number>());
    if (!memory.has(root)) {
      const isNew = (node: IntExpr): boolean => node.depth > SHALLOW && !memory.has(node);
      for (const node of postOrder([root], isNew)) memory.set(node, compute(node));
    }
    return memory.get(root) as number;
  }

  function hasUndefinedOperand(node: IntExpr): boolean {
    return operandsOf(node).some((operand: IntExpr): boolean => Number.isNaN(value(operand)));
  }

  function compute(node: IntExpr): number {
    if (node instanceof Constraint) {
      if (node.partial && hasUndefinedOperand(node)) return 0;
      return (node.kind as ConstraintKind).holds(node.args, value) ? 1 : 0;
    }
    if (node.partial && node.kind !== conditional && hasUndefinedOperand(node)) return NaN;
    return (node.kind as ExpressionKind).evaluate(node.args, value) + 0;
  }

  return value;
}
