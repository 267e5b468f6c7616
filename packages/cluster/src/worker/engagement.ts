import type { Transport } from '@tutti-cp/parallel';
import type { PluginName } from '@tutti-cp/parallel/transport';
import type { Plugin } from '@tutti-cp/solver';
import type { Redis } from 'ioredis';
import { advised, ignore, within } from '../redis/connection.js';
import { type Ledger, fieldOf } from '../redis/ledger.js';
import { type Definition, type Find, RELEASE } from '../redis/records.js';
import { Shift } from './shift.js';

/** The longest wait for Redis when leaving, in milliseconds. */
const PATIENCE = 1000;

/** What a worker brings to each solve. */
export interface Equipment {
  readonly plugins: readonly Plugin[];
  readonly transport: Transport;
  readonly threads: number;
  readonly subscriber: Redis;
  log(line: string): void;
  complain(error: Error): void;
}

/** One worker's part in one solve. */
export class Engagement {
  readonly ledger: Ledger;
  isRefused: boolean = false;
  private readonly equipment: Equipment;
  private definition: Definition | undefined = undefined;
  private shifts: Shift[] = [];
  private hasJoined: boolean = false;
  private hasLeft: boolean = false;

  constructor(ledger: Ledger, equipment: Equipment) {
    this.ledger = ledger;
    this.equipment = equipment;
  }

  /** Starts on the solve's jobs, or tells its coordinator why not. */
  async join(): Promise<void> {
    const { ledger } = this;
    const { subscriber, transport, threads, log } = this.equipment;
    try {
      await subscriber.subscribe(ledger.channel);
      const given = await fieldOf<Definition>(ledger.redis, ledger.id, 'definition');
      if (given === undefined || this.hasLeft) return;
      const definition = (this.definition = this.localise(given));
      this.shifts = Array.from(
        { length: threads },
        (): Shift => new Shift(ledger, definition, transport),
      );
      await Promise.all([
        ...this.shifts.map((shift: Shift): Promise<void> => shift.start(this.equipment.complain)),
        this.compareBest(),
      ]);
      this.hasJoined = true;
      await ledger.beat().catch(this.equipment.complain);
      log(`joined the solve "${ledger.id}"`);
    } catch (error) {
      if (this.hasLeft) return;
      const message = advised((error as Error).message);
      this.isRefused = true;
      log(`refused the solve "${ledger.id}": ${message}`);
      await this.leave(false);
      await ledger.refuse(message);
    }
  }

  adopt(find: Find): void {
    for (const shift of this.shifts) shift.adopt(find);
  }

  /** Shows that it is at work, and catches up. */
  async report(): Promise<void> {
    await this.compareBest();
    if (this.hasJoined && !this.hasLeft) await this.ledger.beat();
  }

  private async compareBest(): Promise<void> {
    if (this.definition === undefined) return;
    for (const shift of this.shifts) {
      const find = await this.ledger.compare(this.definition.objectives, shift.best);
      if (find !== undefined) shift.adopt(find);
    }
  }

  async leave(isSolveOver: boolean): Promise<void> {
    const { subscriber, log } = this.equipment;
    if (this.hasLeft) return;
    this.hasLeft = true;
    const shifts = this.shifts.splice(0);
    await Promise.all(shifts.map((shift: Shift): Promise<void> => shift.stop(isSolveOver)));
    // It may have written to the queue after the coordinator removed that.
    if (isSolveOver && shifts.length > 0) await within(PATIENCE, this.ledger.sweep());
    await within(PATIENCE, subscriber.unsubscribe(this.ledger.channel).catch(ignore));
    if (!this.isRefused) log(`left the solve "${this.ledger.id}"`);
  }

  /** The solve with this worker's own plugins. Whatever else it says about them is dropped. */
  private localise(definition: Definition): Definition {
    if (definition.release !== RELEASE) {
      throw new Error(`it runs Tutti ${RELEASE}, and the coordinator ${definition.release}`);
    }
    const installed = ({ name }: PluginName): PluginName => {
      const plugin = this.equipment.plugins.find((each: Plugin): boolean => each.name === name);
      if (plugin === undefined) throw new Error(`it does not have the plugin "${name}"`);
      return { name, module: plugin.module };
    };
    const { problem } = definition;
    return { ...definition, problem: { ...problem, plugins: problem.plugins.map(installed) } };
  }
}
