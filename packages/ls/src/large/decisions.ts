import {
  type IntExpr,
  type IntVar,
  type Model,
  type Objective,
  type Operand,
  isVariable,
  kinds,
  variablesOf,
} from '@tutti-cp/concert';
import { structureOf } from '@tutti-cp/concert/structure';

/**
 * The variables worth fixing and freeing: those of the operands that the search branches on, or else
 * those that look like no result of others. Holding a result would hold its arguments too.
 */
export function decisionVariables(model: Model, branched: readonly Operand[]): IntVar[] {
  const results = new Set<Operand>(
    model.objectives.map(({ expression }: Objective): Operand => expression),
  );
  const isChoice = (variable: IntVar): boolean =>
    variable.domain.min < variable.domain.max && !results.has(variable);
  const given = variablesOf(
    branched.filter((each: Operand): each is IntExpr => typeof each !== 'number'),
  ).filter(isChoice);
  if (given.length > 2) return given;

  for (const constraint of structureOf(model).conjuncts) {
    const isEquation =
      kinds.iff.matches(constraint) ||
      (kinds.compare.matches(constraint) && constraint.args.relation === 'eq');
    if (!isEquation) continue;
    const { left, right } = constraint.args as { left: Operand; right: Operand };
    if (isVariable(right) && typeof left !== 'number') results.add(right);
    else if (isVariable(left) && typeof right !== 'number') results.add(left);
  }
  const choices = model.variables.filter(isChoice);
  return choices.length > 0 ? choices : [...model.variables];
}

/** A domain counts as wide beyond this many values for each variable. */
const WIDE = 4;

/** Where enough variables are narrow, the wide ones are most likely times and amounts that follow. */
export function withoutWideOnes(variables: readonly IntVar[]): readonly IntVar[] {
  const isNarrow = ({ domain }: IntVar): boolean => domain.size <= WIDE * variables.length;
  const narrow = variables.filter(isNarrow);
  return 3 * narrow.length >= variables.length ? narrow : variables;
}
