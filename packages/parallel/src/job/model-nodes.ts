import { type IntExpr, type Model, type Objective, isVariable, postOrder } from '@tutti-cp/concert';

/** The compound expressions of a model, in an order that every copy of the model shares. */
export function nodesOf(model: Model): IntExpr[] {
  const objectives = model.objectives.map(({ expression }: Objective): IntExpr => expression);
  return postOrder(
    [...model.constraints, ...objectives],
    (node: IntExpr): boolean => !isVariable(node),
  );
}
