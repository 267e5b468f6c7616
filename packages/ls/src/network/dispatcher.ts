import type { Range } from '@tutti-cp/concert';
import { Network } from './network.js';
import type { Node } from './node.js';
import { Profile } from './profile.js';

/** An event comes at least `lag` after event `from`, or after time 0 if that is -1, where `guard` holds. */
export interface Precedence {
  readonly from: number;
  readonly lag: Node;
  readonly guard: Node;
}

/** From `offset` after its event on, a task takes up a resource, or none where that is -1. */
export interface Use {
  readonly resource: Node;
  readonly offset: Node;
  readonly duration: Node;
  readonly demand: Node;
  /** Its row and column in the resource's set-up times. */
  readonly type: Node;
}

/** A time that is as early as its place in a list allows. */
export interface Event {
  readonly time: Node;
  readonly precedences: Precedence[];
  readonly uses: Use[];
}

/** A machine, or with a capacity a cumulative resource. */
export interface Facility {
  readonly capacity: Node | undefined;
  readonly isStrict: boolean;
  readonly setups: readonly (readonly number[])[] | undefined;
  readonly taskCount: number;
}

/** The numbers of a precedence and of a use: all but the first of a precedence are cells. */
export const enum Arc {
  From,
  Lag,
  Guard,
  Count,
}
export const enum Task {
  Resource,
  Offset,
  Duration,
  Demand,
  Type,
  Count,
}

/**
 * Gives events their times in the order of a list, which respects the precedences: after the last task
 * of each machine, and in the first gap of each cumulative resource (the serial scheme; Kolisch,
 * European Journal of Operational Research 90, 1996). So every list is a schedule.
 */
export class Dispatcher {
  readonly events: readonly Event[];
  readonly facilities: readonly Facility[];
  /** The node whose formula this is. */
  node!: Node;
  /** The first cells of the list, and of the event that each event had to wait for. */
  list: number = 0;
  causes: number = 0;
  /** Those of event `e` lie from `starts[e]` to `starts[e + 1]`. */
  arcs: Int32Array = new Int32Array(0);
  tasks: Int32Array = new Int32Array(0);
  readonly arcStarts: Int32Array;
  readonly taskStarts: Int32Array;
  private network!: Network;
  private readonly times: Float64Array;
  private readonly releases: Float64Array;
  private readonly ids: Int32Array;
  /** 1 for an event that may have to look for a gap. */
  private readonly seeksGap: Uint8Array;
  private readonly profiles: (Profile | undefined)[];
  private readonly longestSetups: Float64Array;
  /** For each machine its latest task; and for each task its end, its event and the task before it. */
  private readonly lasts: Int32Array;
  private readonly ends: Float64Array;
  private readonly owners: Int32Array;
  private readonly befores: Int32Array;
  private cause: number = -1;

  constructor(events: readonly Event[], facilities: readonly Facility[]) {
    this.events = events;
    this.facilities = facilities;
    this.arcStarts = new Int32Array(events.length + 1);
    this.taskStarts = new Int32Array(events.length + 1);
    for (const [e, { precedences, uses }] of events.entries()) {
      this.arcStarts[e + 1] = this.arcStarts[e] + Arc.Count * precedences.length;
      this.taskStarts[e + 1] = this.taskStarts[e] + Task.Count * uses.length;
    }
    this.times = new Float64Array(events.length);
    this.ids = new Int32Array(events.length);
    this.releases = Float64Array.from(events, ({ time }: Event): number => time.min);
    this.profiles = facilities.map(
      ({ capacity, taskCount }: Facility): Profile | undefined =>
        capacity && new Profile(taskCount),
    );
    const isShared = ({ resource }: Use): boolean => this.profiles[resource.max] !== undefined;
    this.seeksGap = Uint8Array.from(events, ({ time, uses }: Event): number =>
      Number(time.domain !== undefined || uses.some(isShared)),
    );
    const longest = (a: number, b: number): number => Math.max(a, b);
    this.longestSetups = Float64Array.from(facilities, ({ setups = [] }: Facility): number =>
      setups.map((row: readonly number[]): number => row.reduce(longest, 0)).reduce(longest, 0),
    );
    this.lasts = new Int32Array(facilities.length);
    this.ends = new Float64Array(this.taskStarts[events.length]);
    this.owners = new Int32Array(this.ends.length);
    this.befores = new Int32Array(this.ends.length);
  }

  get cellCount(): number {
    return 2 * this.events.length;
  }

  /** All that the times depend on. */
  get inputs(): Node[] {
    const ofEvents = this.events.flatMap(({ precedences, uses }: Event): Node[] => [
      ...precedences.flatMap(({ lag, guard }: Precedence): Node[] => [lag, guard]),
      ...uses.flatMap(nodesOf),
    ]);
    return [
      ...new Set([
        ...ofEvents,
        ...this.facilities.flatMap(({ capacity }: Facility): Node | [] => capacity ?? []),
      ]),
    ];
  }

  attach(network: Network): void {
    const { events } = this;
    this.network = network;
    this.list = network.firstSpare;
    this.causes = this.list + events.length;
    const cellsOf = ({ from, lag, guard }: Precedence): number[] => [
      from,
      Network.cellOf(lag),
      Network.cellOf(guard),
    ];
    this.arcs = Int32Array.from(
      events.flatMap(({ precedences }: Event): number[] => precedences.flatMap(cellsOf)),
    );
    this.tasks = Int32Array.from(
      events.flatMap(({ uses }: Event): Node[] => uses.flatMap(nodesOf)),
      Network.cellOf,
    );
    for (const [e, { time }] of events.entries()) {
      this.ids[e] = time.id;
      this.owners.fill(e, this.taskStarts[e], this.taskStarts[e + 1]);
    }
  }

