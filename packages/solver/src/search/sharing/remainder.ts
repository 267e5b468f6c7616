import type { Engine } from '../../engine/engine.js';
import { describeCondition } from '../../branching/condition.js';
import type { LearningDriver } from '../learning/learning-driver.js';
import type { Projection } from '../learning/projection.js';

/**
 * What is left of a subproblem: the node at the end of `path`, and one more subproblem for each fork.
 * They hold none of the solutions that have been enumerated, and none of the parts given away.
 */
export interface Remainder {
  readonly path: readonly number[];
  /** Each is the first `length` numbers of `path`, followed by `turn`. */
  readonly forks: readonly { readonly length: number; readonly turn: readonly number[] }[];
}

/** Nothing while the driver is stepping past a solution, or if only its own engine could say. */
export function remainderOf(
  driver: LearningDriver,
  engine: Engine,
  projection: Projection | undefined,
  sharedCount: number,
): Remainder | undefined {
  if (driver.isReplaying || driver.isExhausted) return undefined;
  const { path: decisions, assumptions } = driver;
  const path = [...assumptions.way];
  const forks: Remainder['forks'][number][] = [];
  // Nothing is finished below the floor, and no solution lies below a decision that does not settle.
  for (let level = assumptions.level + 1; level <= decisions.floor; level++) {
    if (projection?.settles(level) === false) break;
    const variable = engine.decisionVariable(level);
    const bound = engine.decisionBound(level);
    const condition = describeCondition(engine, variable, bound);
    if (condition[0] < 0 || condition[0] >= sharedCount) {
      if (projection === undefined) break;
      return undefined;
    }
    if (!decisions.isClosed(level)) {
      forks.push({ length: path.length, turn: describeCondition(engine, variable ^ 1, 1 - bound) });
    }
    path.push(...condition);
  }
  return { path, forks };
}
