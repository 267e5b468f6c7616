import { type IntVar, type Model, isVariable } from '@tutti-cp/concert';
import { foreignAmong } from '@tutti-cp/concert/structure';
import { SolverError } from '@tutti-cp/solver';

/** Returns a copy. */
export function requireVariables(
  caller: string,
  variables: readonly IntVar[],
  model?: Model,
): IntVar[] {
  if (!Array.isArray(variables)) throw new SolverError(`${caller}: expected an array of variables`);
  const stray = variables.findIndex((each: IntVar): boolean => each === null || !isVariable(each));
  if (stray >= 0) throw new SolverError(`${caller}: item ${stray} is not a variable`);
  const foreign = foreignAmong(variables, model);
  if (foreign !== undefined)
    throw new SolverError(`${caller}: "${foreign}" belongs to another model`);
  return [...variables];
}
