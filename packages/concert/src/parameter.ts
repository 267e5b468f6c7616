import { Domain, type Range } from './domain.js';
import { ModelError, describe } from './errors.js';
import { Constraint, IntExpr, type Operand } from './expression.js';

/** The type of one argument of a kind. It guards both modelling calls and models read from JSON. */
export interface Parameter<Value> {
  /** Checks `value` and returns a private copy; each expression in it is appended to `found`. */
  accept(value: unknown, found: IntExpr[]): Value;
}

/** The parameters of a kind, by name. */
export type ParameterShape = Readonly<Record<string, Parameter<unknown>>>;

/** The arguments that fit the given parameters. */
export type Arguments<Shape extends ParameterShape> = {
  readonly [Name in keyof Shape]: Shape[Name] extends Parameter<infer Value> ? Value : never;
};

/** A rejected argument. Its path is filled in as the error passes the lists and records above. */
export class ArgumentError extends ModelError {
  path: string = '';

  constructor(expected: string, value: unknown) {
    super(
      `must be ${expected}, but is ${isDecimal(value) ? `the decimal ${value}` : describe(value)}`,
    );
  }
}

export const DECIMAL: string = 'tutti.decimal';

function isDecimal(value: unknown): boolean {
  return value instanceof IntExpr && value.kind.name === DECIMAL;
}

function within(step: string, error: unknown): unknown {
  if (error instanceof ArgumentError) error.path = step + error.path;
  return error;
}

const integer: Parameter<number> = {
  accept(value: unknown): number {
    if (!Number.isSafeInteger(value)) throw new ArgumentError('an integer', value);
    return (value as number) + 0; // Turns -0 into 0.
  },
};

const boolean: Parameter<boolean> = {
  accept(value: unknown): boolean {
    if (typeof value !== 'boolean') throw new ArgumentError('true or false', value);
    return value;
  },
};

const operand: Parameter<Operand> = {
  accept(value: unknown, found: IntExpr[]): Operand {
    if (value instanceof IntExpr && !isDecimal(value)) {
      found.push(value);
      return value;
    }
    if (!Number.isSafeInteger(value)) throw new ArgumentError('an expression or integer', value);
    return (value as number) + 0;
  },
};

const constraint: Parameter<Constraint> = {
  accept(value: unknown, found: IntExpr[]): Constraint {
    if (!(value instanceof Constraint)) throw new ArgumentError('a constraint', value);
    found.push(value);
    return value;
  },
};

function list<Item>(item: Parameter<Item>): Parameter<readonly Item[]> {
  return {
    accept(value: unknown, found: IntExpr[]): readonly Item[] {
      if (!Array.isArray(value) && !ArrayBuffer.isView(value)) {
        throw new ArgumentError('an array', value);
      }
      const items = Array.isArray(value) ? value.slice() : Array.from(value as Int32Array);
      let index = 0;
      try {
        for (; index < items.length; index++) items[index] = item.accept(items[index], found);
      } catch (error) {
        throw within(`[${index}]`, error);
      }
      return items as Item[];
    },
  };
}

function record<Shape extends ParameterShape>(shape: Shape): Parameter<Arguments<Shape>> {
  const names = Object.keys(shape);
  const parameters = Object.values(shape);
  // Saved models mark their references to expressions with "$".
  const reserved = names.find((name: string): boolean => name.startsWith('$'));
  if (reserved !== undefined)
    throw new ModelError(`the parameter "${reserved}" may not start with "$"`);
  return {
    accept(value: unknown, found: IntExpr[]): Arguments<Shape> {
      if (typeof value !== 'object' || value === null) throw new ArgumentError('an object', value);
      const copy: Record<string, unknown> = {};
      let index = 0;
      try {
        for (; index < names.length; index++) {
          const name = names[index];
          copy[name] = parameters[index].accept((value as Record<string, unknown>)[name], found);
        }
      } catch (error) {
        throw within(`.${names[index]}`, error);
      }
      return copy as Arguments<Shape>;
    },
  };
}

function oneOf<const Choice extends string>(...choices: Choice[]): Parameter<Choice> {
  return {
    accept(value: unknown): Choice {
      if (!choices.includes(value as Choice)) {
        throw new ArgumentError(`one of ${choices.join(', ')}`, value);
      }
      return value as Choice;
    },
  };
}

function optional<Value>(present: Parameter<Value>): Parameter<Value | undefined> {
  return {
    accept: (value: unknown, found: IntExpr[]): Value | undefined =>
      value === undefined || value === null ? undefined : present.accept(value, found),
  };
}

const pairs: Parameter<readonly (readonly number[])[]> = list(list(integer));

const ranges: Parameter<readonly Range[]> = {
  accept(value: unknown, found: IntExpr[]): readonly Range[] {
    const given = pairs.accept(value, found);
    if (given.some((pair: readonly number[]): boolean => pair.length !== 2)) {
      throw new ArgumentError('a list of [min, max] pairs', value);
    }
    return Domain.union(given as readonly Range[]).ranges;
  },
};

/** The building blocks for the `parameters` of `defineConstraint`. */
export const parameter = {
  integer,
  boolean,
  /** An expression or an integer. */
  operand,
  constraint,
  /** A set of integers, as `[min, max]` pairs; the kind receives them sorted and disjoint. */
  ranges,
  integers: list(integer),
  operands: list(operand),
  list,
  record,
  oneOf,
  optional,
} as const;
