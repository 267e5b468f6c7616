/** Jobs whose operations run one after another. */
import { MAX_VALUE } from '@tutti-cp/all';
import type { TextReader } from '../input/text-reader.js';
import type { Problem } from '../problem.js';
import { workshopProblem } from './workshop-problem.js';
import type { Mode, Schedule, Slot, Task } from './workshop.js';

/** A machine by its number in the file, with the time that an operation takes on it. */
export interface Choice {
  readonly machine: number;
  readonly duration: number;
}

const MAX_JOBS = 10_000;
export const MAX_OPERATIONS = 200_000;

/** Collects the jobs of a file, within the limits. */
export class Shop {
  readonly jobCount: number;
  readonly machineCount: number;
  readonly jobs: (readonly (readonly Choice[])[])[] = [];
  private readonly reader: TextReader;
  private horizon: number = 0;
  private size: number = 0;

  /** Reads the numbers of jobs and machines. */
  constructor(reader: TextReader) {
    this.reader = reader;
    this.jobCount = reader.integer('the number of jobs', 1, MAX_JOBS);
    if (reader.atEndOfLine) throw reader.error('expected the number of machines on this line');
    this.machineCount = reader.integer('the number of machines', 1, MAX_OPERATIONS);
  }

  add(operations: readonly (readonly Choice[])[]): void {
    for (const choices of operations) {
      this.size += choices.length;
      this.horizon += choices.reduce(
        (most: number, { duration }: Choice): number => Math.max(most, duration),
        0,
      );
    }
    if (this.size > MAX_OPERATIONS)
      throw this.reader.error(
        `the limit is ${MAX_OPERATIONS} operations, counting each choice of a machine`,
      );
    if (this.horizon > MAX_VALUE)
      throw this.reader.error(`the durations add up to more than ${MAX_VALUE}`);
    this.jobs.push(operations);
  }

  /** The file counts machines from `firstMachine`. Those that are chosen in a flexible shop are shown. */
  problem(firstMachine: number, isFlexible: boolean = false): Problem {
    const { jobs, machineCount } = this;
    const tasks: Task[] = [];
    for (const [job, operations] of jobs.entries()) {
      for (const [step, choices] of operations.entries()) {
        const modes = choices.map(({ machine, duration }: Choice): Mode => ({
          duration,
          machines: [machine - firstMachine],
        }));
        const successors = step + 1 < operations.length ? [tasks.length + 1] : [];
        tasks.push({
          name: `job[${job}][${step}]`,
          label: `operation ${step} of job ${job}`,
          job,
          modes,
          successors,
        });
      }
    }
    const machineOf = ({ machines = [] }: Slot): number => machines[0] + firstMachine;
    const byJob = <Value>({ slots }: Schedule, read: (slot: Slot) => Value): Value[][] => {
      const values = jobs.map((): Value[] => []);
      for (const slot of slots) values[slot.task.job].push(read(slot));
      return values;
    };
    const machines = Array.from(
      { length: machineCount },
      (_: unknown, machine: number): string => `machine ${machine + firstMachine}`,
    );
    return workshopProblem(
      { tasks, machines },
      {
        title: `${isFlexible ? 'Flexible job' : 'Job'} shop: ${jobs.length} jobs, ${machineCount} machines`,
        describe: (schedule: Schedule): string =>
          byJob(schedule, (slot: Slot): string =>
            isFlexible ? `${slot.start} on ${machineOf(slot)}` : `${slot.start}`,
          )
            .map(
              (starts: string[], job: number): string =>
                `job ${job} starts: ${starts.join(isFlexible ? ', ' : ' ')}`,
            )
            .join('\n'),
        toJson: (schedule: Schedule): object => ({
          starts: byJob(schedule, ({ start }: Slot): number => start),
          ...(isFlexible && { machines: byJob(schedule, machineOf) }),
        }),
      },
    );
  }
}
