import { IntExpr } from './expression.js';
import type { Model, Objective } from './model.js';
import { type IntVar, isVariable } from './variable.js';

/** The expressions that occur directly in the arguments of `expression`, in order. */
export function operandsOf(expression: Pick<IntExpr, 'args'>): IntExpr[] {
  const operands: IntExpr[] = [];
  collect(expression.args, operands);
  return operands;
}

function collect(value: unknown, operands: IntExpr[]): void {
  if (typeof value !== 'object' || value === null) return;
  if (value instanceof IntExpr) return void operands.push(value);
  const items: readonly unknown[] = Array.isArray(value) ? value : Object.values(value);
  // Lists of numbers can be long, and a call for each costs more than all the rest.
  for (let i = 0; i < items.length; i++)
    if (typeof items[i] === 'object') collect(items[i], operands);
}

/**
 * Every distinct node under `roots`, each after its operands. Nodes that `enter` refuses are left
 * out with all that lies only below them. It uses no recursion, so any depth is safe.
 */
export function postOrder(
  roots: Iterable<IntExpr>,
  enter: (node: IntExpr) => boolean = (): boolean => true,
): IntExpr[] {
  const order: IntExpr[] = [];
  const seen = new Set<IntExpr>();
  const stack: IntExpr[] = [...roots].reverse();
  const expanded: boolean[] = stack.map((): boolean => false);
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (expanded.pop() === true) {
      order.push(node);
    } else if (!seen.has(node) && enter(node)) {
      seen.add(node);
      stack.push(node);
      expanded.push(true);
      for (const operand of operandsOf(node).reverse()) {
        stack.push(operand);
        expanded.push(false);
      }
    }
  }
  return order;
}

/** The distinct variables that occur in the expressions. */
export function variablesOf(expressions: Iterable<IntExpr>): IntVar[] {
  return postOrder(expressions).filter(isVariable);
}

/** The constraints of a model, and then the expressions of its objectives. */
export function rootsOf({ constraints, objectives }: Model): IntExpr[] {
  return [...constraints, ...objectives.map(({ expression }: Objective): IntExpr => expression)];
}

/** The compound expressions of a model, in an order that every copy of the model shares. */
export function nodesOf(model: Model): IntExpr[] {
  return postOrder(rootsOf(model), (node: IntExpr): boolean => !isVariable(node));
}
