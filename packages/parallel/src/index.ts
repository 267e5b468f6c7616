// Solving
export type { TextSink } from './algorithm.js';
export type { WorkerState } from './coordination/findings.js';
export { type GoalDefinition, defineGoal } from './goals/index.js';
export type { ConcurrentResult, ParallelOptions, ParallelSolverOptions } from './options.js';
export { ParallelSolver } from './parallel-solver.js';

// Strategies
export type { SolveMode } from './job/job.js';
export { type PortfolioContext, type WorkerKind, workerKinds } from './strategies/portfolio.js';
export {
  type Ending,
  type ParallelSolve,
  type ParallelStrategy,
  type Role,
  type RoleOptions,
  parallelStrategies,
} from './strategies/strategy.js';

// Transports
export { inProcess } from './messaging/in-process.js';
export { type ThreadOptions, threads } from './messaging/threads.js';
export type { Transport } from './messaging/transport.js';
