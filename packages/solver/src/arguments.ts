/** Checks on what callers pass. Each `require` returns the value that it was given. */
import { describe } from '@tutti-cp/concert/structure';
import { SolverError } from './errors.js';

/** The error for a value that is not as expected. */
export function refusal(name: string, expected: string, value: unknown): SolverError {
  return new SolverError(`${name} must be ${expected}, but is ${describe(value)}`);
}

/** Refuses all but a number from `min` to `max`. By default that is any limit, even `Infinity`. */
export function requireNumber(
  name: string,
  value: number,
  min: number = 0,
  max: number = Infinity,
): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  if (max < Infinity) throw refusal(name, `a number from ${min} to ${max}`, value);
  throw refusal(
    name,
    `a number ${min === 0 ? 'that is not negative' : `of at least ${min}`}`,
    value,
  );
}

/** Refuses all but an integer of at least `min`. */
export function requireWhole(name: string, value: number, min: number = -Infinity): number {
  if (Number.isSafeInteger(value) && value >= min) return value;
  throw refusal(name, min === -Infinity ? 'an integer' : `a whole number, ${min} or more`, value);
}

/** The last entry with that name, so that a plugin can replace one. `complain` is told what there is. */
export function lookUp<Entry extends { readonly name: string }>(
  entries: readonly Entry[],
  name: string,
  complain: (known: string) => string,
): Entry {
  const found = entries.findLast((entry: Entry): boolean => entry.name === name);
  if (found !== undefined) return found;
  const known = new Set(entries.map((entry: Entry): string => entry.name));
  throw new SolverError(complain([...known].join(', ')));
}
