import { Domain, IntExpr, type IntVar } from '@tutti-cp/concert';

/** An annotation, with its arguments if it has any. */
export class Annotation {
  readonly name: string;
  readonly args: readonly Value[];

  constructor(name: string, args: readonly Value[]) {
    this.name = name;
    this.args = args;
  }
}

/** A float or a set of floats. Parameters and annotations may hold one, but nothing here uses it. */
export const FLOAT: unique symbol = Symbol('a float');

/** A string, which only annotations that are ignored contain. */
export const STRING: unique symbol = Symbol('a string');

/** A FlatZinc expression, with its identifiers resolved. A `Domain` is a constant set. */
export type Value =
  number | boolean | IntVar | Domain | Annotation | typeof FLOAT | typeof STRING | readonly Value[];

export const NO_ANNOTATIONS: readonly Annotation[] = [];

export function isArray(value: Value | undefined): value is readonly Value[] {
  return Array.isArray(value);
}

/** The value in a few words, for error messages. */
export function describe(value: Value): string {
  if (typeof value === 'symbol') return value.description as string;
  if (isArray(value)) return 'an array';
  if (value instanceof Domain) return 'a set';
  if (value instanceof Annotation) return `"${value.name}"`;
  return value instanceof IntExpr ? 'a variable' : `${value as number | boolean}`;
}
