import type { Statistics } from '@tutti-cp/solver';
import type { Job, Problem } from '../job/job.js';
import type { Order, Report } from '../messaging/protocol.js';
import type { Listener } from '../messaging/transport.js';
import type { Member } from './member.js';

/** How long a worker has to obey `stop` before it is ended by force, in milliseconds. */
const GRACE = 100;

/** One worker's place in one solve. */
export class Seat {
  readonly member: Member;
  readonly job: Job;
  /** False once it has died, or has no more to do. */
  isActive: boolean = true;
  /** False if the worker has the model from an earlier solve. */
  isExtracting: boolean = true;
  private hasStarted: boolean = false;

  constructor(member: Member, job: Job) {
    this.member = member;
    this.job = job;
  }

  /** Sets the worker to work as soon as it is up. A solve does not wait for the slow to start. */
  start(problem: Problem, listener: Listener): void {
    const { member, job } = this;
    const begin = (): void => {
      member.send({
        type: 'start',
        job,
        problem: member.problem === problem ? undefined : problem,
      });
      this.isExtracting = member.problem !== problem;
      member.problem = problem;
      this.hasStarted = true;
    };
    member.listener = {
      onReport: (report: Report): void =>
        report.type === 'hello' ? begin() : listener.onReport(report),
      onLoss: listener.onLoss,
    };
    if (member.state === 'up') begin();
    if (member.loss !== undefined) listener.onLoss(member.loss);
  }

  send(order: Order): void {
    if (this.isActive && this.hasStarted) this.member.send(order);
  }

  /** Resolves when the worker is idle or gone, with its last statistics if it gave them. */
  stop(): Promise<Statistics | undefined> {
    const { member } = this;
    member.listener = undefined;
    if (!this.hasStarted || member.state === 'gone') return Promise.resolve(undefined);
    return new Promise((resolve: (statistics?: Statistics) => void): void => {
      const end = (report?: Report): void => {
        clearTimeout(timer);
        if (report?.type === 'stopped') return resolve(report.statistics);
        member.close();
        resolve();
      };
      const timer = setTimeout((): void => end(), GRACE);
      member.listener = {
        onReport(report: Report): void {
          if (report.type === 'stopped' || report.type === 'failed') end(report);
        },
        onLoss: (): void => end(),
      };
      member.send({ type: 'stop' });
    });
  }
}
