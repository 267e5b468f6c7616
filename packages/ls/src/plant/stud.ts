import type { Random } from '@tutti-cp/solver';
import type { Rule } from './dispatch.js';
import type { Schedule } from './schedule.js';

export interface Member {
  readonly energy: number;
  readonly starts: Float64Array;
  readonly modes: Int32Array;
}

/** The share of operations that two schedules may have in common and still count as different. */
const NEAR = 0.5;
/** How many schedules for each place may be refused in a row before it begins again. */
const PATIENCE = 5;

/** Good schedules, between two of which the next search starts. Once they have converged, it begins again with more. */
export class Stud {
  private members: Member[] = [];
  private capacity: number;
  private readonly blending: number;
  /** The schedules in a row that have not got in. */
  private refusals: number = 0;

  /** `blending` is the share of the offspring that lie between their parents throughout. */
  constructor(capacity: number, blending: number) {
    this.blending = blending;
    this.capacity = capacity;
  }

  static memberOf({ cost, price, fault, floor, modes }: Schedule): Member {
    const starts = Float64Array.from(
      modes,
      (_: number, operation: number): number => floor.times[2 * operation],
    );
    return { energy: cost + price * fault, starts, modes: modes.slice() };
  }

  /** It competes with a member that is nearly the same, or else with the worst. */
  add(member: Member): void {
    const { members } = this;
    const isNear = ({ starts, modes }: Member): boolean => {
      let same = 0;
      for (let i = 0; i < starts.length; i++)
        same += Number(modes[i] === member.modes[i] && starts[i] === member.starts[i]);
      return same > NEAR * starts.length;
    };
    members.sort((a: Member, b: Member): number => a.energy - b.energy);
    const twin = members.findIndex(isNear);
    const rival = twin >= 0 ? twin : Math.min(members.length, this.capacity - 1);
    const energy = members.at(rival)?.energy ?? Infinity;
    if (member.energy <= energy) members[rival] = member;
    this.refusals = member.energy < energy ? 0 : this.refusals + 1;
    if (this.refusals < PATIENCE * this.capacity) return;
    [this.members, this.refusals] = [[], 0];
    this.capacity += this.capacity >> 1;
  }

  /** Nothing, until there are enough. A stretch of time comes from one member and the rest from another, or all from between them. */
  offspring(random: Random): Rule | undefined {
    const { members } = this;
    if (members.length < this.capacity) return undefined;
    const [first, second] = random.shuffle(members);
    const [from, to] = [0, 1]
      .map((): number => first.starts[random.below(first.starts.length)])
      .sort((a: number, b: number): number => a - b);
    const isBlend = random.fraction() < this.blending;
    const share = (operation: number): number =>
      isBlend ? 0.5 : Number(first.starts[operation] >= from && first.starts[operation] <= to);
    const modes = first.modes.map((mode: number, i: number): number =>
      random.fraction() < share(i) ? mode : second.modes[i],
    );
    const turns = first.starts.map((start: number, i: number): number =>
      isBlend
        ? (start + second.starts[i]) / 2
        : share(i) === 1
          ? start
          : start < from
            ? Math.min(from - 1, second.starts[i])
            : Math.max(to + 1, second.starts[i]),
    );
    return { urgency: 0, thrift: 0, turns, modes };
  }
}
