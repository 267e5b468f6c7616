import type { Variable } from '../engine/literal.js';
import type { Counters } from '../branching/driver.js';
import type { GoalLimits } from './goal.js';
import type { Turn } from './turn.js';

/** The part of the tree that belongs to a limit or a selector. Regions nest. */
export type Region = LimitRegion | SelectorRegion;

export class LimitRegion {
  readonly outer: Region | undefined;
  private readonly counters: Counters;
  private readonly lastFailure: number;
  private readonly lastDecision: number;
  private readonly deadline: number;

  constructor(outer: Region | undefined, limits: GoalLimits, counters: Counters) {
    this.outer = outer;
    this.counters = counters;
    this.lastFailure = counters.failures + Math.max(1, limits.failureLimit ?? Infinity);
    this.lastDecision = counters.decisions + (limits.choicePointLimit ?? Infinity);
    this.deadline =
      limits.timeLimitSeconds === undefined
        ? Infinity
        : performance.now() + 1000 * limits.timeLimitSeconds;
  }

  isSpent(opensChoicePoint: boolean): boolean {
    const { failures, decisions } = this.counters;
    if (failures >= this.lastFailure || (opensChoicePoint && decisions >= this.lastDecision))
      return true;
    return this.deadline !== Infinity && performance.now() >= this.deadline;
  }
}

export class SelectorRegion {
  readonly outer: Region | undefined;
  readonly cost: Variable;
  readonly step: number;
  /** The cost that a leaf must not exceed to be better. */
  ceiling: number = Infinity;
  /** The last turn on the way to the best leaf. */
  best: Turn | undefined = undefined;

  constructor(outer: Region | undefined, cost: Variable, step: number) {
    this.outer = outer;
    this.cost = cost;
    this.step = step;
  }
}

export function isSpent(innermost: Region | undefined, opensChoicePoint: boolean): boolean {
  for (let region = innermost; region !== undefined; region = region.outer) {
    if (region instanceof LimitRegion && region.isSpent(opensChoicePoint)) return true;
  }
  return false;
}

const NONE: readonly SelectorRegion[] = [];

export function selectorsOf(innermost: Region | undefined): readonly SelectorRegion[] {
  let selectors = NONE;
  for (let region = innermost; region !== undefined; region = region.outer) {
    if (region instanceof SelectorRegion) selectors = [...selectors, region];
  }
  return selectors;
}
