/**
 * Float variables that constraints define from integers. Each becomes a fraction, in the order in which its
 * definition can be had, and all other constraints on them become integer ones.
 */
import {
  type Constraint,
  ModelError,
  type Operand,
  type Range,
  and,
  element,
  max,
  min,
  or,
} from '@tutti-cp/concert';
import { asExpression } from '@tutti-cp/concert/structure';
import { arrayOf, fromZero, varBool, varInt } from '../builtins/builtin.js';
import { type Relation, compare } from '../builtins/integer.js';
import { equivalence, implication } from '../builtins/reification.js';
import { FlatZincError, atLine } from '../errors.js';
import {
  FloatSet,
  FloatVar,
  type Fraction,
  Real,
  type Value,
  describe,
  isArray,
} from '../value.js';
import { aligned, combination, exact, fractionOf, quotient } from './fractions.js';

/** MiniZinc computes the bounds of floats in doubles, which may cut a little too much. */
const SLACK = 1e-12;
const [ONE, MINUS_ONE] = [1, -1].map(fractionOf);
const COMPARISON = /^float_(lin_)?(eq|ne|le|lt)(_reif|_imp)?$/;

/** A constraint, which may define `results` once all its other variables are known. */
interface Statement {
  readonly name: string;
  readonly line: number;
  readonly results: readonly Value[];
  missing: number;
  isDone: boolean;
  define(variable: FloatVar): Fraction;
  build(): Constraint;
}

type Meaning = Pick<Statement, 'results' | 'define' | 'build'>;

/** The last argument as a function of the others. */
const FUNCTIONS: Readonly<Record<string, (first: Value, second: Value) => Fraction>> = {
  int2float: (x: Value): Fraction => ({ numerator: varInt(x), denominator: 1 }),
  float_plus: (a: Value, b: Value): Fraction => combination([ONE, ONE], [known(a), known(b)]),
  float_times(a: Value, b: Value): Fraction {
    const [left, right] = [known(a), known(b)];
    return {
      numerator: asExpression(left.numerator).times(right.numerator),
      denominator: exact(left.denominator * right.denominator),
    };
  },
  float_div(a: Value, b: Value): Fraction {
    if (!(b instanceof Real) || b.value === 0)
      throw new FlatZincError('a float can be divided only by a constant other than 0');
    return combination([quotient(ONE, known(b))], [known(a)]);
  },
  float_abs: (a: Value): Fraction =>
    over([a], ([term]: Operand[]): Operand => asExpression(term).abs()),
  float_max: (a: Value, b: Value): Fraction => over([a, b], max),
  float_min: (a: Value, b: Value): Fraction => over([a, b], min),
  array_float_element: elementOf,
  array_var_float_element: elementOf,
  array_float_maximum: (terms: Value): Fraction => over(terms, max),
  array_float_minimum: (terms: Value): Fraction => over(terms, min),
};

export class Floats {
  private readonly users: Map<FloatVar, Statement[]> = new Map();
  private readonly statements: Statement[] = [];
  private readonly limits: [Value, FloatSet][] = [];

  variable(name: string, domain: FloatSet, assigned: Value | undefined): Value {
    const value = assigned ?? new FloatVar(name);
    if (assigned === undefined) this.users.set(value as FloatVar, []);
    if (domain !== FloatSet.ALL) this.limits.push([value, domain]);
    return value;
  }

  constraint(name: string, args: readonly Value[], line: number): void {
    const variables = new Set(
      membersOf(args).filter((each: Value): each is FloatVar => each instanceof FloatVar),
    );
    const statement = {
      ...meaningOf(name, args),
      name,
      line,
      missing: variables.size,
      isDone: false,
    };
    this.statements.push(statement);
    for (const variable of variables) this.users.get(variable)?.push(statement);
  }

  /** Defines the variables, and gives the constraints that are left. */
  *settle(): Generator<Constraint> {
    const ready = [...this.statements];
    for (const statement of ready) {
      const { name, line, missing, results } = statement;
      const result = results.find(
        (each: Value): each is FloatVar => each instanceof FloatVar && each.fraction === undefined,
      );
      if (statement.isDone || missing > Number(result !== undefined)) continue;
      statement.isDone = true;
      try {
        if (result === undefined) yield statement.build().setName(`${name} on line ${line}`);
        else yield* this.define(result, statement, ready);
      } catch (error) {
        throw atLine(
          error instanceof ModelError ? new FlatZincError(`${name}: ${error.message}`) : error,
          line,
        );
      }
    }
    const open = [...this.users.keys()].filter(
      ({ fraction }: FloatVar): boolean => fraction === undefined,
    );
    const { name, line } =
      open.find(({ isIntroduced }: FloatVar): boolean => !isIntroduced) ?? open.at(0) ?? {};
    if (name !== undefined)
      throw new FlatZincError(
        `"${name}" is a continuous variable, but Tutti takes only floats that integers decide`,
        line,
      );
    for (const [value, domain] of this.limits) yield within(known(value), domain);
  }

