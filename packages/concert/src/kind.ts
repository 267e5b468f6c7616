import { ModelError } from './errors.js';
import { Constraint, IntExpr, type Operand } from './expression.js';
import type { Model } from './model.js';
import { ArgumentError, type Arguments, type ParameterShape, parameter } from './parameter.js';
import { weigh } from './size.js';

/** What an expression or constraint is, apart from its arguments. */
export interface Kind {
  /** Identifies the kind in saved models and in the solver's registry. */
  readonly name: string;
  /** The package whose plugin extracts this kind, named in the error when it is missing. */
  readonly package: string | undefined;
}

/** Gives the value of an operand under the assignment being tested. */
export type ValueOf = (operand: Operand) => number;

interface Definition<Shape extends ParameterShape> {
  readonly name: string;
  /** The package whose plugin extracts this kind. */
  readonly package?: string;
  readonly parameters: Shape;
  /** Checks what the parameter types cannot, such as equal lengths; returns the fault, if any. */
  validate?(args: Arguments<Shape>): string | undefined;
}

/** The argument of `defineConstraint`. */
export interface ConstraintDefinition<Shape extends ParameterShape> extends Definition<Shape> {
  /** False for a kind that may not stand under a logical operator. The default is true. */
  readonly logical?: boolean;
  /**
   * The meaning of the kind. Every solution is checked against it. `model` is the one being checked,
   * for the rare kind whose meaning depends on `Model.occurrences`.
   */
  holds(args: Arguments<Shape>, value: ValueOf, model?: Model): boolean;
}

/** The argument of `defineExpression`. */
export interface ExpressionDefinition<Shape extends ParameterShape> extends Definition<Shape> {
  /** For a partial function, the condition under which it has a value. */
  definedWhen?(args: Arguments<Shape>): Constraint;
  /** The value, or `NaN` where there is none. */
  evaluate(args: Arguments<Shape>, value: ValueOf): number;
}

interface CompoundKind<Args, Node extends IntExpr> extends Kind {
  readonly parameters?: ParameterShape;
  /** Checks and copies the arguments, and makes a node of this kind. */
  create(args: Args): Node;
  /** Whether `operand` is of this kind, which types its `args`. */
  matches(operand: Operand): operand is Node & { readonly args: Args };
}

/** A kind of constraint, as `defineConstraint` returns it. */
export interface ConstraintKind<Args = unknown> extends CompoundKind<Args, Constraint> {
  readonly logical: boolean;
  holds(args: Args, value: ValueOf, model?: Model): boolean;
}

/** A kind of integer expression. */
export interface ExpressionKind<Args = unknown> extends CompoundKind<Args, IntExpr> {
  definedWhen?(args: Args): Constraint;
  evaluate(args: Args, value: ValueOf): number;
}

/** The type of the arguments of a kind. */
export type ArgsOf<Of> = Of extends { create(args: infer Args): IntExpr } ? Args : never;

/** Declares a kind of constraint: its name, the shape of its arguments, and what it means. */
export function defineConstraint<Shape extends ParameterShape>(
  definition: ConstraintDefinition<Shape>,
): ConstraintKind<Arguments<Shape>> {
  if (typeof definition.holds !== 'function') {
    throw new ModelError(`defineConstraint: "${definition.name}" needs a "holds" predicate`);
  }
  const kind: ConstraintKind<Arguments<Shape>> = {
    name: definition.name,
    package: definition.package,
    parameters: definition.parameters,
    logical: definition.logical ?? true,
    holds: definition.holds,
    create: creator(definition, (): Kind => kind, true, false) as () => Constraint,
    matches: (operand: Operand): operand is Constraint & { args: Arguments<Shape> } =>
      typeof operand === 'object' && operand.kind === kind,
  };
  return kind;
}

/** Declares a kind of integer expression, as `defineConstraint` does one of constraint. */
export function defineExpression<Shape extends ParameterShape>(
  definition: ExpressionDefinition<Shape>,
): ExpressionKind<Arguments<Shape>> {
  if (typeof definition.evaluate !== 'function')
    throw new ModelError(`defineExpression: "${definition.name}" needs an "evaluate" function`);
  const kind: ExpressionKind<Arguments<Shape>> = {
    name: definition.name,
    package: definition.package,
    parameters: definition.parameters,
    definedWhen: definition.definedWhen,
    evaluate: definition.evaluate,
    create: creator(definition, (): Kind => kind, false, definition.definedWhen !== undefined),
    matches: (operand: Operand): operand is IntExpr & { args: Arguments<Shape> } =>
      typeof operand === 'object' && operand.kind === kind,
  };
  return kind;
}

/** By kind, what is made in its place where the arguments may have decimals; nothing if they have none. */
export const withDecimals: Map<Kind, (args: Record<string, unknown>) => IntExpr | undefined> =
  new Map();

function creator<Shape extends ParameterShape>(
  definition: Definition<Shape>,
  kind: () => Kind,
  isConstraint: boolean,
  isPartial: boolean,
): (args: Arguments<Shape>) => IntExpr {
  const { name } = definition;
  if (typeof name !== 'string' || name === '') throw new ModelError('a kind needs a name');
  const shape = parameter.record(definition.parameters);

  return (given: Arguments<Shape>): IntExpr => {
    const operands: IntExpr[] = [];
    let args: Arguments<Shape>;
    try {
      args = shape.accept(given, operands);
    } catch (error) {
      if (!(error instanceof ArgumentError)) throw error;
      const scaled = withDecimals.get(kind())?.(given);
      if (scaled !== undefined) return scaled;
      throw new ModelError(`${name}: ${error.path.slice(1) || 'the argument'} ${error.message}`);
    }
    const fault = definition.validate?.(args);
    if (fault !== undefined) throw new ModelError(`${name}: ${fault}`);

    let model: Model | undefined;
    let depth = 0;
    let partial = false;
    for (const operand of operands) {
      model ??= operand.model;
      if (operand.model !== undefined && operand.model !== model) {
        throw new ModelError(`${name}: "${operand.toString()}" belongs to another model`);
      }
      depth = Math.max(depth, operand.depth);
      partial ||= operand.partial && !(operand instanceof Constraint);
    }
    const weight = weigh(name, args, operands);
    if (isConstraint) return new Constraint(kind(), args, model, depth + 1, partial, weight);
    const expression = new IntExpr(kind(), args, model, depth + 1, partial || isPartial, weight);
    expression.mayLackOperand = partial;
    return expression;
  };
}
