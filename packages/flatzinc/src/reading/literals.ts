/** What the two syntaxes ask of integers, sets and names. */
import type { Range } from '@tutti-cp/concert';
import { FlatZincError } from '../errors.js';
import type { Value } from '../value.js';
import type { Name } from './names.js';

/** Lists nest only in annotations; the limit turns a stack overflow into a clear error. */
const MAX_NESTING = 500;

export function checkNesting(depth: number): void {
  if (depth > MAX_NESTING) throw new FlatZincError(`lists are nested over ${MAX_NESTING} deep`);
}

export function exactInteger(integer: number): number {
  if (Number.isSafeInteger(integer)) return integer;
  throw new FlatZincError('an integer lies beyond ±2^53, where it cannot be held exactly');
}

/** The ends of a range may be of any size, since no variable gets that far. */
export function rangeOf(min: number, max: number): Range {
  return [clamp(min), clamp(max)];
}

function clamp(end: number): number {
  return Math.max(-Number.MAX_SAFE_INTEGER, Math.min(end, Number.MAX_SAFE_INTEGER));
}

export function declare(name: Name, value: Value): void {
  if (name.value !== undefined) throw new FlatZincError(`"${name.text}" is declared twice`);
  name.value = value;
}

export function valueOf(name: Name): Value {
  if (name.value === undefined) throw new FlatZincError(`"${name.text}" is not declared`);
  return name.value;
}
