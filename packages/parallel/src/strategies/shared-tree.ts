import type { Ending, ParallelSolve, ParallelStrategy, Role } from './strategy.js';

/** All workers divide one tree: an idle one takes an open node from a busy one. */
export const sharedTree: ParallelStrategy = {
  name: 'sharedTree',
  run: (solve: ParallelSolve): Promise<Ending> =>
    solve.runTeam(Array.from({ length: solve.workers }, (): Role => ({ tree: 0 }))),
};
