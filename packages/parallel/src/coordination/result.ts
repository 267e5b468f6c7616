import type { SolveResult } from '@tutti-cp/solver';
import { statusOf } from '@tutti-cp/solver/orchestration';
import type { Ending, ParallelSolve } from '../strategies/strategy.js';
import type { Findings } from './findings.js';

const OUT_OF_RANGE = 'a value was kept within a range, and may go beyond';

export function resultOf(
  { model, mode, options: { assumptions = [] } }: ParallelSolve,
  { solution, bound: openBound, total, isOutOfRange }: Findings,
  ending: Ending,
  seconds: number,
): SolveResult {
  const optimises = mode === 'best' && model.objectives.length > 0;
  const isDone = ending === 'exhausted';
  const objective = optimises ? solution?.objective : undefined;
  const bound = isDone ? objective : openBound;
  const status = statusOf(solution !== undefined, optimises, isDone ? undefined : ending);
  return {
    status,
    ...(solution !== undefined && { solution }),
    ...(objective !== undefined && { objective }),
    ...(bound !== undefined && { bound }),
    ...(!isDone && { stoppedBy: ending }),
    ...(ending === 'goal' && isOutOfRange && { reason: OUT_OF_RANGE }),
    // Each part of the tree may have taken other assumptions.
    ...(status === 'infeasible' && assumptions.length > 0 && { core: assumptions }),
    statistics: { ...total, seconds },
  };
}
