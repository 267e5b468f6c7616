/** Checks on what callers pass. Each returns the value that it was given. */
import { refusal } from '@tutti-cp/solver/orchestration';

export function requireFunction<Value>(name: string, value: Value): Value {
  if (typeof value === 'function') return value;
  throw refusal(name, 'a function', value);
}

/** For what a user's function has chosen among `count` things. */
export function requireIndex(name: string, value: number, count: number): number {
  if (Number.isInteger(value) && value >= 0 && value < count) return value;
  throw refusal(name, `an index below ${count}`, value);
}
