import { type Constraint, type IntVar, Solution, and } from '@tutti-cp/concert';
import { type Structure, structureOf } from '@tutti-cp/concert/structure';
import {
  Goal,
  Random,
  type SolverContext,
  SolverError,
  type Work,
  generate,
} from '@tutti-cp/solver';
import { requireNumber, requireOptions, requireWhole } from '@tutti-cp/solver/orchestration';
import { WorkingSolution, costOfSolution } from '../evaluation/working-solution.js';
import { FragmentChoice } from '../large/fragment-choice.js';
import { Orders } from '../large/orders.js';
import { specialistFor } from '../recognition/recognition.js';
import type { Specialist } from '../specialists/specialist.js';
import { inSteps } from './in-steps.js';
import { completion, confine, fix, solutionAt } from './solutions.js';

/** A solution; one that is asked for when the goal runs; or the first leaf of a goal. */
export type StartingPoint = Solution | WorkingSolution | (() => Solution) | Goal;

/** The options of `improveSolution`. */
export interface ImprovementOptions {
  /** In the engine's units, which are the same in every run. Without any limit, 250,000. */
  readonly workLimit?: number;
  readonly timeLimitSeconds?: number;
  readonly seed?: number;
}

const DEFAULT_WORK = 250_000;
const SLICE = 20_000;
const FRAGMENT_FAILURES = 50;
const WORK_PER_FAILURE = 100;
const WORK_PER_VARIABLE = 10;

/** One run of the goal. */
class Improvement {
  private best: Solution;
  private readonly solver: SolverContext;
  private readonly deadline: number;
  private workLeft: number;

  constructor(solver: SolverContext, start: Solution, work: number, seconds: number) {
    this.solver = solver;
    this.best = start;
    this.workLeft = work;
    this.deadline = performance.now() + 1000 * seconds;
  }

  *bySpecialist(specialist: Specialist): Work<Solution> {
    const { model } = this.best;
    specialist.adopt(this.best, true);
    while (this.mayGoOn()) yield this.spend(specialist.run(Math.min(SLICE, this.workLeft)));
    if (specialist.bestCost >= costOfSolution(this.best)) return this.best;
    if (specialist.setting.isSelfSufficient) return specialist.solution();
    const assignment = specialist.assignment();
    const propose = (solver: SolverContext): boolean =>
      assignment.every(([variable, value]: [IntVar, number]): boolean =>
        confine(solver, variable, value, value),
      );
    this.attempt(Goal.and(propose, completion(model)));
    return this.best;
  }

  /** Large neighbourhood search by nested solves. */
  *byFragments(random: Random): Work<Solution> {
    const { model } = this.best;
    const orders = new Orders(model);
    const fragments = yield* FragmentChoice.of(model, [], random, orders);
    const rest = generate(model.variables, { chooseVariable: 'smallestDomain' });
    const work = WORK_PER_FAILURE * FRAGMENT_FAILURES + WORK_PER_VARIABLE * model.variables.length;
    while (this.mayGoOn()) {
      yield this.spend(work + fragments.prepare());
      const { variables, mins, maxes } = fragments.next(this.best.toArray(), 1)[0];
      let isOpen = false;
      const pin = (solver: SolverContext): boolean =>
        variables.every(
          (index: number, i: number): boolean =>
            index >= model.variables.length ||
            confine(solver, model.variables[index], mins[i], maxes[i]),
        );
      const kept = variables.flatMap((index: number): Constraint | [] =>
        index < model.variables.length ? [] : orders.statement(index),
      );
      const goal = Goal.and(pin, and(kept), (): void => void (isOpen = true), rest);
      const isBetter = this.attempt(goal.limit({ failureLimit: FRAGMENT_FAILURES }));
      fragments.learn(isBetter ? 'solution' : isOpen ? 'failures' : 'abandoned', work);
    }
    return this.best;
  }

  private mayGoOn(): boolean {
    return this.workLeft > 0 && performance.now() < this.deadline;
  }

  private spend(work: number): number {
    this.workLeft -= work;
    return work;
  }

  private attempt(goal: Goal): boolean {
    const better = structureOf(this.best.model).cost.lt(costOfSolution(this.best));
    const keep = (solver: SolverContext): void => void (this.best = solutionAt(solver));
    return this.solver.solve(Goal.and(better, goal, keep), { restore: true });
  }
}

/**
 * The goal that searches locally from a solution, and fixes all variables to the best that it finds,
 * which may be that solution itself. It has one leaf.
 */
export function improveSolution(from: StartingPoint, options: ImprovementOptions = {}): Goal {
  requireOptions('improveSolution', options, ['workLimit', 'timeLimitSeconds', 'seed']);
  const { timeLimitSeconds = Infinity, seed = 0 } = options;
  const { workLimit = timeLimitSeconds < Infinity ? Infinity : DEFAULT_WORK } = options;
  const seconds = requireNumber('timeLimitSeconds', timeLimitSeconds);
  const work = requireNumber('workLimit', workLimit);
  const random = new Random(requireWhole('seed', seed));
  let made: { structure: Structure; specialist: Specialist | undefined } | undefined;

  function* improve(solver: SolverContext): Work<Goal | false> {
    const start = resolve(from, solver);
    if (start === undefined) return false;
    const { model } = start;
    const structure = structureOf(model);
    if (made?.structure !== structure)
      made = { structure, specialist: yield* specialistFor(model, random) };
    const { specialist } = made;
    let best = start;
    // Side constraints may block the specialist, so fragments then get half of the limits.
    const parts = specialist?.setting.hasSideConstraints === true ? 2 : 1;
    if (specialist !== undefined) {
      best = yield* new Improvement(solver, best, work / parts, seconds / parts).bySpecialist(
        specialist,
      );
    }
    if (specialist?.setting.hasSideConstraints !== false && model.objectives.length > 0) {
      best = yield* new Improvement(solver, best, work / parts, seconds / parts).byFragments(
        random,
      );
    }
    const settleOn = (solution: Solution): Goal =>
      Goal.of((): boolean => fix(solver, model.variables, solution.toArray()));
    return Goal.or(settleOn(best), settleOn(start)).firstSolution();
  }
  return Goal.of(inSteps(improve));
}

function resolve(from: StartingPoint, solver: SolverContext): Solution | undefined {
  const { model } = solver.extraction;
  let start: unknown = from instanceof WorkingSolution ? from.solution : from;
  if (typeof from === 'function') start = from();
  if (from instanceof Goal) {
    const keep = (): void => void (start = solutionAt(solver));
    const leaf = Goal.and(from, completion(model), keep);
    if (!solver.solve(leaf, { restore: true })) return undefined;
  }
  if (start instanceof Solution && start.model === model) return start;
  throw new SolverError("improveSolution: expected a solution of the solver's model, or a goal");
}
