/** Jobs with precedences on shared resources. Files count them from 1. */
import { MAX_VALUE } from '@tutti-cp/all';
import { InputError } from '../input/input-error.js';
import type { Problem } from '../problem.js';
import { workshopProblem } from './workshop-problem.js';
import {
  type Limit,
  type Schedule,
  type Slot,
  type Task,
  cycleError,
  horizonOf,
} from './workshop.js';

export type Job = Pick<Task, 'modes' | 'successors' | 'line'>;

export interface Project {
  readonly jobs: readonly Job[];
  /** Of the renewable resources, and of the others. */
  readonly capacities: readonly number[];
  readonly budgets: readonly number[];
}

export const MAX_JOBS = 10_000;
export const MAX_RESOURCES = 1000;

/** A cycle is an error, unless it `mayHaveCycle`: it is then a warning, and there is no schedule if the cycle takes time. */
export function projectProblem(
  { jobs, capacities, budgets }: Project,
  mayHaveCycle: boolean = false,
): Problem {
  const tasks = jobs.map((job: Job, i: number): Task => ({
    ...job,
    name: `job[${i + 1}]`,
    label: `job ${i + 1}`,
    job: i + 1,
  }));
  if (horizonOf(tasks) > MAX_VALUE)
    throw new InputError(`the durations add up to more than ${MAX_VALUE}`, tasks.at(-1)?.line);
  const cycle = cycleError(tasks);
  if (cycle !== undefined && !mayHaveCycle) throw cycle;
  const limits = (all: readonly number[], kind: string): Limit[] =>
    all.map((capacity: number, i: number): Limit => ({ label: `${kind} ${i + 1}`, capacity }));
  const listsOf = ({ slots }: Schedule): Record<string, number[]> => ({
    starts: slots.map(({ start }: Slot): number => start),
    ...(hasModes(jobs) && { modes: slots.map(({ mode }: Slot): number => mode + 1) }),
  });
  const problem = workshopProblem(
    {
      tasks,
      pools: limits(capacities, 'resource'),
      budgets: limits(budgets, 'non-renewable resource'),
    },
    {
      title: `Project: ${jobs.length} jobs, ${capacities.length + budgets.length} resources`,
      describe: (schedule: Schedule): string =>
        Object.entries(listsOf(schedule))
          .map(([name, list]: [string, number[]]): string => `${name}: ${list.join(' ')}`)
          .join('\n'),
      toJson: listsOf,
    },
  );
  return { ...problem, warnings: cycle ? [cycle.message] : [] };
}

export function hasModes(jobs: readonly Job[]): boolean {
  return jobs.some(({ modes }: Job): boolean => modes.length > 1);
}
