import type { Problem } from '../job/job.js';
import type { Order, Report } from '../messaging/protocol.js';
import type { Link, Listener, Transport } from '../messaging/transport.js';

/** A worker as its coordinator knows it. It outlasts a solve. */
export class Member {
  /** The solver that used it last, while that may still come back for it. */
  owner: object | undefined = undefined;
  /** What it has extracted. */
  problem: Problem | undefined = undefined;
  /** Whoever has it at work. */
  listener: Listener | undefined = undefined;
  state: 'starting' | 'up' | 'gone' = 'starting';
  /** What it died of. */
  loss: Error | undefined = undefined;
  /** Resolves once the transport has set the worker going, or has failed to. */
  readonly launch: Promise<void>;
  private link: Link | undefined = undefined;

  constructor(transport: Transport) {
    const onLoss = (cause: Error): void => {
      if (this.state === 'gone') return;
      this.close();
      this.loss = cause;
      this.listener?.onLoss(cause);
    };
    const onReport = (report: Report): void => {
      if (this.state === 'gone') return;
      this.state = 'up';
      this.listener?.onReport(report);
    };
    this.launch = transport.start({ onReport, onLoss }).then((link: Link): void => {
      this.link = link;
      if (this.state === 'gone') link.close();
    }, onLoss);
  }

  send(order: Order): void {
    if (this.state === 'up') this.link?.send(order);
  }

  close(): void {
    if (this.state === 'gone') return;
    this.state = 'gone';
    this.link?.close();
  }
}
