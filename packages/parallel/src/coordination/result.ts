import type { SolveResult } from '@tutti-cp/solver';
import { statusOf } from '@tutti-cp/solver/orchestration';
import type { Ending, ParallelSolve } from '../strategies/strategy.js';
import type { Findings } from './findings.js';

export function resultOf(
  { model, mode, options: { assumptions = [] } }: ParallelSolve,
  { solution, bound: openBound, total }: Findings,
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
    // Each part of the tree may have taken other assumptions.
    ...(status === 'infeasible' && assumptions.length > 0 && { core: assumptions }),
    statistics: { ...total, seconds },
  };
}
