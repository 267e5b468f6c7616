/** Expressions over tasks that may be absent. */
import { MAX_VALUE } from '../domain.js';
import { ModelError, describe } from '../errors.js';
import type { Constraint, IntExpr, Operand } from '../expression.js';
import { asExpression, conditional, max, min, or, scalarProduct, sum } from '../operators.js';
import { Interval, type Task } from '../scheduling/interval.js';
import { LinearForm } from '../structure/linear-form.js';
import { isVariable } from '../variable.js';

/** The value if the task is present, and else `otherwise`. */
export function ifPresent(task: Task, value: Operand, otherwise: Operand = 0): IntExpr {
  if (task?.start === undefined) throw new ModelError(`expected a task, but got ${describe(task)}`);
  return task.presence === undefined
    ? asExpression(value)
    : conditional(task.presence, value, otherwise);
}

/** By how much the task ends after `due`; 0 if it does not, or is absent. */
export function tardiness(task: Task, due: Operand): IntExpr {
  return ifPresent(task, max([0, scalarProduct([1, 1, -1], [task?.start, task?.duration, due])]));
}

/** By how much the task ends before `due`; 0 if it does not, or is absent. */
export function earliness(task: Task, due: Operand): IntExpr {
  return ifPresent(task, max([0, scalarProduct([-1, -1, 1], [task?.start, task?.duration, due])]));
}

/** The interval from the first start to the last end of the tasks that are present. It is present if any of them is. */
export function span(tasks: readonly Task[]): Interval {
  if (!Array.isArray(tasks) || tasks.length === 0)
    throw new ModelError('span: expected one or more tasks');
  const starts = tasks.map((task: Task): Operand => task?.start);
  const ends = tasks.map((task: Task): Operand => sum([task?.start, task?.duration]));
  // An absent task stands at a time that decides nothing. If all are absent, the span ends before it starts.
  const [latest, earliest] = [extremeOf(starts, 1), extremeOf(ends, -1)];
  const start = min(
    tasks.map((task: Task, i: number): Operand => ifPresent(task, starts[i], latest)),
  );
  const end = max(
    tasks.map((task: Task, i: number): Operand => ifPresent(task, ends[i], earliest)),
  );
  const presences = tasks.map(({ presence }: Task): Constraint | undefined => presence);
  return new Interval(
    start,
    end.minus(start),
    presences.includes(undefined) ? undefined : or(presences as Constraint[]),
  );
}

/** With 1, a number that none of the times can be above, and with -1 below. */
function extremeOf(times: readonly Operand[], side: number): number {
  let extreme = -MAX_VALUE;
  for (const time of times) {
    const { terms, constant } = LinearForm.of(time);
    let most = side * constant;
    for (const [term, factor] of terms)
      most += isVariable(term)
        ? side * factor * term.domain[side * factor > 0 ? 'max' : 'min']
        : Infinity;
    extreme = Math.max(extreme, Math.min(MAX_VALUE, most));
  }
  return side * extreme + 0;
}
