import { MAX_VALUE, type Range } from '../domain.js';
import { ModelError } from '../errors.js';
import type { Constraint, Operand } from '../expression.js';
import { type ConstraintKind, type ValueOf, defineConstraint } from '../kind.js';
import { remembering } from '../lists.js';
import { requireOptions } from '../options.js';
import { type Arguments, parameter } from '../parameter.js';
import { cumulative } from '../scheduling/cumulative.js';
import type { Task } from '../scheduling/interval.js';
import { SCHEDULING_PACKAGE, isPresent, taskParameters } from '../scheduling/task.js';
import { Hours } from './hours.js';

const { integers, list, record } = parameter;
const CALENDAR = {
  tasks: list(record(taskParameters)),
  work: integers,
  closed: list(integers),
  breaks: list(integers),
} as const;
export type CalendarArgs = Arguments<typeof CALENDAR>;

export const hoursOf: (args: CalendarArgs) => Hours = remembering(
  ({ closed, breaks }: CalendarArgs): Hours => new Hours(closed, breaks),
);

export const calendarKind: ConstraintKind<CalendarArgs> = defineConstraint({
  name: 'planning.calendar',
  package: SCHEDULING_PACKAGE,
  parameters: CALENDAR,
  validate({ tasks, work, closed, breaks }): string | undefined {
    if (work.length !== tasks.length)
      return `got ${work.length} amounts of work for ${tasks.length} tasks`;
    const odd = work.findIndex((each: number): boolean => each < 0 || each > MAX_VALUE);
    if (odd >= 0) return `work[${odd}] must be from 0 to ${MAX_VALUE}`;
    const isStretch = ([from, to, more]: readonly number[]): boolean =>
      more === undefined && from <= to && from >= -MAX_VALUE && to <= MAX_VALUE;
    const wrong = [...closed, ...breaks].find(
      (each: readonly number[]): boolean => !isStretch(each),
    );
    return wrong && `[${wrong.join(', ')}] must be a time and a later one, within ±${MAX_VALUE}`;
  },
  holds(args, value: ValueOf): boolean {
    const hours = hoursOf(args);
    return args.tasks.every((task: Task, i: number): boolean => {
      if (!isPresent(task, value)) return true;
      const start = value(task.start);
      return hours.fit(start, args.work[i]) === start && hours.end === start + value(task.duration);
    });
  },
});

/** Each stretch `[from, to]` covers the times from `from` up to, but not including, `to`. */
export interface CalendarOptions {
  /** No task runs at these times, or across them. */
  readonly closed?: readonly Range[];
  /** No task starts or works at these times, but one that has begun goes on afterwards. */
  readonly breaks?: readonly Range[];
  /** What each task takes without breaks. The default is its duration, which must then be a number. */
  readonly work?: readonly number[];
}

/** Each task that is present keeps to the hours, and lasts for its work and the breaks within it. */
export function calendar(tasks: readonly Task[], options: CalendarOptions): Constraint {
  const {
    closed = [],
    breaks = [],
    work,
  } = requireOptions('calendar', options, ['closed', 'breaks', 'work']);
  const workOf = ({ duration }: Task, i: number): number => {
    if (typeof duration === 'number') return duration;
    throw new ModelError(
      `calendar: the duration of tasks[${i}] varies, so the option "work" is needed`,
    );
  };
  const given = tasks as CalendarArgs['tasks'];
  return calendarKind.create({
    tasks: given,
    closed,
    breaks,
    work: work ?? (Array.isArray(tasks) ? tasks.map(workOf) : []),
  });
}

/** As `cumulative`, with a capacity that changes: each step `[time, capacity]` holds until the next, and before the first it is 0. */
export function cumulativeOverTime(
  tasks: readonly Task[],
  demands: readonly Operand[],
  steps: readonly (readonly [time: number, capacity: number])[],
): Constraint {
  const isStep = (step: readonly number[], i: number): boolean =>
    step?.length === 2 &&
    step.every(Number.isSafeInteger) &&
    step[1] >= 0 &&
    Math.abs(step[0]) < FOREVER &&
    !(step[0] <= steps[i - 1]?.[0]);
  if (!Array.isArray(steps) || !steps.every(isStep)) {
    throw new ModelError(
      `cumulativeOverTime: steps must be pairs [time, capacity], with rising times within ±${FOREVER} and no capacity below 0`,
    );
  }
  if (tasks?.length !== demands?.length)
    throw new ModelError(
      `cumulativeOverTime: got ${demands?.length} demands for ${tasks?.length} tasks`,
    );
  const most = steps.reduce(
    (a: number, [, capacity]: readonly number[]): number => Math.max(a, capacity),
    0,
  );
  // What is missing is taken up by fixed tasks. The first and the last are in two parts, so that each duration is a value.
  const all = [[-MAX_VALUE, 0], [-FOREVER, 0], ...steps, [FOREVER, steps.at(-1)?.[1] ?? 0]];
  const gaps = all.flatMap(([start, capacity]: readonly number[], i: number): [Task, number][] =>
    capacity < most
      ? [[{ start, duration: (all[i + 1]?.[0] ?? MAX_VALUE) - start }, most - capacity]]
      : [],
  );
  return cumulative(
    [...tasks, ...gaps.map(([task]: [Task, number]): Task => task)],
    [...demands, ...gaps.map(([, demand]: [Task, number]): number => demand)],
    most,
  );
}

const FOREVER = MAX_VALUE / 2;
