/** The protocol of one move, as goals. */
import { Goal, type GoalLike, type SolverContext, SolverError } from '@tutti-cp/solver';
import { requireOptions } from '@tutti-cp/solver/orchestration';
import { SolutionDelta } from '../evaluation/delta.js';
import type { WorkingSolution } from '../evaluation/working-solution.js';
import { Improve } from '../metaheuristics/improve.js';
import { MetaHeuristic } from '../metaheuristics/metaheuristic.js';
import type { Neighbourhood } from '../neighbourhoods/neighbourhood.js';
import { scanNHood } from './scan.js';
import { cheapestOf, completion, storeSolution } from './solutions.js';

/** Picks one of the surviving neighbours: the first, the cheapest, or the first leaf of a goal. */
export type MoveSelector = 'first' | 'best' | ((survivors: Goal) => Goal);

/** The options of `singleMove`. */
export interface MoveOptions {
  /** The default is `Improve`. */
  readonly metaHeuristic?: MetaHeuristic;
  /** The default is `first`. */
  readonly selector?: MoveSelector;
  /** Runs at each neighbour, between the two tests. What it leaves open is fixed at the least cost. */
  readonly subgoal?: GoalLike;
}

/** The goal that calls the metaheuristic's `start`, and fails if that returns false. */
export function startMove(metaHeuristic: MetaHeuristic, solution: WorkingSolution): Goal {
  return Goal.of((solver: SolverContext): boolean => {
    solution.attempt++;
    return metaHeuristic.start(solver, solution);
  });
}

/** The goal that calls the metaheuristic's `test`, and fails if that returns false. */
export function testMove(metaHeuristic: MetaHeuristic, delta?: SolutionDelta): Goal {
  return Goal.of((solver: SolverContext): boolean => metaHeuristic.test(solver, delta));
}

/** A neighbourhood needs the scan's `atDelta`, which tells the neighbour's number. */
export function notifyMove(listener: MetaHeuristic, delta?: SolutionDelta): Goal;
export function notifyMove(listener: Neighbourhood, delta: SolutionDelta): Goal;
export function notifyMove(listener: MetaHeuristic | Neighbourhood, delta?: SolutionDelta): Goal {
  if (listener instanceof MetaHeuristic) {
    return Goal.of((solver: SolverContext): void => void listener.notify(solver, delta));
  }
  if (delta === undefined) throw new SolverError('notifyMove: a neighbourhood needs the delta');
  return Goal.of((): void => void listener.notify(delta.neighbour));
}

/** The goal that takes one move and stores it in the solution; or fails, and leaves that as it was. */
export function singleMove(
  solution: WorkingSolution,
  neighbourhood: Neighbourhood,
  options: MoveOptions = {},
): Goal {
  requireOptions('singleMove', options, ['metaHeuristic', 'selector', 'subgoal']);
  const { metaHeuristic = new Improve(), selector = 'first', subgoal = Goal.and() } = options;
  if (!(metaHeuristic instanceof MetaHeuristic)) {
    throw new SolverError(`singleMove: expected a metaheuristic, but got ${String(metaHeuristic)}`);
  }
  if (selector !== 'first' && selector !== 'best' && typeof selector !== 'function') {
    throw new SolverError(`a selector is "first", "best" or a function, not ${String(selector)}`);
  }
  const { model, costExpression } = solution;
  const atDelta = new SolutionDelta(model);
  // Where costs are known beforehand, the first survivor by cost is the best, and no other is propagated.
  const byCost = selector === 'best' && solution.determinesCost;
  let survivors = Goal.and(
    scanNHood(solution, neighbourhood, { check: metaHeuristic.getDeltaCheck(), atDelta, byCost }),
    testMove(metaHeuristic, atDelta),
    subgoal,
    completion(model),
    testMove(metaHeuristic, atDelta),
  );
  if (typeof selector === 'function') survivors = selector(survivors);
  else if (selector === 'best' && !byCost) survivors = cheapestOf(survivors, costExpression);
  return Goal.and(
    startMove(metaHeuristic, solution),
    survivors.firstSolution(),
    notifyMove(neighbourhood, atDelta),
    notifyMove(metaHeuristic, atDelta),
    storeSolution(solution),
  );
}
