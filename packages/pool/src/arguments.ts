/** Checks on what callers pass. Each returns the value that it was given. */
import { SolverError } from '@tutti-cp/solver';

function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? `an array of length ${value.length}` : 'an object';
}

export function refusal(name: string, expected: string, value: unknown): SolverError {
  return new SolverError(`${name} must be ${expected}, but is ${describe(value)}`);
}

export function requireCount(name: string, value: number, least: number = 0): number {
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw refusal(name, `a whole number, ${least} or more`, value);
}

export function requireLimit(name: string, value: number): number {
  if (typeof value === 'number' && value >= 0) return value;
  throw refusal(name, 'a number that is not negative', value);
}

export function requireProbability(name: string, value: number): number {
  if (typeof value === 'number' && value >= 0 && value <= 1) return value;
  throw refusal(name, 'a number from 0 to 1', value);
}

export function requireSeed(seed: number): number {
  if (Number.isSafeInteger(seed)) return seed;
  throw refusal('seed', 'an integer', seed);
}

export function requireFunction<Value>(name: string, value: Value): Value {
  if (typeof value === 'function') return value;
  throw refusal(name, 'a function', value);
}

/** For what a user's function has chosen among `count` things. */
export function requireIndex(name: string, value: number, count: number): number {
  if (Number.isInteger(value) && value >= 0 && value < count) return value;
  throw refusal(name, `an index below ${count}`, value);
}
