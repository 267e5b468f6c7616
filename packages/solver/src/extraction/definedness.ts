import {
  Constraint,
  type ExpressionKind,
  type IntExpr,
  type Operand,
  kinds,
  operandsOf,
  postOrder,
} from '@tutti-cp/concert';
import { type Literal, TRUE, opposite } from '../engine/literal.js';
import type { History } from '../engine/reversible.js';
import { conjunction } from '../primitives/conjunction.js';
import type { Extraction } from './extraction.js';
import { Memo } from './memo.js';

/** When expressions have a value: divisors are not zero, indices are in range, and so on. */
export class Definedness {
  private readonly extraction: Extraction;
  private readonly known: Memo<IntExpr, Literal>;

  constructor(extraction: Extraction, history: History) {
    this.extraction = extraction;
    this.known = new Memo(history);
  }

  isRequired(expression: IntExpr): boolean {
    const literal = this.known.get(expression);
    return literal !== undefined && this.extraction.store.isTrue(literal);
  }

  /** Constrains the expressions to be defined. */
  require(expressions: readonly IntExpr[]): void {
    const { extraction, known } = this;
    const isStrict = (node: IntExpr): boolean => {
      if (!isPartial(node)) return false;
      if (!known.has(node) && !kinds.conditional.matches(node)) return true;
      extraction.store.addClause([this.literal(node)]);
      return false;
    };
    for (const node of postOrder(expressions, isStrict)) {
      const condition = (node.kind as ExpressionKind).definedWhen?.(node.args);
      if (condition !== undefined) extraction.enforce(condition);
      known.set(node, TRUE);
    }
  }

  /** The literal that is true exactly when all the operands of the constraint are defined. */
  ofOperands(node: IntExpr): Literal {
    const literals = operandsOf(node).map((operand: IntExpr): Literal => this.literal(operand));
    return conjunction(this.extraction.store, literals);
  }

  private literal(root: Operand): Literal {
    if (typeof root === 'number' || !isPartial(root)) return TRUE;
    const isNew = (node: IntExpr): boolean => isPartial(node) && !this.known.has(node);
    for (const node of postOrder([root], isNew)) this.known.set(node, this.derive(node));
    return this.known.get(root) as Literal;
  }

  private derive(node: IntExpr): Literal {
    const { extraction } = this;
    const { store } = extraction;
    if (kinds.conditional.matches(node)) {
      const { condition, whenTrue, whenFalse } = node.args;
      const holds = extraction.literal(condition);
      return conjunction(store, [
        opposite(conjunction(store, [holds, opposite(this.literal(whenTrue))])),
        opposite(conjunction(store, [opposite(holds), opposite(this.literal(whenFalse))])),
      ]);
    }
    const condition = (node.kind as ExpressionKind).definedWhen?.(node.args);
    const own = condition === undefined ? TRUE : extraction.literal(condition);
    return conjunction(store, [this.ofOperands(node), own]);
  }
}

function isPartial(node: IntExpr): boolean {
  return node.partial && !(node instanceof Constraint);
}
