/** What all scheduling files come to, in whole units of time. Tasks and resources are given by their indices. */
import { InputError } from '../input/input-error.js';

/** One way to do a task. */
export interface Mode {
  readonly duration: number;
  readonly machines?: readonly number[];
  /** What it takes of each pool while it runs, and of each budget for good. */
  readonly demands?: readonly number[];
  readonly costs?: readonly number[];
}

export interface Task {
  /** For its variables, and for people. */
  readonly name: string;
  readonly label: string;
  /** Tasks of one job have one colour. */
  readonly job: number;
  readonly modes: readonly Mode[];
  readonly successors: readonly number[];
  readonly line?: number;
  readonly release?: number;
  readonly due?: number | undefined;
  readonly weight?: number;
}

export interface Limit {
  readonly label: string;
  readonly capacity: number;
}

/** The weighted tardiness is minimised, if a task is due, and then the makespan. */
export interface Workshop {
  readonly tasks: readonly Task[];
  readonly machines?: readonly string[];
  readonly pools?: readonly Limit[];
  readonly budgets?: readonly Limit[];
}

/** A task in a schedule. */
export interface Slot extends Mode {
  readonly task: Task;
  readonly mode: number;
  readonly start: number;
  readonly end: number;
}

export interface Schedule {
  /** One for each task. */
  readonly slots: readonly Slot[];
  readonly makespan: number;
}

/** A time by which all can be over. */
export function horizonOf(tasks: readonly Task[]): number {
  let [release, work] = [0, 0];
  for (const task of tasks) {
    release = Math.max(release, task.release ?? 0);
    work += task.modes.reduce(
      (most: number, { duration }: Mode): number => Math.max(most, duration),
      0,
    );
  }
  return release + work;
}

/** The slots that take time, in order of their starts. */
export function inOrder(slots: readonly Slot[]): Slot[] {
  return slots
    .filter(({ start, end }: Slot): boolean => start < end)
    .sort((a: Slot, b: Slot): number => a.start - b.start || b.end - a.end);
}

export function byMachine({ machines = [] }: Workshop, { slots }: Schedule): Slot[][] {
  const queues = machines.map((): Slot[] => []);
  for (const slot of inOrder(slots))
    for (const machine of slot.machines ?? []) queues[machine].push(slot);
  return queues;
}

const MAX_NAMED = 12;

/** The error that names the tasks of a cycle, if there is one. */
export function cycleError(tasks: readonly Task[]): InputError | undefined {
  const waits = new Int32Array(tasks.length);
  for (const { successors } of tasks) for (const next of successors) waits[next]++;
  const free = [...tasks.keys()].filter((task: number): boolean => waits[task] === 0);
  for (const task of free)
    for (const next of tasks[task].successors) if (--waits[next] === 0) free.push(next);
  if (free.length === tasks.length) return undefined;
  // Each task that is left waits for another, so going back from one leads into a cycle.
  const before = new Int32Array(tasks.length);
  for (const [task, { successors }] of tasks.entries())
    if (waits[task] > 0) for (const next of successors) before[next] = task;
  let member = waits.findIndex(Boolean);
  for (let left = tasks.length; left > 0; left--) member = before[member];
  const cycle = [member];
  while (before[cycle[cycle.length - 1]] !== member) cycle.push(before[cycle[cycle.length - 1]]);
  const first = cycle.indexOf(cycle.reduce((a: number, b: number): number => Math.min(a, b)));
  const members = [...cycle.slice(first), ...cycle.slice(0, first)].map(
    (task: number): Task => tasks[task],
  );
  const names = members
    .slice(0, MAX_NAMED)
    .map(({ label, line }: Task): string => `${label} (line ${line})`);
  const chain = [...names, ...(members.length > MAX_NAMED ? ['…'] : []), members[0].label].join(
    ' waits for ',
  );
  return new InputError(`the predecessors form a cycle: ${chain}`, members[0].line);
}
