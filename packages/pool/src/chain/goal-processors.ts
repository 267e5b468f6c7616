/** Processors that make solutions by search. */
import type { Solution } from '@tutti-cp/concert';
import { Goal, type GoalLike, type Random } from '@tutti-cp/solver';
import type { Steps } from '@tutti-cp/solver/orchestration';
import { requireNumber, requireWhole } from '@tutti-cp/solver/orchestration';
import { requireFunction } from '../arguments.js';
import type { ProcessorContext } from './context.js';
import { type Input, type Stage, pausable } from './input.js';
import { PoolProc } from './pool-proc.js';

export const FAILURE_LIMIT = 200;

/** A goal with parents. */
export interface OperatorDefinition {
  readonly displayName: string;
  /** How many solutions each offspring is made from. */
  readonly parents: number;
  /** For each offspring. The default is 200. */
  readonly failureLimit?: number;
  goal(parents: readonly Solution[], random: Random): GoalLike;
}

/** Makes one offspring a run; if no number is wanted, one for each set of parents that arrives. */
function breeding(
  input: Input,
  arity: number,
  breed: (parents: readonly Solution[]) => Steps<Solution | undefined>,
): Stage {
  return pausable(function* (wanted: number | undefined): Steps<Solution[]> {
    const arrived = wanted === undefined && arity > 0 ? input.batch(arity) : input.take(arity);
    const families = arity === 0 ? 1 : Math.floor(arrived.length / arity);
    const offspring: Solution[] = [];
    for (let i = 0; i < families; i++) {
      const child = yield* breed(arrived.slice(i * arity, (i + 1) * arity));
      if (child !== undefined) offspring.push(child);
    }
    return offspring;
  });
}

function* find(
  context: ProcessorContext,
  goal: GoalLike,
  failureLimit: number,
): Steps<Solution | undefined> {
  if (context.findInSteps === undefined) return context.find(goal, failureLimit);
  return yield* context.findInSteps(goal, failureLimit);
}

/** The processor that improves each input by a search that prefers its values. */
export function polishProcessor(failureLimit: number): PoolProc {
  const start = (input: Input, context: ProcessorContext): Stage =>
    breeding(input, 1, function* ([parent]: readonly Solution[]): Steps<Solution> {
      if (context.improveInSteps === undefined) return context.improve(parent, failureLimit);
      return yield* context.improveInSteps(parent, failureLimit);
    });
  return new PoolProc({ displayName: 'polish', start });
}

/** The processor whose offspring is the first solution that the goal for its parents leads to. */
export function operatorProcessor(operator: OperatorDefinition): PoolProc {
  requireFunction('operatorProcessor: goal', operator?.goal);
  const arity = requireWhole('operatorProcessor: parents', operator.parents, 0);
  const limit = requireNumber('failureLimit', operator.failureLimit ?? FAILURE_LIMIT);
  return new PoolProc({
    displayName: operator.displayName ?? 'operator',
    start: (input: Input, context: ProcessorContext): Stage =>
      breeding(input, arity, (parents: readonly Solution[]): Steps<Solution | undefined> =>
        find(context, operator.goal(parents, context.random), limit),
      ),
  });
}

/** The processor that gives the first solution that the goal leads to. It reads no input. */
export function goalProcessor(goal: GoalLike, failureLimit: number = Infinity): PoolProc {
  const checked = Goal.of(goal);
  return operatorProcessor({
    displayName: 'goal',
    parents: 0,
    failureLimit,
    goal: (): Goal => checked,
  });
}

/**
 * The processor that runs a local search on each input. The goal is made once each time that the
 * chain is executed, and must limit itself. While it runs, `start` gives the solution to improve.
 */
export function improvementProcessor(
  makeGoal: (start: () => Solution, seed: number) => GoalLike,
): PoolProc {
  requireFunction('improvementProcessor: the argument', makeGoal);
  return new PoolProc({
    displayName: 'improve',
    start(input: Input, context: ProcessorContext): Stage {
      let current: Solution;
      const goal = Goal.of(makeGoal((): Solution => current, context.random.below(2 ** 31)));
      return breeding(input, 1, function* ([parent]: readonly Solution[]): Steps<Solution> {
        current = parent;
        return (yield* find(context, goal, Infinity)) ?? parent;
      });
    },
  });
}
