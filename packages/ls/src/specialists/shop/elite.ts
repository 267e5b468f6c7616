import type { Random } from '@tutti-cp/solver';
import { NO_MACHINE, type Shop } from './shop.js';

/** Two schedules count as one if fewer pairs than this for each task are ordered differently. */
const NEAR = 0.05;

interface Member {
  readonly starts: Int32Array;
  readonly makespan: number;
}

/** Good schedules that differ from one another. */
export class Elite {
  private members: Member[] = [];
  private capacity: number;
  private readonly firstCapacity: number;
  /** The schedules in a row that have not got in. */
  private refusals: number = 0;
  private readonly machines: number[][];

  constructor(shop: Shop, capacity: number) {
    this.capacity = this.firstCapacity = capacity;
    this.machines = Array.from({ length: shop.machineCount }, (): number[] => []);
    for (const [task, machine] of shop.machines.entries()) {
      if (machine !== NO_MACHINE) this.machines[machine].push(task);
    }
  }

  get isFull(): boolean {
    return this.members.length >= this.capacity;
  }

  clear(): void {
    this.members = [];
    this.capacity = this.firstCapacity;
    this.refusals = 0;
  }

  /** It competes with a member that is near it, or else with the worst. */
  add(starts: Int32Array, makespan: number): void {
    const { members } = this;
    members.sort((a: Member, b: Member): number => a.makespan - b.makespan);
    let rival = members.findIndex((member: Member): boolean => this.areNear(member.starts, starts));
    if (rival < 0) rival = Math.min(members.length, this.capacity - 1);
    const rivalMakespan = members.at(rival)?.makespan ?? Infinity;
    if (makespan <= rivalMakespan) members[rival] = { starts: starts.slice(), makespan };
    this.refusals = makespan < rivalMakespan ? 0 : this.refusals + 1;
    if (this.refusals < 2 * this.capacity) return;
    // It has converged. The next generation is larger, and so slower to converge and better.
    this.members = [];
    this.capacity += this.capacity >> 1;
    this.refusals = 0;
  }

  /** Start times between those of two members. Like theirs, they respect the precedences. */
  blend(random: Random): Float64Array {
    const [{ starts: first }, { starts: second }] = random.shuffle(this.members);
    const weight = 3 + random.below(5);
    return Float64Array.from(
      first,
      (start: number, task: number): number => weight * start + (10 - weight) * second[task],
    );
  }

  private areNear(first: Int32Array, second: Int32Array): boolean {
    let count = 0;
    for (const tasks of this.machines) {
      for (let i = 1; i < tasks.length; i++) {
        for (let j = 0; j < i; j++) {
          if (first[tasks[i]] < first[tasks[j]] !== second[tasks[i]] < second[tasks[j]]) count++;
        }
        if (count > NEAR * first.length) return false;
      }
    }
    return true;
  }
}