  /** Sets the time of every event. */
  run(): number {
    const { network, ids, list, causes } = this;
    const { cells } = network;
    const { values } = cells;
    this.clear();
    for (let position = 0; position < ids.length; position++) {
      const event = values[list + position] | 0;
      const time = this.earliest(event);
      this.place(event, time);
      network.set(ids[event], time);
      if (values[causes + event] !== this.cause) cells.write(causes + event, this.cause);
    }
    network.steps += ids.length + ((this.arcs.length + this.tasks.length) >> 3);
    for (const profile of this.profiles) {
      if (profile === undefined) continue;
      network.steps += profile.steps >> 2;
      profile.steps = 0;
    }
    return 0;
  }

  clear(): void {
    this.lasts.fill(-1);
    for (const profile of this.profiles) profile?.clear();
  }

  /** The first time that the event's precedences allow, if the others have these times. */
  ready(event: number, times: Float64Array): number {
    const { arcs } = this;
    const { values } = this.network.cells;
    let time = this.releases[event];
    let cause = -1;
    for (let arc = this.arcStarts[event]; arc < this.arcStarts[event + 1]; arc += Arc.Count) {
      const from = arcs[arc];
      const ready = (from < 0 ? 0 : times[from]) + values[arcs[arc + Arc.Lag]];
      if (ready <= time || values[arcs[arc + Arc.Guard]] === 0) continue;
      time = ready;
      cause = from;
    }
    this.cause = cause;
    return time;
  }

  /** The first time for the event, after those that have been placed. */
  earliest(event: number): number {
    const { tasks, lasts } = this;
    const { values } = this.network.cells;
    let time = this.ready(event, this.times);
    for (let task = this.taskStarts[event]; task < this.taskStarts[event + 1]; task += Task.Count) {
      const machine = this.resourceOf(task);
      const last = machine < 0 ? -1 : lasts[machine];
      if (last < 0) continue;
      const free =
        this.longestSetups[machine] > 0 ? this.afterSetups(machine, task) : this.ends[last];
      const ready = free - values[tasks[task + Task.Offset]];
      if (ready <= time) continue;
      time = ready;
      this.cause = this.owners[last];
    }
    return this.seeksGap[event] === 1 ? this.findGap(event, time) : time;
  }

  place(event: number, time: number): void {
    const { tasks } = this;
    const { values } = this.network.cells;
    this.times[event] = time;
    for (let task = this.taskStarts[event]; task < this.taskStarts[event + 1]; task += Task.Count) {
      const resource = this.resourceOf(task);
      if (resource < 0) continue;
      const start = time + values[tasks[task + Task.Offset]];
      const end = start + values[tasks[task + Task.Duration]];
      const profile = this.profiles[resource];
      if (profile !== undefined) {
        profile.add(event, start, end, values[tasks[task + Task.Demand]]);
        continue;
      }
      this.ends[task] = end;
      this.befores[task] = this.lasts[resource];
      this.lasts[resource] = task;
    }
  }

  /** The resource that a task takes up as things stand, or -1. */
  resourceOf(task: number): number {
    const { values } = this.network.cells;
    const resource = values[this.tasks[task]] | 0;
    if (resource < 0 || values[this.tasks[task + Task.Duration]] > 0) return resource;
    return this.facilities[resource].isStrict ? resource : -1;
  }

  /** A set-up time holds between any two tasks, not just between neighbours. */
  private afterSetups(machine: number, task: number): number {
    const { tasks, ends } = this;
    const { values } = this.network.cells;
    const setups = this.facilities[machine].setups as readonly (readonly number[])[];
    const type = values[tasks[task + Task.Type]] | 0;
    let free = -Infinity;
    let other = this.lasts[machine];
    for (
      ;
      other >= 0 && ends[other] + this.longestSetups[machine] > free;
      other = this.befores[other]
    )
      free = Math.max(free, ends[other] + setups[values[tasks[other + Task.Type]] | 0][type]);
    return free;
  }

  private findGap(event: number, from: number): number {
    const { tasks } = this;
    const { values } = this.network.cells;
    const ranges = this.events[event].time.domain?.ranges;
    let time = from;
    for (let tried = NaN; tried !== time;) {
      if (ranges !== undefined) time = nextIn(ranges, time);
      tried = time;
      for (
        let task = this.taskStarts[event];
        task < this.taskStarts[event + 1];
        task += Task.Count
      ) {
        const resource = this.resourceOf(task);
        const profile = resource < 0 ? undefined : this.profiles[resource];
        if (profile === undefined) continue;
        const offset = values[tasks[task + Task.Offset]];
        const room =
          this.network.valueOf(this.facilities[resource].capacity as Node) -
          values[tasks[task + Task.Demand]];
        time = profile.earliest(time + offset, values[tasks[task + Task.Duration]], room) - offset;
        if (profile.blocker >= 0) this.cause = profile.blocker;
      }
    }
    return time;
  }
}

function nodesOf({ resource, offset, duration, demand, type }: Use): Node[] {
  return [resource, offset, duration, demand, type];
}

function nextIn(ranges: readonly Range[], time: number): number {
  for (const [min, max] of ranges) if (time <= max) return Math.max(min, time);
  return time;
}
