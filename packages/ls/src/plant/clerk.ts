import type { IntVar, Range } from '@tutti-cp/concert';
import { type Mode, type Plant, type SequenceArgs, changeover } from '@tutti-cp/concert/planning';
import type { Sink } from '../remainder/remainder.js';
import type { Rule } from './dispatch.js';
import type { Schedule } from './schedule.js';
import { NONE, type Works } from './works.js';

/** The variables that a schedule gives values to, with their ranges. */
export function variablesOfPlant({
  byStart,
  byDuration,
  byPresence,
  modeOf,
  machines,
}: Plant): Map<IntVar, Range> {
  const held = new Map<IntVar, Range>();
  const ofSequences = machines.flatMap((each: SequenceArgs | undefined): unknown[] =>
    each ? [...each.next, ...each.positions, each.cost] : [],
  );
  for (const variable of [
    ...byStart.keys(),
    ...byDuration.keys(),
    ...byPresence.keys(),
    ...modeOf.keys(),
    ...ofSequences,
  ] as IntVar[])
    if (variable.domain !== undefined)
      held.set(variable, [variable.domain.min, variable.domain.max]);
  return held;
}

/** The way from a schedule to the values of some of its variables. What is absent has the least of its domain. */
export class Clerk {
  private readonly schedule: Schedule;
  private readonly operations: readonly number[];
  private readonly sequences: readonly number[];
  private readonly lasts: Int32Array;
  private readonly counts: Int32Array;
  private readonly costs: Float64Array;

  constructor(schedule: Schedule, isWanted: (variable: IntVar) => boolean) {
    const { operations, machines } = (this.schedule = schedule).works.plant;
    const wants = (all: readonly unknown[]): boolean =>
      all.some((each: unknown): boolean => typeof each === 'object' && isWanted(each as IntVar));
    const ownsAny = ({
      start,
      duration,
      presence,
    }: Pick<Mode, 'start' | 'duration' | 'presence'>): boolean =>
      wants([start, duration, presence]);
    this.operations = operations.flatMap((each: Plant['operations'][0]): number | [] =>
      ownsAny(each) || each.modes.some(ownsAny) ? each.index : [],
    );
    this.sequences = machines.flatMap((each: SequenceArgs | undefined, i: number): number | [] =>
      each && wants([...each.next, ...each.positions, each.cost]) ? i : [],
    );
    [this.lasts, this.counts] = [new Int32Array(machines.length), new Int32Array(machines.length)];
    this.costs = new Float64Array(machines.length);
  }

  write(sink: Sink): void {
    const { works, modes, floor } = this.schedule;
    for (const index of this.operations) {
      const [operation, chosen] = [works.plant.operations[index], works.modes[modes[index]]];
      const [start, end] = [floor.times[2 * index], floor.times[2 * index + 1]];
      writeOwner(operation, chosen !== undefined, start, end, sink);
      for (const mode of operation.modes) writeOwner(mode, mode === chosen, start, end, sink);
      floor.steps += 4 + 3 * operation.modes.length;
    }
    if (this.sequences.length > 0) this.writeSequences(sink);
  }

  private writeSequences(sink: Sink): void {
    const { schedule, lasts, counts, costs } = this;
    const { works, list, modes, floor } = schedule;
    const { machines } = works.plant;
    const indexOf = (operand: unknown): number => (operand as IntVar).index;
    const link = (machine: number, task: number): void => {
      const sequence = machines[machine] as SequenceArgs;
      sink.put(indexOf(sequence.next[lasts[machine]]), task);
      costs[machine] += changeover(sequence, sequence.costs, lasts[machine], task);
      lasts[machine] = task;
    };
    lasts.fill(NONE);
    for (const machine of this.sequences) {
      const { next, positions } = machines[machine] as SequenceArgs;
      [lasts[machine], counts[machine], costs[machine]] = [positions.length, 0, 0];
      for (let task = 0; task < positions.length; task++) {
        sink.put(indexOf(next[task]), task);
        sink.put(indexOf(positions[task]), -1);
      }
      floor.steps += 6 * positions.length;
    }
    for (const operation of list) {
      for (const { resource, task } of works.modes[modes[operation]]?.machines ?? []) {
        if (lasts[resource] === NONE) continue;
        link(resource, task);
        sink.put(indexOf(machines[resource]?.positions[task]), counts[resource]++);
      }
    }
    for (const machine of this.sequences) {
      const { tasks, cost } = machines[machine] as SequenceArgs;
      link(machine, tasks.length);
      if (cost !== 0) sink.put(indexOf(cost), costs[machine]);
    }
  }
}

function writeOwner(
  owner: Pick<Mode, 'start' | 'duration' | 'presence'>,
  isThere: boolean,
  start: number,
  end: number,
  sink: Sink,
): void {
  if (owner.presence !== undefined) sink.put(owner.presence.index, Number(isThere));
  if (owner.start !== undefined)
    sink.put(owner.start.index, isThere ? start : owner.start.domain.min);
  if (owner.duration !== undefined)
    sink.put(owner.duration.index, isThere ? end - start : owner.duration.domain.min);
}

/** The rule that follows the values, of which some may be `NaN`. */
export function ruleFor({ plant, modes, firstModes }: Works, values: ArrayLike<number>): Rule {
  const modeOf = ({ index, presence }: Plant['operations'][0]): number => {
    for (let at = firstModes[index]; at < firstModes[index + 1]; at++) {
      const flag = modes[at] === undefined ? presence : (modes[at]?.presence ?? presence);
      if (flag !== undefined && values[flag.index] === Number(modes[at] !== undefined)) return at;
    }
    return NONE;
  };
  const turns = Float64Array.from(
    plant.operations,
    ({ start }: Plant['operations'][0]): number => values[start.index],
  );
  return { urgency: 0, thrift: 1, turns, modes: Int32Array.from(plant.operations, modeOf) };
}
