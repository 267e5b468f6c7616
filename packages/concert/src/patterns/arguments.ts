import { ModelError, describe } from '../errors.js';
import { ArgumentError, type Parameter } from '../parameter.js';
import { Constraint, type IntExpr, type Operand } from '../expression.js';
import type { ExpressionKind } from '../kind.js';
import { postOrder } from '../traversal.js';
import type { Range } from '../domain.js';
import { asExpression } from '../operators.js';
import { propagateRanges } from '../structure/ranges.js';

/** The argument as that parameter takes it, or an error that names it. */
export function checked<Value>(
  caller: string,
  name: string,
  type: Parameter<Value>,
  value: unknown,
): Value {
  try {
    return type.accept(value, []);
  } catch (error) {
    throw error instanceof ArgumentError
      ? new ModelError(`${caller}: ${name}${error.path} ${error.message}`)
      : error;
  }
}

export function requireArray<Item>(
  caller: string,
  name: string,
  value: readonly Item[],
): readonly Item[] {
  if (Array.isArray(value)) return value;
  throw new ModelError(`${caller}: ${name} must be an array, but is ${describe(value)}`);
}

/** What each term can be by the domains of its variables. A term that is never defined counts as 0. */
export function rangesOf(terms: readonly Operand[]): Range[] {
  return terms.map(
    (term: Operand): Range => propagateRanges([], [asExpression(term)])?.[0] ?? [0, 0],
  );
}

/** False if the domains of its variables show that it always has a value. */
export function mayBeUndefined(term: IntExpr): boolean {
  const nodes = postOrder(
    [term],
    (node: IntExpr): boolean => node.partial && !(node instanceof Constraint),
  );
  const conditions = nodes.flatMap(
    ({ kind, args }: IntExpr): Constraint | [] =>
      (kind as ExpressionKind).definedWhen?.(args) ?? [],
  );
  return rangesOf(conditions).some(([least]: Range): boolean => least < 1);
}
