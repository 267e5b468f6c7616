/** Goals between solutions and the solver's variables. */
import { type IntExpr, type IntVar, MAX_VALUE, type Model, Solution } from '@tutti-cp/concert';
import { structureOf } from '@tutti-cp/concert/structure';
import { Goal, type SolverContext, dichotomize, generate } from '@tutti-cp/solver';
import type { WorkingSolution } from '../evaluation/working-solution.js';

/** The failures that may go into the variables that a move leaves open. */
const COMPLETION_FAILURES = 1000;

/** Narrows the variable without propagating, which is far cheaper done once for all of them. */
export function confine(
  { extraction, store }: SolverContext,
  variable: IntVar,
  min: number,
  max: number,
): boolean {
  const view = extraction.view(variable);
  return (
    store.setMin(view.variable, Math.ceil(view.inner(min)) + 0) &&
    store.setMax(view.variable, Math.floor(view.inner(max)) + 0)
  );
}

/** `values` is by the variables' indices. */
export function fix(
  solver: SolverContext,
  variables: readonly IntVar[],
  values: ArrayLike<number>,
): boolean {
  return variables.every((each: IntVar): boolean =>
    confine(solver, each, values[each.index], values[each.index]),
  );
}

/** Fixes the cost, least values first. One that no variable can hold is halved by constraints. */
function cheapestFirst(cost: IntExpr, from: number = -Infinity, to: number = Infinity): Goal {
  return Goal.of(({ extraction, store }: SolverContext): Goal | boolean => {
    const sum = extraction.sum(cost);
    if (sum.magnitude(store) <= MAX_VALUE) return dichotomize(cost);
    const min = Math.max(from, sum.min(store));
    const max = Math.min(to, sum.max(store));
    if (min >= max) return true;
    const middle = Math.min(max - 1, min + Math.floor((max - min) / 2));
    return Goal.or(
      Goal.and(cost.le(middle), cheapestFirst(cost, min, middle)),
      Goal.and(cost.gt(middle), cheapestFirst(cost, middle + 1, max)),
    );
  });
}

/** The leaves of the goal with the least cost, which each leaf must fix. */
export function cheapestOf(goal: Goal, cost: IntExpr): Goal {
  return Goal.of((solver: SolverContext): Goal | false => {
    const sum = solver.extraction.sum(cost);
    if (sum.magnitude(solver.store) <= MAX_VALUE) return goal.minimize(cost);
    let least = Infinity;
    const note = (): false => {
      least = Math.min(least, sum.min(solver.store));
      return false;
    };
    solver.solve(Goal.and(goal, note), { restore: true });
    return least < Infinity && Goal.and(cost.le(least), goal);
  });
}

/** Fixes what is still open, at the least cost. */
export function completion(model: Model): Goal {
  return Goal.of(({ extraction }: SolverContext): Goal | boolean => {
    const open = model.variables.filter(
      (each: IntVar): boolean => !extraction.view(each).isFixed(),
    );
    if (open.length === 0) return true;
    return Goal.and(cheapestFirst(structureOf(model).cost), generate(open))
      .firstSolution()
      .limit({ failureLimit: COMPLETION_FAILURES });
  });
}

/** All variables must be fixed. */
export function solutionAt({ extraction }: SolverContext): Solution {
  const { model } = extraction;
  return new Solution(
    model,
    model.variables.map((each: IntVar): number => extraction.view(each).min()),
  );
}

/** The goal that fixes all variables to their values in the solution, as it is when the goal runs. */
export function restoreSolution(solution: WorkingSolution): Goal {
  return Goal.of((solver: SolverContext): boolean =>
    fix(solver, solution.model.variables, solution.values),
  );
}

/** The goal that fixes any open variables, and stores the values of all in the solution. */
export function storeSolution(solution: WorkingSolution): Goal {
  const store = (solver: SolverContext): void => solution.store(solutionAt(solver));
  return Goal.and(completion(solution.model), store);
}
