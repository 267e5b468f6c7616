import type { Order, Report } from './protocol.js';
import type { Greeting, ThreadOptions } from './thread.js';
import type { Link, Listener, Transport } from './transport.js';

export type { ThreadOptions };

// These hold in the bundle, where this module is directly under dist/.
const OWN_ENTRY: ThreadOptions = {
  entry: (): URL => new URL('./entry.js', import.meta.url),
  createWorker: (): object =>
    new Worker(new URL('./entry.js', import.meta.url), { type: 'module' }),
};

/** Workers on threads: `worker_threads` in Node, and Web Workers elsewhere. */
export function threads(options: ThreadOptions = {}): Transport {
  return {
    async start(listener: Listener): Promise<Link> {
      const { startThread } = await import('#threads');
      const thread = startThread({ ...OWN_ENTRY, ...options }, (cause: Error): void =>
        listener.onLoss(cause),
      );
      const bell = canShareMemory() ? new Int32Array(new SharedArrayBuffer(4)) : undefined;
      thread.listen((report: unknown): void => listener.onReport(report as Report));
      thread.post({ bell } satisfies Greeting);
      return {
        send(order: Order): void {
          thread.post(order);
          if (bell !== undefined) Atomics.add(bell, 0, 1);
        },
        close: (): void => thread.terminate(),
      };
    },
  };
}

function canShareMemory(): boolean {
  return typeof SharedArrayBuffer === 'function' && globalThis.crossOriginIsolated !== false;
}
