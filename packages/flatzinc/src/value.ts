import { Domain, IntExpr, type IntVar, type Operand, type Range } from '@tutti-cp/concert';

/** An annotation, with its arguments if it has any. */
export class Annotation {
  readonly name: string;
  readonly args: readonly Value[];

  constructor(name: string, args: readonly Value[]) {
    this.name = name;
    this.args = args;
  }
}

/** A float constant. */
export class Real {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

export class FloatSet {
  static readonly ALL: FloatSet = new FloatSet([[-Infinity, Infinity]]);
  readonly ranges: readonly Range[];

  constructor(ranges: readonly Range[]) {
    this.ranges = ranges;
  }

  /** From pairs of numbers of either sort. */
  static of(pairs: readonly (readonly unknown[])[]): FloatSet {
    const numberOf = (end: unknown): number => (end instanceof Real ? end.value : Number(end));
    return new FloatSet(
      pairs.map(([min, max]: readonly unknown[]): Range => [numberOf(min), numberOf(max)]),
    );
  }
}

export interface Fraction {
  readonly numerator: Operand;
  readonly denominator: number;
}

export class FloatVar {
  name: string;
  /** Of its declaration, if that is known. */
  line: number | undefined = undefined;
  /** What it is, once the whole file has been read. */
  fraction: Fraction | undefined = undefined;

  constructor(name: string) {
    this.name = name;
  }

  /** Whether MiniZinc has made its name up. */
  get isIntroduced(): boolean {
    return this.name.startsWith('X_INTRODUCED_');
  }
}

export function isFloat(value: Value): value is Real | FloatVar {
  return value instanceof Real || value instanceof FloatVar;
}

/** A string, which only annotations that are ignored contain. */
export const STRING: unique symbol = Symbol('a string');

/** A FlatZinc expression, with its identifiers resolved. A `Domain` is a constant set. */
export type Value =
  | number
  | boolean
  | IntVar
  | Domain
  | Annotation
  | Real
  | FloatSet
  | FloatVar
  | typeof STRING
  | readonly Value[];

export const NO_ANNOTATIONS: readonly Annotation[] = [];

export function isArray(value: Value | undefined): value is readonly Value[] {
  return Array.isArray(value);
}

/** The value in a few words, for error messages. */
export function describe(value: Value): string {
  if (typeof value === 'symbol') return value.description as string;
  if (isArray(value)) return 'an array';
  if (isFloat(value)) return 'a float';
  if (value instanceof Domain || value instanceof FloatSet) return 'a set';
  if (value instanceof Annotation) return `"${value.name}"`;
  return value instanceof IntExpr ? 'a variable' : `${value as number | boolean}`;
}
