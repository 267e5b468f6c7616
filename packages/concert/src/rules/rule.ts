/** Soft rules: what a solution pays for, and how much. */
import { comparedPlaces, scaled } from '../algebra/decimals.js';
import { ModelError, describe } from '../errors.js';
import { Constraint, IntExpr, type Operand } from '../expression.js';
import * as kinds from '../kinds/index.js';
import { asExpression, conditional, max, sum } from '../operators.js';
import { requireOptions } from '../options.js';
import { mayBeUndefined } from '../patterns/arguments.js';

export interface RuleOptions {
  /** Rules of one name are scored together. The default is that of the constraint, or its formula. */
  readonly name?: string;
  /** Another way to add up the score: by person, say. */
  readonly group?: string;
  /** The default is 1. */
  readonly weight?: number;
  /** Any cost on a higher level outweighs all on lower ones. The default is 0. */
  readonly level?: number;
}

export interface Rule {
  readonly name: string;
  readonly group?: string | undefined;
  readonly level: number;
  readonly weight: number;
  /** By how much it is broken. Its cost is this times the weight. */
  readonly amount: IntExpr;
  /** What was wished for, unless it is a plain penalty. */
  readonly constraint?: Constraint | undefined;
}

const NAMES = ['name', 'group', 'weight', 'level'] as const;

/** A rule that costs its weight if the constraint does not hold; with `perUnit`, for each unit by which it is missed. */
export function soft(
  constraint: Constraint,
  options: RuleOptions & { readonly perUnit?: boolean } = {},
): Rule {
  const { perUnit, ...others } = requireOptions('soft', options, [...NAMES, 'perUnit']);
  if (!(constraint instanceof Constraint))
    throw new ModelError(`soft: expected a constraint, but got ${describe(constraint)}`);
  return ruleOf('soft', {
    name: constraint.toString(),
    ...others,
    amount: perUnit === true ? shortfallOf(constraint) : constraint.not(),
    constraint,
  });
}

/** A rule that costs its weight for each unit of the expression, such as a wage. */
export function penalty(amount: Operand, options: RuleOptions = {}): Rule {
  return ruleOf('penalty', {
    name: String(amount),
    ...requireOptions('penalty', options, NAMES),
    amount: asExpression(amount),
  });
}

/** Checks a rule that has been given or saved. */
export function ruleOf(
  caller: string,
  rule: RuleOptions & Pick<Rule, 'amount' | 'constraint'>,
): Rule {
  const { name, group, weight = 1, level = 0, amount, constraint } = rule ?? {};
  const checks = {
    'name must be a string': typeof name === 'string',
    'group must be a string': typeof (group ?? '') === 'string',
    'weight must be a number, 0 or more': Number.isFinite(weight) && weight >= 0,
    'level must be an integer': Number.isSafeInteger(level),
    'amount must be an expression': amount instanceof IntExpr,
  };
  for (const [fault, holds] of Object.entries(checks))
    if (!holds) throw new ModelError(`${caller}: a rule's ${fault}`);
  return {
    name: name as string,
    group: group ?? undefined,
    weight,
    level,
    amount,
    constraint: constraint ?? undefined,
  };
}

/** For a comparison, how far its sides are from meeting it; for `and`, the sum over its parts; else 0 or 1. */
function shortfallOf(constraint: Constraint): IntExpr {
  if (kinds.and.matches(constraint)) return sum(constraint.args.operands.map(shortfallOf));
  if (!kinds.compare.matches(constraint) || constraint.args.relation === 'ne')
    return constraint.not();
  const { left, relation, right } = constraint.args;
  const excess =
    relation[0] === 'g' ? asExpression(right).minus(left) : asExpression(left).minus(right);
  const distance =
    relation === 'eq' ? excess.abs() : max([0, relation[1] === 't' ? excess.plus(1) : excess]);
  // An objective must be defined, but a soft rule may be broken by a term that is not.
  return scaled(
    mayBeUndefined(distance) ? conditional(distance.ge(0), distance, 1) : distance,
    comparedPlaces.get(constraint),
  );
}
