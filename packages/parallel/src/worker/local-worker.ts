import type { Plugin } from '@tutti-cp/solver';
import { nextTurn } from '@tutti-cp/solver/orchestration';
import type { Order, Report } from '../messaging/protocol.js';
import type { Channel, Link, Listener } from '../messaging/transport.js';
import { serve } from './serve.js';

/** A worker on this thread. Messages are copied and take a turn, as between threads. */
export function startLocalWorker(listener: Listener, plugins: readonly Plugin[]): Link {
  let isOpen = true;
  let onOrder: (order: Order) => void;
  const post = <Message>(message: Message, receive: (copy: Message) => void): void => {
    const text = JSON.stringify(message);
    void nextTurn().then((): void => void (isOpen && receive(JSON.parse(text) as Message)));
  };
  const channel: Channel = {
    send: (report: Report): void => post(report, (copy: Report): void => listener.onReport(copy)),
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
}