  private *define(
    variable: FloatVar,
    statement: Statement,
    ready: Statement[],
  ): Generator<Constraint> {
    variable.fraction = statement.define(variable);
    const { numerator } = variable.fraction;
    // An index must lie within its array, even if nothing uses the element.
    if (typeof numerator === 'object' && numerator.partial) yield numerator.eq(numerator);
    for (const user of this.users.get(variable) ?? []) if (--user.missing <= 1) ready.push(user);
  }
}

function meaningOf(name: string, args: readonly Value[]): Meaning {
  const [, isLinear, relation, control] = COMPARISON.exec(name) ?? [];
  if (
    relation !== undefined &&
    args.length === (isLinear ? 3 : 2) + Number(control !== undefined)
  ) {
    const factors = isLinear ? [...arrayOf(constant)(args[0]), MINUS_ONE] : [ONE, MINUS_ONE];
    const terms: Value[] = isLinear
      ? [...arrayOf((each: Value): Value => each)(args[1]), args[2]]
      : args.slice(0, 2);
    if (terms.length !== factors.length)
      throw new FlatZincError(`${name}: the arrays differ in length`);
    const comparison = (): Constraint =>
      compare(combination(factors, terms.map(known)).numerator, relation as Relation, 0);
    const occursOnce = (term: Value, i: number): boolean =>
      factors[i].numerator !== 0 && terms.indexOf(term) === terms.lastIndexOf(term);
    return {
      results: relation === 'eq' && control === undefined ? terms.filter(occursOnce) : [],
      define(variable: FloatVar): Fraction {
        const at = terms.indexOf(variable);
        const divisor = quotient(factors[at], MINUS_ONE);
        return combination(
          factors.toSpliced(at, 1).map((factor: Fraction): Fraction => quotient(factor, divisor)),
          terms.toSpliced(at, 1).map(known),
        );
      },
      build: (): Constraint =>
        control === undefined
          ? comparison()
          : (control === '_reif' ? equivalence : implication)(
              varBool(args[args.length - 1]),
              comparison(),
            ),
    };
  }
  if (!Object.hasOwn(FUNCTIONS, name) || args.length < 2)
    throw new FlatZincError(`"${name}" is a constraint on floats that Tutti does not support`);
  const [result, first, second]: readonly Value[] = /imum$/.test(name)
    ? args
    : [args[args.length - 1], ...args];
  const define = (): Fraction => FUNCTIONS[name](first, second);
  const isInput = membersOf(args).filter((each: Value): boolean => each === result).length > 1;
  return {
    results: isInput ? [] : [result],
    define,
    build: (): Constraint =>
      compare(combination([ONE, MINUS_ONE], [define(), known(result)]).numerator, 'eq', 0),
  };
}

function constant(value: Value): Fraction {
  if (value instanceof Real || typeof value === 'number')
    return fractionOf(value instanceof Real ? value.value : value);
  throw new FlatZincError(`expected a float, but found ${describe(value)}`);
}

export function known(value: Value): Fraction {
  return (value instanceof FloatVar ? value.fraction : undefined) ?? constant(value);
}

function over(terms: Value, operator: (numerators: Operand[]) => Operand): Fraction {
  const [numerators, denominator] = aligned(arrayOf(known)(terms));
  return { numerator: operator(numerators), denominator };
}

function elementOf(index: Value, items: Value): Fraction {
  return over(items, (numerators: Operand[]): Operand =>
    element(numerators, fromZero(varInt(index), 1)),
  );
}

function within({ numerator, denominator }: Fraction, { ranges }: FloatSet): Constraint {
  const atMost = (sign: number, bound: number): Constraint | [] => {
    const limit = Math.floor(
      sign * bound * denominator + SLACK * Math.max(1, Math.abs(bound * denominator)),
    );
    return limit < 2 ** 52
      ? asExpression(numerator)
          .times(sign)
          .le(Math.max(limit, -(2 ** 52)))
      : [];
  };
  return or(
    ranges.map(([least, most]: Range): Constraint =>
      and([atMost(-1, least), atMost(1, most)].flat()),
    ),
  );
}

function membersOf(args: readonly Value[]): Value[] {
  return args.flatMap((each: Value): readonly Value[] => (isArray(each) ? each : [each]));
}
