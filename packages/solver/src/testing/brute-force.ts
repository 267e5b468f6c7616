import {
  Constraint,
  type ConstraintKind,
  type Domain,
  type IntExpr,
  type Model,
  type Objective,
  evaluateAt,
  isVariable,
  postOrder,
} from '@tutti-cp/concert';

/** A value for each variable of a model, by index. */
export type Assignment = readonly number[];

/** The most values that one enumeration tries. */
const MAX_STEPS = 2 ** 22;

/**
 * The assignments from `domains` that satisfy the predicates of the model's constraints and give its
 * objectives a value, up to `limit` of them. Returns nothing if there are too many to try.
 */
export function bruteForce(
  model: Model,
  domains: readonly Domain[],
  limit: number = Infinity,
): Assignment[] | undefined {
  if (domains.some(({ size }: Domain): boolean => size > MAX_STEPS)) return undefined;
  // An expression is due as soon as the last variable that it can depend on has a value.
  const due = Array.from({ length: domains.length + 1 }, (): IntExpr[] => []);
  const lastOf = (expression: IntExpr): number =>
    postOrder([expression]).reduce((last: number, node: IntExpr): number => {
      if (isVariable(node)) return Math.max(last, node.index);
      return readsModel(node) ? domains.length - 1 : last;
    }, -1);
  const objectives = model.objectives
    .map(({ expression }: Objective): IntExpr => expression)
    .filter((expression: IntExpr): boolean => !(expression instanceof Constraint));
  for (const each of [...model.constraints, ...objectives]) due[lastOf(each) + 1].push(each);

  const values = domains.map((): number => 0);
  const solutions: Assignment[] = [];
  let steps = 0;
  const isMet = (expression: IntExpr): boolean => {
    const value = evaluateAt(values, false, model)(expression);
    return expression instanceof Constraint ? value === 1 : !Number.isNaN(value);
  };
  const extend = (count: number): void => {
    if (!due[count].every(isMet)) return;
    if (count === domains.length) return void solutions.push([...values]);
    for (const value of domains[count]) {
      if (solutions.length >= limit || ++steps > MAX_STEPS) return;
      values[count] = value;
      extend(count + 1);
    }
  };
  extend(0);
  return steps > MAX_STEPS ? undefined : solutions;
}

/** Whether the predicate takes the model, its third parameter, and so may read any variable. */
function readsModel(node: IntExpr): boolean {
  return node instanceof Constraint && (node.kind as ConstraintKind).holds.length > 2;
}
