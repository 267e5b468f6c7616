import { type IntVar, type Model, isVariable } from '@tutti-cp/concert';
import { foreignAmong } from '@tutti-cp/concert/structure';
import { SolverError } from '@tutti-cp/solver';

/** Returns the number, if it lies from `min` to `max`. */
export function requireWithin(
  name: string,
  value: number,
  min: number,
  max: number = Infinity,
): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  const range = max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
  throw new SolverError(`${name} must be a number ${range}, but is ${String(value)}`);
}

export function requireWhole(name: string, value: number, min: number = -Infinity): number {
  if (Number.isSafeInteger(value)) return requireWithin(name, value, min);
  throw new SolverError(`${name} must be an integer, but is ${String(value)}`);
}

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
