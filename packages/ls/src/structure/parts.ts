import {
  type ArgsOf,
  type Constraint,
  type IntVar,
  type Operand,
  type IntExpr,
  type Model,
  type Solution,
  constant,
  kinds,
  operandsOf,
} from '@tutti-cp/concert';
import type { Work } from '@tutti-cp/solver';
import { type Shifted, asShifted } from './linear-form.js';

/** The model's constraints, with conjunctions taken apart. */
export function conjunctsOf(model: Model): Constraint[] {
  const conjuncts: Constraint[] = [];
  const queue = new Set(model.constraints);
  for (const constraint of queue) {
    if (!kinds.and.matches(constraint)) conjuncts.push(constraint);
    else for (const operand of constraint.args.operands) queue.add(operand);
  }
  return conjuncts;
}

/** As `postOrder` for one root, but in steps: the table of one `element` can be long. */
export function* nodesUnder(
  root: IntExpr,
  enter: (node: IntExpr) => boolean = (): boolean => true,
): Work<IntExpr[]> {
  const order = new Set<IntExpr>();
  const opened = new Set<IntExpr>();
  for (const stack = [root]; stack.length > 0;) {
    const node = stack[stack.length - 1];
    if (opened.has(node)) {
      order.add(stack.pop() as IntExpr);
    } else if (enter(node)) {
      opened.add(node);
      for (const operand of operandsOf(node).reverse()) stack.push(operand);
      yield kinds.element.matches(node) ? 8 + (node.args.items.length >> 3) : 8;
    } else {
      stack.pop();
    }
  }
  return [...order];
}

/** The first objective, as something to be made small. */
export function costExpression({ objectives }: Model): IntExpr {
  if (objectives.length === 0) return constant(0);
  const [{ sense, expression }] = objectives;
  return sense === 'minimize' ? expression : expression.negate();
}

/** The value of `costExpression`. */
export function costOfSolution(solution: Solution): number {
  const value = solution.objective ?? 0;
  return solution.model.objectives.at(0)?.sense === 'maximize' ? 0 - value : value;
}

/** A constraint on successor variables. */
export type TourConstraint = Constraint & { readonly args: ArgsOf<typeof kinds.circuit> };

export function isTour(node: IntExpr): node is TourConstraint {
  return (
    node.kind === kinds.circuit || node.kind === kinds.subCircuit || node.kind === kinds.routes
  );
}

/** The successors, if each is a variable of its own plus a constant. */
export function successorsOf({ args }: TourConstraint): Shifted[] | undefined {
  const next = args.next.flatMap((each: Operand): Shifted | [] => asShifted(each) ?? []);
  return new Set(variablesIn(next)).size === args.next.length ? next : undefined;
}

export function variablesIn(operands: readonly Shifted[]): IntVar[] {
  return operands.map(({ variable }: Shifted): IntVar => variable);
}
