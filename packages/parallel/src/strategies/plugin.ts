import type { Extension, Plugin, Registry } from '@tutti-cp/solver';
import { lookUp } from '@tutti-cp/solver/orchestration';
import { exactWorkers, methodWorkers, portfolio, workerKinds } from './portfolio.js';
import { sharedTree } from './shared-tree.js';
import {
  type Ending,
  type ParallelSolve,
  type ParallelStrategy,
  parallelStrategies,
} from './strategy.js';

const auto: ParallelStrategy = {
  name: 'auto',
  run(solve: ParallelSolve): Promise<Ending> {
    const { goal, freeSearch, learning } = solve.options;
    const isFree = learning !== false && (goal === undefined || freeSearch === true);
    return (isFree ? portfolio : sharedTree).run(solve);
  },
};

/** The strategies that every `ParallelSolver` has. */
export const parallelPlugin: Plugin = {
  name: '@tutti-cp/parallel',
  apiVersion: 1,
  extensions: [
    parallelStrategies.of(auto),
    parallelStrategies.of(sharedTree),
    parallelStrategies.of(portfolio),
    workerKinds.of(exactWorkers),
    workerKinds.of(methodWorkers),
  ],
};

/** A plugin that has only strategies and kinds of worker stays with the coordinator. */
export function concernsWorkers({ extensions }: Plugin): boolean {
  return extensions.some(
    ({ point }: Extension): boolean => point !== parallelStrategies && point !== workerKinds,
  );
}

/** Of several with one name, the last plugin's counts, so that a user can replace `auto`. */
export function strategyOf(registry: Registry, name: string): ParallelStrategy {
  const complain = (known: string): string =>
    `no plugin has a strategy named "${name}"; there are ${known}`;
  return lookUp(registry.all(parallelStrategies), name, complain);
}
