import { type IntExpr, type Operand, kinds, postOrder } from '@tutti-cp/concert';
import { type Sum, exact } from '../primitives/sum.js';

/** What to do with the parts of an expression that are not expanded. */
export interface Leaves {
  /** Whether a linear node has a variable of its own already. */
  isKnown(node: IntExpr): boolean;
  add(sum: Sum, factor: number, leaf: IntExpr): void;
}

/** Up to this depth, plain recursion is fastest, and sharing cannot blow it up by much. */
const SHALLOW = 3;

/** Adds `factor * operand` to `sum`, expanding nested linear expressions of any depth. */
export function linearise(sum: Sum, factor: number, operand: Operand, leaves: Leaves): void {
  if (typeof operand === 'number') {
    sum.addConstant(factor * operand);
  } else if (!kinds.linear.matches(operand) || leaves.isKnown(operand)) {
    leaves.add(sum, factor, operand);
  } else if (operand.depth <= SHALLOW) {
    const { coefficients, terms } = operand.args;
    for (let i = 0; i < terms.length; i++) {
      linearise(sum, exact(factor * coefficients[i]), terms[i], leaves);
    }
  } else {
    lineariseDeep(sum, factor, operand, leaves);
  }
}

/** Passes factors down from parents to children, so that a shared node is expanded only once. */
function lineariseDeep(sum: Sum, factor: number, root: IntExpr, leaves: Leaves): void {
  const isInner = (node: IntExpr): boolean =>
    node.depth > SHALLOW && kinds.linear.matches(node) && !leaves.isKnown(node);
  const nodes = postOrder([root], isInner);
  const factors = new Map(nodes.map((node: IntExpr): [Operand, number] => [node, 0]));
  factors.set(root, factor);
  for (const node of nodes.reverse()) {
    if (!kinds.linear.matches(node)) continue;
    const { coefficients, terms } = node.args;
    for (const [i, term] of terms.entries()) {
      const share = exact((factors.get(node) as number) * coefficients[i]);
      const before = factors.get(term);
      if (before === undefined) linearise(sum, share, term, leaves);
      else factors.set(term, exact(before + share));
    }
  }
}
