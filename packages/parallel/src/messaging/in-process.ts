import type { Plugin } from '@tutti-cp/solver';
import type { Link, Listener, Transport } from './transport.js';

/**
 * Workers that take turns on the calling thread, and have these plugins. Nothing gets faster, but a
 * debugger can follow them.
 */
export function inProcess(plugins: readonly Plugin[] = []): Transport {
  return {
    async start(listener: Listener): Promise<Link> {
      const { startLocalWorker } = await import('../worker/local-worker.js');
      return startLocalWorker(listener, plugins);
    },
  };
}
