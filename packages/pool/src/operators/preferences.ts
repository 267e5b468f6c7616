/** Goals that say what to try first. They lose no solution, so search repairs what cannot be had. */
import type { IntExpr, IntVar, Model, Objective, Operand, Solution } from '@tutti-cp/concert';
import {
  type Brancher,
  type Decision,
  type Extraction,
  Goal,
  OverflowError,
  type Random,
  type Store,
  type Variable,
  type View,
  generate,
  negated,
} from '@tutti-cp/solver';
import { refusal } from '@tutti-cp/solver/orchestration';

export type Wish = readonly [operand: Operand, value: number];

export function wishesOf(solution: Solution, operands: readonly Operand[]): Wish[] {
  return operands.map((operand: Operand): Wish => [operand, solution.value(operand)]);
}

/** Makes no new literal, so that the engine does not grow with each offspring. */
export function approach(view: View, value: number, store: Store, decision: Decision): true {
  const { variable } = view;
  const inner = Math.round(view.inner(value));
  const isDirect = store.hasValueLiterals(variable) && store.contains(variable, inner);
  return isDirect ? decision.equal(variable, inner) : decision.towards(variable, inner);
}

/** The goal that visits the operands in order, and gives each the value that `choose` names, if any. */
function visiting(
  operands: readonly Operand[],
  choose: (view: View, position: number) => number | undefined,
): Goal {
  return Goal.fromBrancher((extraction: Extraction): Brancher => {
    const views = operands.map((operand: Operand): View => extraction.view(operand));
    const visited = extraction.store.reversibleInt(0);
    const decide = (store: Store, decision: Decision): boolean => {
      for (let i = visited.getValue(); i < views.length; i++) {
        const value = views[i].isFixed() ? undefined : choose(views[i], i);
        if (value === undefined) continue;
        visited.setValue(i);
        return approach(views[i], value, store, decision);
      }
      visited.setValue(views.length);
      return false;
    };
    return { decide };
  });
}

/** The goal that grants the wishes in order, and passes over those that have become impossible. */
export function preferValues(wishes: Iterable<Wish>): Goal {
  const list = [...wishes];
  const odd = list.findIndex(([, value]: Wish): boolean => !Number.isInteger(value));
  if (odd >= 0) throw refusal(`preferValues: the value of pair ${odd}`, 'an integer', list[odd][1]);
  return visiting(
    list.map(([operand]: Wish): Operand => operand),
    (view: View, i: number): number | undefined =>
      view.contains(list[i][1]) ? list[i][1] : undefined,
  );
}

/** Up to this width, a domain with holes is listed to draw from it evenly. */
const MAX_LISTED = 4096;

/** A value within the bounds of a view that is not fixed, other than `avoided`. */
function drawValue(view: View, avoided: number | undefined, random: Random): number {
  const least = view.inner(view.min());
  const width = view.inner(view.max()) - least + 1;
  const listed = width <= MAX_LISTED && view.size() < width ? view.values() : undefined;
  for (;;) {
    const value = listed?.[random.below(listed.length)] ?? view.outer(least + random.below(width));
    if (value !== avoided) return value;
  }
}

/** The goal that fixes the operands in order, each at random, but not to its entry of `avoided`. */
export function randomValues(
  operands: readonly Operand[],
  random: Random,
  avoided: readonly number[] = [],
): Goal {
  const targets: number[] = [];
  return visiting(operands, (view: View, i: number): number => {
    if (targets[i] !== undefined && view.contains(targets[i])) return targets[i];
    return (targets[i] = drawValue(view, avoided[i], random));
  });
}

/** The variable to make small; or for an objective that none can hold, its terms, heaviest first. */
function costVariables(extraction: Extraction, { sense, expression }: Objective): Variable[] {
  try {
    const { variable } = extraction.view(expression);
    return [sense === 'minimize' ? variable : negated(variable)];
  } catch (error) {
    if (!(error instanceof OverflowError)) throw error;
  }
  const sum = extraction.sum(expression, sense === 'minimize' ? 1 : -1);
  const { variables, coefficients } = sum.normalize(extraction.store);
  return [...variables.keys()]
    .sort((a: number, b: number): number => coefficients[b] - coefficients[a])
    .map((term: number): Variable => variables[term]);
}

/** The goal that fixes each objective at its best: at the bound if it can, or else by halving. */
export function bestObjectives({ objectives }: Model): Goal {
  const tighten = (objective: Objective): Goal =>
    Goal.fromBrancher((extraction: Extraction): Brancher => {
      const costs = costVariables(extraction, objective);
      const first = extraction.store.reversibleInt(0);
      let tried = -1;
      const decide = (store: Store, decision: Decision): boolean => {
        let at = first.getValue();
        while (at < costs.length && store.isFixed(costs[at])) at++;
        if (at === costs.length) return false;
        first.setValue(at);
        const cost = costs[at];
        const slack = at > tried ? 0 : Math.floor((store.max(cost) - store.min(cost)) / 2);
        tried = Math.max(tried, at);
        return decision.atMost(cost, store.min(cost) + slack);
      };
      return { decide };
    });
  return Goal.and(objectives.map(tighten));
}

/** The variables of the model, but for one that is itself an objective, such as a makespan. */
export function decisionVariables({ variables, objectives }: Model): IntVar[] {
  const costs = new Set(objectives.map(({ expression }: Objective): IntExpr => expression));
  return variables.filter((variable: IntVar): boolean => !costs.has(variable));
}

/** The goal that fixes whatever is still open. */
export function finishing(model: Model): Goal {
  return Goal.and(generate(decisionVariables(model)), bestObjectives(model));
}
