/** The objectives that soft rules make, and what each rule costs in a solution. */
import { placesOf } from '../algebra/decimals.js';
import { ModelError, describe } from '../errors.js';
import type { IntExpr } from '../expression.js';
import { groupBy } from '../lists.js';
import { Model } from '../model.js';
import { scalarProduct } from '../operators.js';
import { requireArray } from '../patterns/arguments.js';
import { Solution } from '../solution.js';
import type { IntVar } from '../variable.js';
import { type Rule, ruleOf } from './rule.js';

/** Sets the objectives, in place of any earlier ones: the cost of each level of the rules, from the highest down. */
export function minimizeScore(model: Model, ...rules: (Rule | readonly Rule[])[]): Model {
  if (!(model instanceof Model))
    throw new ModelError(`minimizeScore: expected a model, but got ${describe(model)}`);
  const all = rules.flat().map((rule: Rule): Rule => ruleOf('minimizeScore', rule));
  const [first = 0, ...others] = levelsOf(all).map(([, own]: [number, Rule[]]): IntExpr =>
    scalarProduct(
      own.map(({ weight }: Rule): number => weight),
      own.map(({ amount }: Rule): IntExpr => amount),
    ),
  );
  model.minimize(first);
  for (const cost of others) model.thenMinimize(cost);
  model.notes.rules = all;
  return model;
}

/** A rule that has a cost. */
export interface BrokenRule extends Omit<Rule, 'amount'> {
  readonly amount: number;
  readonly cost: number;
}

/** What the rules of one name or group cost on a level, and how many of them do. */
export interface Subtotal {
  readonly name: string;
  readonly level: number;
  readonly cost: number;
  readonly count: number;
}

/** Each list begins with the highest level, and there with the dearest. */
export interface Score {
  /** One for each objective that `minimizeScore` has set. */
  readonly levels: readonly { readonly level: number; readonly cost: number }[];
  readonly rules: readonly Subtotal[];
  /** Rules without a group are under the empty name. */
  readonly groups: readonly Subtotal[];
  readonly broken: readonly BrokenRule[];
  /** The hard constraints and domains that it breaks, which only an assignment of your own can. */
  readonly violations: readonly IntExpr[];
}

/** By the rules that its model was last given. */
export function scoreOf(solution: Solution): Score;
/** The same for values of your own, one for each variable. */
export function scoreOf(model: Model, assignment: Iterable<readonly [IntVar, number]>): Score;
export function scoreOf(
  subject: Solution | Model,
  assignment: Iterable<readonly [IntVar, number]> = [],
): Score {
  const solution = subject instanceof Model ? solutionOf(subject, new Map(assignment)) : subject;
  if (!(solution instanceof Solution))
    throw new ModelError(`scoreOf: expected a solution, but got ${describe(subject)}`);
  const saved = requireArray(
    'scoreOf',
    "the model's rules",
    (solution.model.notes.rules ?? []) as Rule[],
  );
  const levels = levelsOf(saved.map((rule: Rule): Rule => ruleOf('scoreOf', rule))).map(
    ([level, rules]: [number, Rule[]]): [number, BrokenRule[]] => {
      const all = rules.map((rule: Rule): BrokenRule => {
        const amount = solution.value(rule.amount);
        return {
          ...rule,
          amount,
          cost: Number((amount * rule.weight).toFixed(placesOf(amount) + placesOf(rule.weight))),
        };
      });
      return [level, all.sort(byCost)];
    },
  );
  const subtotals = (key: 'name' | 'group'): Subtotal[] =>
    levels.flatMap(([level, all]: [number, BrokenRule[]]): Subtotal[] =>
      Array.from(
        groupBy(all, (rule: BrokenRule): string => rule[key] ?? ''),
        ([name, own]: [string, BrokenRule[]]): Subtotal => ({
          name,
          level,
          cost: totalOf(own),
          count: own.filter(hasCost).length,
        }),
      ).sort(byCost),
    );
  return {
    levels: levels.map(([level, all]: [number, BrokenRule[]]): Score['levels'][0] => ({
      level,
      cost: totalOf(all),
    })),
    rules: subtotals('name'),
    groups: subtotals('group'),
    broken: levels.flatMap(([, all]: [number, BrokenRule[]]): BrokenRule[] => all.filter(hasCost)),
    violations: solution.violations(),
  };
}

function levelsOf(rules: readonly Rule[]): [number, Rule[]][] {
  return [...groupBy(rules, ({ level }: Rule): number => level)].sort(
    ([a]: [number, unknown], [b]: [number, unknown]): number => b - a,
  );
}

function solutionOf(model: Model, values: ReadonlyMap<IntVar, number>): Solution {
  const open = model.variables.find((variable: IntVar): boolean => !values.has(variable));
  if (open !== undefined) throw new ModelError(`scoreOf: "${open.toString()}" has no value`);
  return new Solution(
    model,
    model.variables.map((variable: IntVar): number => values.get(variable) as number),
  );
}

function byCost(a: { readonly cost: number }, b: { readonly cost: number }): number {
  return b.cost - a.cost;
}

function hasCost({ cost }: BrokenRule): boolean {
  return cost !== 0;
}

/** Exact, as the objective is. */
function totalOf(rules: readonly BrokenRule[]): number {
  const scale =
    10 **
    rules.reduce((most: number, { cost }: BrokenRule): number => Math.max(most, placesOf(cost)), 0);
  return (
    rules.reduce(
      (total: number, { cost }: BrokenRule): number => total + Math.round(cost * scale),
      0,
    ) / scale
  );
}
