/** From the solution of one model to a changed one. */
import { ModelError, describe } from '../errors.js';
import type { Constraint, Operand } from '../expression.js';
import { evaluateAt } from '../evaluation.js';
import { Model } from '../model.js';
import { asExpression } from '../operators.js';
import { type Task, whenPresent } from '../scheduling/interval.js';
import { Solution } from '../solution.js';
import { variablesOf } from '../traversal.js';
import type { IntVar } from '../variable.js';

/** For the option `hint`: the values that the solution has for variables with the same names as the model's. */
export function carryOver(solution: Solution, model: Model): [IntVar, number][] {
  if (!(solution instanceof Solution && model instanceof Model))
    throw new ModelError('carryOver: expected a solution and a model');
  const known = new Map<string, number>();
  for (const [index, value] of solution.toArray().entries()) {
    const name = solution.model.variables[index].getName();
    known.set(name, name === '' || known.has(name) ? NaN : value);
  }
  return model.variables.flatMap((variable: IntVar): [IntVar, number][] => {
    const value = known.get(variable.getName()) ?? NaN;
    return variable.domain.has(value) && !Number.isNaN(value) ? [[variable, value]] : [];
  });
}

/** The constraints that keep each task which the hint starts before `now` as it is, and have all others start no sooner. */
export function holdBegun(
  tasks: readonly Task[],
  hint: readonly (readonly [IntVar, number])[],
  now: number,
): Constraint[] {
  if (!Array.isArray(tasks) || !Array.isArray(hint))
    throw new ModelError('holdBegun: expected tasks, and pairs of a variable and a value');
  if (!Number.isInteger(now))
    throw new ModelError(`holdBegun: expected a time, but got ${describe(now)}`);
  const values: number[] = [];
  for (const [{ index }, value] of hint) values[index] = value;
  const evaluate = evaluateAt(values);
  const valueOf = (operand: Operand): number =>
    variablesOf([asExpression(operand)]).every(({ index }: IntVar): boolean => index in values)
      ? evaluate(operand)
      : NaN;
  return tasks.flatMap((task: Task): Constraint[] => {
    const { presence } = task;
    const start = asExpression(task.start);
    if (!(valueOf(start) < now && valueOf(presence ?? 1) === 1))
      return [whenPresent([task], start.ge(now))];
    return [start.eq(valueOf(start)), ...(presence ? [presence] : [])];
  });
}
