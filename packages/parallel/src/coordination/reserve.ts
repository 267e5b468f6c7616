import type { Transport } from '../messaging/transport.js';
import { keepAlive } from './keep-alive.js';
import { Member } from './member.js';

/** With this many idle workers, a solver takes over those of others before it starts new ones. */
const MAX_IDLE = 16;
/** How long a worker that belongs to no solver waits for a new one, in milliseconds. */
const LINGER = 1000;

const reserves: WeakMap<Transport, Reserve> = new WeakMap();

/**
 * The idle workers of one transport. A solver gets its own back, with the model still extracted, and a
 * program that makes many solvers does not pile up threads.
 */
export class Reserve {
  private readonly transport: Transport;
  /** The longest idle first. */
  private idle: Member[] = [];

  private constructor(transport: Transport) {
    this.transport = transport;
  }

  static of(transport: Transport): Reserve {
    if (!reserves.has(transport)) reserves.set(transport, new Reserve(transport));
    return reserves.get(transport) as Reserve;
  }

  take(owner: object): Member {
    const idle = (this.idle = this.idle.filter(({ state }: Member): boolean => state !== 'gone'));
    const member =
      idle.find((each: Member): boolean => each.owner === owner) ??
      idle.find((each: Member): boolean => each.owner === undefined) ??
      (idle.length >= MAX_IDLE ? idle[0] : new Member(this.transport));
    this.idle = idle.filter((each: Member): boolean => each !== member);
    member.owner = owner;
    return member;
  }

  put(member: Member): void {
    member.listener = undefined;
    this.idle.push(member);
  }

  /** Has its owner get this worker first. */
  bringForward(member: Member): void {
    this.idle.sort((a: Member, b: Member): number => Number(b === member) - Number(a === member));
  }

  /** The solver will not come back. */
  release(owner: object): void {
    const released = this.idle.filter((member: Member): boolean => member.owner === owner);
    for (const member of released) member.owner = member.problem = undefined;
    const dismiss = (): void => {
      for (const member of released) if (member.owner === undefined) member.close();
    };
    keepAlive(setTimeout(dismiss, LINGER), false);
  }
}
