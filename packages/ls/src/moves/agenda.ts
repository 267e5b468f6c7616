import { Arc, type Dispatcher, type Event, Task } from '../network/dispatcher.js';
import type { Network } from '../network/network.js';
import type { Node } from '../network/node.js';

/** The list of a dispatcher, with the changes to it that keep it in line with the precedences. */
export class Agenda {
  readonly dispatcher: Dispatcher;
  readonly count: number;
  private readonly network: Network;
  private readonly values: Float64Array;
  /** The events and resources that go along with the event that is being moved have the latest stamp. */
  private readonly eventStamps: Int32Array;
  private readonly resourceStamps: Int32Array;
  private stamp: number = 0;
  private readonly going: number[] = [];

  constructor(dispatcher: Dispatcher, network: Network) {
    this.dispatcher = dispatcher;
    this.count = dispatcher.events.length;
    this.network = network;
    this.values = network.cells.values;
    this.eventStamps = new Int32Array(this.count);
    this.resourceStamps = new Int32Array(dispatcher.facilities.length);
    for (const [event, { time }] of dispatcher.events.entries()) time.slot = event;
  }

  at(position: number): number {
    return this.values[this.dispatcher.list + position] | 0;
  }

  positionOf(event: number): number {
    const { list } = this.dispatcher;
    this.network.steps += this.count >> 5;
    return this.values.indexOf(event, list) - list;
  }

  timeOf(event: number): number {
    return this.network.valueOf(this.dispatcher.events[event].time);
  }

  /** The event that this one had to wait for, or -1. */
  causeOf(event: number): number {
    return this.values[this.dispatcher.causes + event] | 0;
  }

  /** Whether a precedence leads straight from the one to the other. */
  precedes(from: number, to: number): boolean {
    const { arcs, arcStarts } = this.dispatcher;
    for (let arc = arcStarts[to]; arc < arcStarts[to + 1]; arc += Arc.Count)
      if (arcs[arc] === from) return true;
    return false;
  }

  /**
   * Moves the event at one position past all up to another. Those that are tied to it go along, and those
   * that share a machine with them, so that nothing else changes places on any machine.
   */
  move(from: number, to: number): boolean {
    const { going } = this;
    const step = to > from ? 1 : -1;
    if (to < 0 || to >= this.count || to === from) return false;
    this.stamp++;
    going.length = 0;
    this.take(this.at(from), false);
    let free = from;
    for (let position = from + step; position !== to + step; position += step) {
      const event = this.at(position);
      if (this.isTied(event, step)) this.take(event, true);
      else {
        this.put(free, event);
        free += step;
      }
    }
    for (let i = 0; i < going.length; i++) this.put(free + i * step, going[i]);
    this.network.steps += 2 * Math.abs(to - from);
    return free !== from;
  }

  /** Puts the list in the order of the times, which hardly changes the schedule but makes positions mean something. */
  sort(): void {
    for (let position = 1; position < this.count; position++) {
      const event = this.at(position);
      const time = this.timeOf(event);
      let free = position;
      for (; free > 0 && this.timeOf(this.at(free - 1)) > time; free--)
        this.put(free, this.at(free - 1));
      this.put(free, event);
      this.network.steps += 1 + position - free;
    }
  }

  /** Before the network starts: the events by the given times, or else by their earliest ones. */
  arrange(given: ReadonlyMap<Node, number>): void {
    const { events, list, causes } = this.dispatcher;
    const keys: number[] = [];
    for (const { time, precedences, uses } of events) {
      let key =
        given.get(time) ?? time.min + (time.max === time.min ? (uses.at(0)?.offset.min ?? 0) : 0);
      for (const { from, lag } of precedences)
        if (from >= 0) key = Math.max(key, keys[from] + (given.has(time) ? 0 : lag.min));
      keys.push(key);
    }
    this.values.set(
      [...keys.keys()].sort((a: number, b: number): number => keys[a] - keys[b]),
      list,
    );
    this.values.set(
      events.map((_: Event): number => -1),
      causes,
    );
  }

  private put(position: number, event: number): void {
    if (this.at(position) === event) return;
    this.network.cells.write(this.dispatcher.list + position, event);
    this.network.wake(this.dispatcher.node);
  }

  private take(event: number, holdsMachines: boolean): void {
    const { dispatcher, stamp } = this;
    const { arcs, arcStarts, taskStarts, facilities } = dispatcher;
    this.going.push(event);
    this.eventStamps[event] = stamp;
    // On the way forward in the list these are not met again, and on the way back they must come along.
    for (let arc = arcStarts[event]; arc < arcStarts[event + 1]; arc += Arc.Count)
      if (arcs[arc] >= 0 && this.eventStamps[arcs[arc]] !== stamp)
        this.eventStamps[arcs[arc]] = -stamp;
    for (
      let task = taskStarts[event];
      holdsMachines && task < taskStarts[event + 1];
      task += Task.Count
    ) {
      const resource = dispatcher.resourceOf(task);
      if (resource >= 0 && facilities[resource].capacity === undefined)
        this.resourceStamps[resource] = stamp;
    }
  }

  private isTied(event: number, step: number): boolean {
    const { dispatcher, stamp } = this;
    const { arcs, arcStarts, taskStarts } = dispatcher;
    if (step < 0 && this.eventStamps[event] === -stamp) return true;
    for (let arc = arcStarts[event]; step > 0 && arc < arcStarts[event + 1]; arc += Arc.Count)
      if (arcs[arc] >= 0 && this.eventStamps[arcs[arc]] === stamp) return true;
    for (let task = taskStarts[event]; task < taskStarts[event + 1]; task += Task.Count) {
      const resource = dispatcher.resourceOf(task);
      if (resource >= 0 && this.resourceStamps[resource] === stamp) return true;
    }
    return false;
  }
}
