import { ModelError } from './errors.js';
import { Constraint, type IntExpr, type Operand } from './expression.js';
import type { ConstraintKind, ExpressionKind, ValueOf } from './kind.js';
import { conditional, linear, times } from './algebra/arithmetic.js';
import { compare } from './algebra/logic.js';
import type { Model } from './model.js';
import { operandsOf, postOrder } from './traversal.js';
import type { IntVar } from './variable.js';

/** Up to this depth plain recursion is fastest; deeper nodes are remembered, and not recursed on. */
const SHALLOW = 4;
/** After this many nodes under one root, shallow ones are remembered too: they may be shared. */
const FORGETFUL_STEPS = 4096;

/**
 * Evaluates expressions where variable `i` has the value `values[i]`. A constraint gives 0 or 1, and
 * an undefined expression `NaN`. Results may be remembered, so `values` must not change afterwards.
 * Sums, products and comparisons are exact at any size. Elsewhere a value beyond 2^53 is rounded;
 * with `exact` that is an error. `model` is needed only for a
 * constraint that refers to the rest of its model and has no variable to tell which that is.
 */
export function evaluateAt(
  values: ArrayLike<number>,
  exact: boolean = false,
  model?: Model,
): ValueOf {
  let known: Map<IntExpr, number> | undefined;
  /** The sums and products that have passed 2^53. */
  let huge: Map<Operand, bigint> | undefined;
  let steps = 0;
  let owner: Model | undefined;

  function value(operand: Operand): number {
    if (typeof operand === 'number') return operand;
    if (operand.depth === 0) return values[(operand as IntVar).index];
    return operand.depth <= SHALLOW && ++steps <= FORGETFUL_STEPS && huge === undefined
      ? compute(operand)
      : remembered(operand);
  }

  function remembered(root: IntExpr): number {
    const memory = (known ??= new Map<IntExpr, number>());
    if (memory.has(root)) return memory.get(root) as number;
    if (root.depth <= SHALLOW) {
      memory.set(root, compute(root));
    } else {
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
      const truth = (node.kind as ConstraintKind).holds(node.args, value, owner) ? 1 : 0;
      return huge === undefined ? truth : revise(node, truth);
    }
    if (node.mayLackOperand && node.kind !== conditional && hasUndefinedOperand(node)) return NaN;
    const result = (node.kind as ExpressionKind).evaluate(node.args, value) + 0;
    const isSafe = !(Math.abs(result) > Number.MAX_SAFE_INTEGER);
    return isSafe && huge === undefined ? result : revise(node, result);
  }

  /** The value of a node that is huge, or may have been computed from a rounded one. */
  function revise(node: IntExpr, rounded: number): number {
    const values = (huge ??= new Map<Operand, bigint>());
    const big = (operand: Operand): bigint => values.get(operand) ?? BigInt(value(operand));
    const operands = operandsOf(node);
    const isFinite = operands.every((each: IntExpr): boolean => Number.isFinite(value(each)));
    if (isFinite && compare.matches(node)) {
      const difference = Number(big(node.args.left) - big(node.args.right));
      return Number(compare.holds({ ...node.args, left: difference, right: 0 }, Number));
    }
    let total: bigint;
    if (isFinite && times.matches(node)) {
      total = big(node.args.left) * big(node.args.right);
    } else if (isFinite && linear.matches(node)) {
      const { coefficients, terms } = node.args;
      total = 0n;
      for (const [i, term] of terms.entries()) total += BigInt(coefficients[i]) * big(term);
    } else {
      for (const operand of operands) requireExact(operand, values.has(operand) ? Infinity : 0);
      return requireExact(node, rounded);
    }
    if (!Number.isSafeInteger(Number(total))) values.set(node, total);
    return Number(total);
  }

  function requireExact(node: Operand, result: number): number {
    if (!exact || !(Math.abs(result) > Number.MAX_SAFE_INTEGER)) return result;
    throw new ModelError(`value: "${node.toString()}" is too large to be exact in this solution`);
  }

  return (root: Operand): number => {
    steps = 0;
    owner = typeof root === 'number' ? model : (root.model ?? model);
    return requireExact(root, value(root));
  };
}
