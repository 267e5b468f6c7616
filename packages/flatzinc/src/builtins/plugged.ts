/** The kinds of plugins as FlatZinc predicates: by the kind's name, with its parameters in order. */
import {
  type Constraint,
  type ConstraintKind,
  Domain,
  type ExpressionKind,
  type IntExpr,
  type Kind,
  ModelError,
  type Parameter,
} from '@tutti-cp/concert';
import { type Value, isArray } from '../value.js';
import { type ArgumentType, type Builtin, type Builtins, FALSE, TRUE, varInt } from './builtin.js';

export function builtinsOf(kinds: readonly Kind[]): Builtins {
  return Object.fromEntries(
    kinds.map((kind: Kind): [string, Builtin] => [
      kind.name,
      builtinOf(kind as ConstraintKind | ExpressionKind),
    ]),
  );
}

/** The value of an expression is one more argument. */
function builtinOf(kind: ConstraintKind | ExpressionKind): Builtin {
  const parameters = Object.entries(kind.parameters ?? {});
  const signature = parameters.map(
    ([, type]: [string, Parameter<unknown>]): ArgumentType<unknown> =>
      (value: Value): unknown =>
        fitted(value, type),
  );
  const create = (args: readonly Value[]): IntExpr =>
    kind.create(
      Object.fromEntries(
        parameters.map(([name]: [string, unknown], i: number): [string, unknown] => [
          name,
          signature[i](args[i]),
        ]),
      ),
    );
  if ('holds' in kind)
    return { signature, build: (args: readonly Value[]): Constraint => create(args) as Constraint };
  return {
    signature: [...signature, varInt],
    build: (args: readonly Value[]): Constraint => create(args).eq(varInt(args[parameters.length])),
  };
}

/** `true` is a Boolean, a constraint or 1, whichever the parameter takes. */
function fitted(value: Value, type: Parameter<unknown>): unknown {
  const convert = (each: Value, truths: readonly unknown[]): unknown => {
    if (isArray(each)) return each.map((item: Value): unknown => convert(item, truths));
    return typeof each === 'boolean'
      ? truths[Number(each)]
      : each instanceof Domain
        ? each.ranges
        : each;
  };
  const fits = (candidate: unknown): boolean => {
    try {
      type.accept(candidate, []);
      return true;
    } catch (error) {
      if (error instanceof ModelError) return false;
      throw error;
    }
  };
  const candidates = [
    [0, 1],
    [FALSE, TRUE],
    [false, true],
  ].map((truths: unknown[]): unknown => convert(value, truths));
  return candidates.find(fits) ?? candidates[0];
}
