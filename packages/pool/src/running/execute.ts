import { type IntVar, type Objective, Solution } from '@tutti-cp/concert';
import {
  type Brancher,
  type Decision,
  Goal,
  type GoalLike,
  Random,
  type Solver,
  type SolverContext,
  type Store,
} from '@tutti-cp/solver';
import { requireOptions, requireWhole, runSteps } from '@tutti-cp/solver/orchestration';
import { type ProcessorContext, TimeUp, inTime } from '../chain/context.js';
import { Input, inSteps } from '../chain/input.js';
import { PoolProc } from '../chain/pool-proc.js';
import { finishing, preferValues, wishesOf } from '../operators/preferences.js';
import type { SolutionPool } from '../pool/solution-pool.js';
import { byObjective } from '../ranking/comparators.js';

/** What a nested search is charged, so that the clock is read before each. */
const WORK_PER_SEARCH = 10_000;

/** Runs the searches of a chain below the current node of another. */
class NestedContext implements ProcessorContext {
  readonly solver: Solver;
  readonly random: Random;
  /** The best solution that any of them has found. */
  best: Solution | undefined = undefined;
  private readonly node: SolverContext;
  private readonly finish: Goal;

  constructor(node: SolverContext, random: Random) {
    this.node = node;
    this.solver = node.solver;
    this.random = random;
    this.finish = finishing(node.solver.model);
  }

  find(goal: GoalLike, failures: number): Solution | undefined {
    const { node } = this;
    const { model } = this.solver;
    let found: Solution | undefined;
    const keep = (): boolean => {
      const values = model.variables.map((each: IntVar): number =>
        node.extraction.view(each).min(),
      );
      const solution = new Solution(model, values);
      if (solution.violations().length === 0) found = solution;
      return found !== undefined;
    };
    if (node.store.shouldPause(WORK_PER_SEARCH)) throw new TimeUp();
    node.solve(Goal.and(goal, this.finish, keep).limit({ failureLimit: failures }), {
      restore: true,
    });
    if (found === undefined && node.store.shouldPause(WORK_PER_SEARCH)) throw new TimeUp();
    if (found && (this.best === undefined || byObjective(found, this.best) < 0)) this.best = found;
    return found;
  }

  improve(solution: Solution, failureLimit: number): Solution {
    const { variables, objectives } = this.solver.model;
    if (objectives.length === 0) return solution;
    const [{ sense, expression }]: readonly Objective[] = objectives;
    for (let best = solution; ;) {
      const value = best.value(expression);
      const demand = sense === 'minimize' ? expression.lt(value) : expression.gt(value);
      const guide = preferValues(this.random.shuffle(wishesOf(best, variables)));
      const better = this.find(Goal.and(demand, guide), failureLimit);
      if (better === undefined) return best;
      best = better;
    }
  }
}

function restoring(solution: Solution): Goal {
  return Goal.of((node: SolverContext): boolean =>
    solution.model.variables.every((each: IntVar): boolean =>
      node.variable(each).setValue(solution.value(each)),
    ),
  );
}

/** The options of `executeProcessor`. */
export interface ExecuteOptions {
  /** Seeds the processors. By default it is drawn from the seed of the solve. */
  readonly seed?: number;
}

/**
 * The goal that runs a chain once. It then fixes the variables to the best solution that came out;
 * if none did, to the best that was made on the way. It has one leaf.
 */
export function executeProcessor(
  chain: PoolProc | SolutionPool,
  options: ExecuteOptions = {},
): Goal {
  requireOptions('executeProcessor', options, ['seed']);
  const { seed } = options;
  const processor = PoolProc.of(chain);
  if (seed !== undefined) requireWhole('seed', seed);
  return Goal.of((node: SolverContext): Goal | false => {
    const context = new NestedContext(node, new Random(seed ?? drawSeed(node)));
    // A processor may search as it starts, too.
    const whole = (): readonly Solution[] =>
      processor.connect(new Input(processor), context)(undefined);
    const output = runSteps(inTime(inSteps(whole, undefined)));
    if (output === undefined) return false;
    const endings = [...output.toSorted(byObjective), context.best ?? []].flat().map(restoring);
    return Goal.any([...endings, Goal.and()]).firstSolution();
  });
}

/** Only branchers see the random numbers of a solve, so one that decides nothing fetches a seed. */
function drawSeed(node: SolverContext): number {
  let seed = 0;
  const decide = (_: Store, { random }: Decision): boolean => {
    seed = random.below(2 ** 31);
    return false;
  };
  node.solve(
    Goal.fromBrancher((): Brancher => ({ decide })),
    { restore: true },
  );
  return seed;
}
