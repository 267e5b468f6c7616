import type { Order, Report } from './protocol.js';

/** A way to start workers and talk to them. Messages are JSON, and arrive in the order sent. */
export interface Transport {
  /** Starts one worker, which runs `serve` on its end. Nothing is heard before this resolves. */
  start(listener: Listener): Promise<Link>;
}

/** Whoever hears from one worker. */
export interface Listener {
  onReport(report: Report): void;
  /** The worker has died. Its last reports may be lost. */
  onLoss(cause: Error): void;
}

/** The coordinator's end. It must not keep the process alive. */
export interface Link {
  send(order: Order): void;
  /** Ends the worker, whatever it is doing. */
  close(): void;
}

/** The worker's end. */
export interface Channel {
  send(report: Report): void;
  listen(onOrder: (order: Order) => void): void;
  /** True if no order is on its way, so that the worker need not give its event loop a turn. */
  isQuiet?(): boolean;
}
