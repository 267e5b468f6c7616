import type { Plugin } from '@tutti-cp/solver';
import { nextTurn } from '@tutti-cp/solver/orchestration';
import type { PluginName } from '../job/job.js';
import { type Order, failureOf } from '../messaging/protocol.js';
import type { Channel } from '../messaging/transport.js';
import { Exploration } from './exploration.js';
import { Workshop, findPlugin } from './workshop.js';

/** Works for the coordinator at the other end of the channel, with these plugins at hand. */
export function serve(channel: Channel, plugins: readonly Plugin[] = []): void {
  const server = new Server(channel, plugins);
  channel.listen((order: Order): void => server.receive(order));
  channel.send({ type: 'hello' });
}

/** Takes orders between slices of search. */
class Server {
  private readonly channel: Channel;
  private readonly plugins: readonly Plugin[];
  private readonly inbox: Order[] = [];
  private workshop: Workshop | undefined = undefined;
  private exploration: Exploration | undefined = undefined;
  private isAwake: boolean = false;

  constructor(channel: Channel, plugins: readonly Plugin[]) {
    this.channel = channel;
    this.plugins = plugins;
  }

  receive(order: Order): void {
    this.inbox.push(order);
    if (!this.isAwake) void this.work();
  }

  private async work(): Promise<void> {
    const { inbox, channel } = this;
    this.isAwake = true;
    try {
      while (inbox.length > 0 || this.exploration?.isBusy) {
        const order = inbox.shift();
        if (order?.type === 'start') await this.start(order);
        else if (order?.type === 'stop') this.stop();
        else if (order !== undefined) this.exploration?.obey(order);
        else {
          this.exploration?.advance();
          if (channel.isQuiet?.() !== true) await nextTurn();
        }
      }
    } catch (error) {
      this.workshop = this.exploration = undefined;
      inbox.length = 0;
      channel.send(failureOf(error));
    }
    this.isAwake = false;
  }

  private async start({ job, problem }: Extract<Order, { type: 'start' }>): Promise<void> {
    if (problem !== undefined) {
      this.workshop = undefined;
      const find = (name: PluginName): Promise<Plugin> => findPlugin(name, this.plugins);
      this.workshop = new Workshop(problem, await Promise.all(problem.plugins.map(find)));
    }
    const workshop = this.workshop as Workshop;
    const optimises = workshop.solver.model.objectives.length > 0;
    this.exploration = new Exploration(workshop.start(job), job, optimises, this.channel);
  }

  private stop(): void {
    this.channel.send({ type: 'stopped', statistics: this.exploration?.statistics });
    this.exploration = undefined;
  }
}
