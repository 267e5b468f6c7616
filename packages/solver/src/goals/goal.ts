import { Constraint, IntExpr, type Operand } from '@tutti-cp/concert';
import { refusal, requireNumber } from '../arguments.js';
import type { SolverContext } from '../custom/context.js';
import { SolverError, requireOptions } from '../errors.js';
import type { Extraction } from '../extraction/extraction.js';
import type { Brancher } from '../branching/brancher.js';
import type { Labels } from './generate.js';

/**
 * Runs when the search gets to it, and again if the search comes back by another way. It may change
 * domains, and returns the goal to go on with, false to fail, or else nothing.
 */
export type GoalFunction = (context: SolverContext) => GoalLike | boolean | void;

/** A goal; a constraint, which is added for the rest of the branch; or a function. */
export type GoalLike = Goal | Constraint | GoalFunction;

/** How much a subgoal may take. Beyond that, its remaining alternatives are dropped. */
export interface GoalLimits {
  readonly failureLimit?: number;
  readonly choicePointLimit?: number;
  readonly timeLimitSeconds?: number;
}

/** What a goal is, as data. */
export type GoalForm =
  | { readonly type: 'and'; readonly goals: readonly Goal[] }
  | { readonly type: 'or'; readonly left: Goal; readonly right: Goal; readonly label: unknown }
  | { readonly type: 'fail'; readonly label: unknown }
  | { readonly type: 'constraint'; readonly constraint: Constraint }
  | { readonly type: 'function'; readonly run: GoalFunction }
  | { readonly type: 'limit'; readonly goal: Goal; readonly limits: GoalLimits }
  | { readonly type: 'first'; readonly goal: Goal }
  | {
      readonly type: 'minimize';
      readonly goal: Goal;
      readonly cost: Operand;
      readonly step: number;
    }
  | {
      readonly type: 'brancher';
      readonly create: (extraction: Extraction) => Brancher;
      /** Present if it comes from `generate`. */
      readonly labels?: Labels;
    };

/**
 * A way to search. A goal made only of `generate`, its kin, branchers and `and` runs with learning;
 * any other runs chronologically.
 */
export class Goal {
  /** What the goal is made of, for tools that translate goals. */
  readonly form: GoalForm;

  /** @internal */
  constructor(form: GoalForm) {
    this.form = form;
  }

  /** Whether the value can stand for a goal. */
  static isLike(value: unknown): value is GoalLike {
    return value instanceof Goal || value instanceof Constraint || typeof value === 'function';
  }

  /** The goal that a constraint or a function stands for. */
  static of(goal: GoalLike): Goal {
    if (goal instanceof Goal) return goal;
    if (goal instanceof Constraint) return new Goal({ type: 'constraint', constraint: goal });
    if (typeof goal === 'function') return new Goal({ type: 'function', run: goal });
    throw new SolverError(`expected a goal, a constraint or a function, but got ${String(goal)}`);
  }

  /** Each of the goals in turn. With none, it succeeds at once. */
  static and(...goals: (GoalLike | readonly GoalLike[])[]): Goal {
    return new Goal({ type: 'and', goals: goals.flat().map(Goal.of) });
  }

  /** A choice point: the first goal, and on backtracking the second. `fail` can name its label. */
  static or(first: GoalLike, second: GoalLike, label?: string | number | symbol): Goal {
    if (typeof label === 'object' || typeof label === 'function') {
      throw new SolverError('Goal.or takes two goals and a label; for more goals use Goal.any');
    }
    return new Goal({ type: 'or', left: Goal.of(first), right: Goal.of(second), label });
  }

  /** The goals as alternatives, in order. With none, it fails. */
  static any(goals: readonly GoalLike[]): Goal {
    let rest = goals.length === 0 ? Goal.fail() : Goal.of(goals[goals.length - 1]);
    for (let i = goals.length - 2; i >= 0; i--) rest = Goal.or(goals[i], rest);
    return rest;
  }

  /** Goes back to the latest choice point; with a label, to the latest that has it. */
  static fail(label?: string | number | symbol): Goal {
    return new Goal({ type: 'fail', label });
  }

  /** The goal that branches as the brancher says, until that passes. */
  static fromBrancher(create: (extraction: Extraction) => Brancher): Goal {
    if (typeof create !== 'function') throw new SolverError('fromBrancher: expected a function');
    return new Goal({ type: 'brancher', create });
  }

  /** This goal, until it passes a limit. Its remaining alternatives are then dropped. */
  limit(limits: GoalLimits): Goal {
    requireOptions('limit', limits, ['failureLimit', 'choicePointLimit', 'timeLimitSeconds']);
    for (const [name, limit] of Object.entries(limits)) {
      if (limit !== undefined) requireNumber(`limit: ${name}`, limit);
    }
    return new Goal({ type: 'limit', goal: this, limits: { ...limits } });
  }

  /** The first leaf of this goal alone: its other alternatives are dropped. */
  firstSolution(): Goal {
    return new Goal({ type: 'first', goal: this });
  }

  /**
   * The leaf of this goal with the least cost alone, each counting as better only by `step` or more.
   * The goal is explored and then run again along the way to that leaf, so it must be repeatable.
   */
  minimize(cost: Operand, step: number = 1): Goal {
    if (!isOperand(cost)) {
      throw new SolverError(`minimize: expected an expression or integer, but got ${cost}`);
    }
    if (!Number.isInteger(step) || step < 1) {
      throw refusal('minimize: the step', 'a positive integer', step);
    }
    return new Goal({ type: 'minimize', goal: this, cost, step });
  }
}

export function isOperand(operand: unknown): boolean {
  return operand instanceof IntExpr || Number.isSafeInteger(operand);
}
