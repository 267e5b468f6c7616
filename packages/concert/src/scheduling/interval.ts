import { MAX_VALUE, MIN_VALUE, type Range } from '../domain.js';
import { ModelError, describe } from '../errors.js';
import { Constraint, IntExpr, type Operand } from '../expression.js';
import { Model } from '../model.js';
import { and, asExpression, or, sum } from '../operators.js';
import { requireOptions } from '../options.js';

/** Something that occupies the times from `start` up to, but not including, `start + duration`. */
export interface Task {
  readonly start: Operand;
  readonly duration: Operand;
  /** When this is false the task is left out. Without it, the task is always there. */
  readonly presence?: Constraint | undefined;
}

/** A task with an end, and precedences that bind only when both intervals are present. */
export class Interval implements Task {
  readonly start: IntExpr;
  readonly duration: Operand;
  readonly end: IntExpr;
  readonly presence: Constraint | undefined;

  constructor(start: Operand, duration: Operand, presence?: Constraint) {
    requireOperand('start', start);
    requireOperand('duration', duration);
    if (typeof duration === 'number' && duration < 0) {
      throw new ModelError(`Interval: the duration ${duration} is negative`);
    }
    if (presence !== undefined && !(presence instanceof Constraint)) {
      throw new ModelError(`Interval: presence must be a constraint, but is ${describe(presence)}`);
    }
    this.start = asExpression(start);
    this.duration = duration;
    this.end = this.start.plus(duration);
    this.presence = presence;
    const { model } = this.end;
    if (model !== undefined && (presence?.model ?? model) !== model) {
      throw new ModelError(`Interval: "${presence}" belongs to another model`);
    }
  }

  /** `other` starts at least `delay` after this interval ends. */
  endsBeforeStart(other: Interval, delay: Operand = 0): Constraint {
    return this.precedes('end', other, 'start', delay);
  }

  endsBeforeEnd(other: Interval, delay: Operand = 0): Constraint {
    return this.precedes('end', other, 'end', delay);
  }

  startsBeforeStart(other: Interval, delay: Operand = 0): Constraint {
    return this.precedes('start', other, 'start', delay);
  }

  startsBeforeEnd(other: Interval, delay: Operand = 0): Constraint {
    return this.precedes('start', other, 'end', delay);
  }

  private precedes(own: Side, other: Interval, others: Side, delay: Operand): Constraint {
    requireInterval(`${own}sBefore${others === 'end' ? 'End' : 'Start'}`, other);
    const point = delay === 0 ? this[own] : this[own].plus(delay);
    return whenPresent([this, other], point.le(other[others]));
  }
}

type Side = 'start' | 'end';

/** The domains of the variables that `intervalVar` makes. */
export interface IntervalOptions {
  /** The least and greatest start. With `end` or `deadline` it may be left out, and is then from 0 on. */
  readonly start?: Range;
  /** The least and greatest end, or only the greatest. With a variable duration, they add a constraint to the model. */
  readonly end?: Range;
  readonly deadline?: number;
  /** A fixed duration, or the least and greatest. */
  readonly duration: number | Range;
  /** Whether it has a presence variable. The default is false. */
  readonly optional?: boolean;
  /** The variables are named `name.start`, `name.duration` and `name.presence`. */
  readonly name?: string;
}

/** An interval over new variables of the model. */
export function intervalVar(model: Model, options: IntervalOptions): Interval {
  if (!(model instanceof Model)) {
    throw new ModelError(`intervalVar: expected a model, but got ${describe(model)}`);
  }
  const names = ['start', 'end', 'deadline', 'duration', 'optional', 'name'] as const;
  const { duration, deadline, optional, name } = requireOptions('intervalVar', options, names);
  const {
    end = deadline === undefined ? undefined : [MIN_VALUE, deadline],
    start = end && [0, MAX_VALUE],
  } = options;
  const nameOf = (part: string): string | undefined =>
    name === undefined ? undefined : `${name}.${part}`;
  const [first, last] = requireRange('start', start);
  const [shortest, longest] =
    typeof duration === 'number' ? [duration, duration] : requireRange('duration', duration);
  if (shortest < 0 && typeof duration !== 'number')
    throw new ModelError('intervalVar: the duration may not be negative');
  const [soonest, latest] = end ? requireRange('end', end) : [-Infinity, Infinity];
  const due = Math.min(latest, deadline ?? Infinity);
  const interval = new Interval(
    model.intVar(
      end ? Math.max(first, soonest - longest) : first,
      end ? Math.min(last, due - shortest) : last,
      nameOf('start'),
    ),
    typeof duration === 'number' ? duration : model.intVar(shortest, longest, nameOf('duration')),
    optional === true ? model.boolVar(nameOf('presence')) : undefined,
  );
  if (end && shortest < longest)
    model.add(interval.end.le(due), soonest > first + shortest ? interval.end.ge(soonest) : []);
  return interval;
}

/**
 * If `main` is present then exactly one of the options is, with the same start and duration. If it
 * is absent, so are they all.
 */
export function alternative(main: Interval, options: readonly Interval[]): Constraint {
  requireInterval('alternative', main);
  if (!Array.isArray(options)) {
    throw new ModelError(`alternative: expected an array, but got ${describe(options)}`);
  }
  for (const option of options) requireInterval('alternative', option);
  const chosen = sum(options.map((option: Interval): Operand => option.presence ?? 1));
  const parts = [chosen.eq(main.presence ?? 1)];
  for (const option of options) {
    if (option.start !== main.start) parts.push(whenPresent([option], option.start.eq(main.start)));
    if (option.duration !== main.duration) {
      parts.push(whenPresent([option], sum([option.duration]).eq(main.duration)));
    }
  }
  return and(parts);
}

/** The constraint holds, or one of the tasks is absent. */
export function whenPresent(tasks: readonly Task[], constraint: Constraint): Constraint {
  const absences = tasks.flatMap(({ presence }: Task): Constraint | [] => presence?.not() ?? []);
  return absences.length === 0 ? constraint : or([...absences, constraint]);
}

function requireOperand(part: string, value: unknown): void {
  if (value instanceof IntExpr || Number.isSafeInteger(value)) return;
  throw new ModelError(
    `Interval: ${part} must be an expression or integer, but is ${describe(value)}`,
  );
}

function requireInterval(caller: string, value: unknown): void {
  if (value instanceof Interval) return;
  throw new ModelError(`${caller}: expected an interval, but got ${describe(value)}`);
}

function requireRange(part: string, value: unknown): number[] {
  if (Array.isArray(value) && value.length === 2 && value.every(Number.isInteger)) return value;
  throw new ModelError(`intervalVar: ${part} must be two integers, [min, max]`);
}
