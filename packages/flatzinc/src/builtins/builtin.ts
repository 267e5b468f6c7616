/** How builtins are declared: the types of their arguments, and the constraint they make of them. */
import { BoolVar, type Constraint, Domain, IntVar, type Operand, and, or } from '@tutti-cp/concert';
import { FlatZincError } from '../errors.js';
import { type Value, describe, isArray } from '../value.js';

/** Checks an argument, and converts it to what concert takes. */
export type ArgumentType<Converted> = (value: Value) => Converted;

/** A FlatZinc predicate. Its `_reif` and `_imp` forms follow from it. */
export interface Builtin {
  readonly signature: readonly ArgumentType<unknown>[];
  build(args: readonly Value[]): Constraint;
}

/** Builtins by name. Those that share a name differ in their number of arguments. */
export type Builtins = Readonly<Record<string, Builtin | readonly Builtin[]>>;

export const TRUE: Constraint = and([]).setName('true');
export const FALSE: Constraint = or([]).setName('false');

/** Declares a builtin. `build` may throw a `FlatZincError` for arguments that do not fit together. */
export function builtin<Args extends unknown[]>(
  signature: { readonly [Position in keyof Args]: ArgumentType<Args[Position]> },
  build: (...args: Args) => Constraint,
): Builtin {
  const types: readonly ArgumentType<unknown>[] = signature;
  return {
    signature: types,
    build(args: readonly Value[]): Constraint {
      const converted = new Array<unknown>(types.length);
      for (let i = 0; i < types.length; i++) converted[i] = types[i](args[i]);
      return build(...(converted as Args));
    },
  };
}

function mismatch(expected: string, value: Value): never {
  throw new FlatZincError(`expected ${expected}, but found ${describe(value)}`);
}

/** `int`. */
export function int(value: Value): number {
  if (typeof value === 'number') return value;
  return typeof value === 'boolean' ? Number(value) : mismatch('an integer constant', value);
}

/** `var int`. A Boolean counts as 0 or 1. */
export function varInt(value: Value): Operand {
  if (typeof value === 'number' || value instanceof IntVar || value instanceof BoolVar)
    return value;
  return typeof value === 'boolean' ? Number(value) : mismatch('an integer', value);
}

/** `var bool`. */
export function varBool(value: Value): Constraint {
  if (value instanceof BoolVar) return value;
  if (typeof value === 'boolean') return value ? TRUE : FALSE;
  return mismatch('a Boolean', value);
}

/** `set of int`. */
export function intSet(value: Value): Domain {
  return value instanceof Domain ? value : mismatch('a constant set of integers', value);
}

export function arrayOf<Item>(item: ArgumentType<Item>): ArgumentType<Item[]> {
  return (value: Value): Item[] => (isArray(value) ? value.map(item) : mismatch('an array', value));
}

export const ints: ArgumentType<number[]> = arrayOf(int);
export const varInts: ArgumentType<Operand[]> = arrayOf(varInt);
export const varBools: ArgumentType<Constraint[]> = arrayOf(varBool);

/** `operand - first`: an index that counts from `first`, as concert's, which count from 0. */
export function fromZero(operand: Operand, first: number): Operand {
  if (typeof operand === 'number') return operand - first;
  return first === 0 ? operand : operand.minus(first);
}
