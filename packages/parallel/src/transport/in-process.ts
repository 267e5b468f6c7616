import type { Plugin } from '@tutti-cp/solver';
import { afterTurn } from './event-loop.js';
import type { Order, Report } from './protocol.js';
import type { Link, Listener, Transport } from './transport.js';

/**
 * Workers that take turns on the calling thread, and have these plugins. Nothing gets faster, but a
 * debugger can follow them.
 */
export function inProcess(plugins: readonly Plugin[] = []): Transport {
  return {
    async start(listener: Listener): Promise<Link> {
      const { serve } = await import('../worker/serve.js');
      let isOpen = true;
      let onOrder: (order: Order) => void;
      const post = <Message>(message: Message, receive: (copy: Message) => void): void => {
        const copy = JSON.parse(JSON.stringify(message)) as Message;
        afterTurn((): void => void (isOpen && receive(copy)));
      };
      const channel = {
        send: (report: Report): void =>
          post(report, (copy: Report): void => listener.onReport(copy)),
        listen: (handler: typeof onOrder): void => void (onOrder = handler),
      };
      serve(channel, plugins);
      return {
        send: (order: Order): void => post(order, onOrder),
        close(): void {
          isOpen = false;
          onOrder({ type: 'stop' });
        },
      };
    },
  };
}
