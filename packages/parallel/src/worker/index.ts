import { portToParent } from '#threads';
import type { Plugin } from '@tutti-cp/solver';
import type { Order } from '../messaging/protocol.js';
import type { Greeting } from '../messaging/thread.js';
import { markAsWorker } from './mark.js';
import { serve } from './serve.js';

/**
 * Makes this thread a worker for `ParallelSolver`. It has the plugins given here, and imports any
 * other from its `module`.
 */
export function serveWorker(plugins: readonly Plugin[] = []): void {
  const port = portToParent();
  let greeting: Greeting | undefined;
  let received = 0;
  markAsWorker();
  serve(
    {
      send: port.post,
      listen: (onOrder: (order: Order) => void): void =>
        port.listen((message: unknown): void => {
          if (greeting === undefined) return void (greeting = message as Greeting);
          received = (received + 1) | 0;
          onOrder(message as Order);
        }),
      isQuiet: (): boolean =>
        greeting?.bell !== undefined && Atomics.load(greeting.bell, 0) === received,
    },
    plugins,
  );
}
