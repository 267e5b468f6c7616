import { serveWorker as serveWith } from '@tutti-cp/parallel/worker';
import type { Plugin } from '@tutti-cp/solver';
import { allPlugins } from './solver.js';

/** Makes this thread a worker that has all of Tutti's plugins, besides any that it is given. */
export function serveWorker(plugins: readonly Plugin[] = []): void {
  serveWith([...allPlugins, ...plugins]);
}
