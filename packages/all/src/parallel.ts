import type { Model } from '@tutti-cp/concert';
import {
  ParallelSolver as CoreParallelSolver,
  type ParallelSolverOptions,
  type ThreadOptions,
  type Transport,
  threads as coreThreads,
} from '@tutti-cp/parallel';
import { allPlugins } from './solver.js';

/** Workers on threads that have all of Tutti's plugins, unless they are given another script. */
export function threads(options: ThreadOptions = {}): Transport {
  // The folder is named so that these hold from the sources and from the bundle alike.
  return coreThreads({
    entry: (): URL => new URL('../dist/parallel-entry.js', import.meta.url),
    createWorker: (): object =>
      new Worker(new URL('../dist/parallel-entry.js', import.meta.url), { type: 'module' }),
    ...options,
  });
}

const ownThreads: Transport = threads();

/** The parallel solver with all of Tutti's plugins, besides any that it is given. */
export class ParallelSolver extends CoreParallelSolver {
  constructor(model: Model | undefined, workers: number, options?: ParallelSolverOptions | boolean);
  constructor(model: Model | undefined, workers: number, unused: number, trace?: boolean);
  constructor(
    model: Model | undefined,
    workers: number,
    options: ParallelSolverOptions | boolean | number = {},
    trace: boolean = false,
  ) {
    const given: ParallelSolverOptions =
      typeof options === 'number'
        ? { trace }
        : typeof options === 'boolean'
          ? { trace: options }
          : options;
    super(model, workers, {
      ...given,
      plugins: allPlugins.concat(given.plugins ?? []),
      transport: given.transport ?? ownThreads,
    });
  }
}
