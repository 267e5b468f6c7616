import type { Constraint } from '../expression.js';
import { type ArgsOf, type ValueOf, defineConstraint } from '../kind.js';
import { requireOptions } from '../options.js';
import { parameter } from '../parameter.js';
import type { Task } from './interval.js';
import { SCHEDULING_PACKAGE, isPresent, taskParameters } from './task.js';

interface Placed {
  readonly index: number;
  readonly start: number;
  readonly end: number;
}

export const noOverlapKind = defineConstraint({
  name: 'noOverlap',
  package: SCHEDULING_PACKAGE,
  parameters: {
    tasks: parameter.list(parameter.record(taskParameters)),
    strict: parameter.boolean,
    setups: parameter.optional(parameter.list(parameter.integers)),
  },
  validate({ tasks, setups }): string | undefined {
    if (setups === undefined) return undefined;
    const count = tasks.length;
    if (setups.length !== count) return `got ${setups.length} rows of setups for ${count} tasks`;
    for (const [i, row] of setups.entries()) {
      if (row.length !== count) return `setups[${i}] has ${row.length} entries for ${count} tasks`;
      const negative = row.findIndex((time: number): boolean => time < 0);
      if (negative >= 0) return `setups[${i}][${negative}] is negative`;
    }
    return undefined;
  },
  holds({ tasks, strict, setups }, value: ValueOf): boolean {
    const placed: Placed[] = [];
    for (const [index, task] of tasks.entries()) {
      if (!isPresent(task, value)) continue;
      const start = value(task.start);
      const duration = value(task.duration);
      if (duration < 0) return false;
      if (duration > 0 || strict) placed.push({ index, start, end: start + duration });
    }
    if (setups === undefined) {
      placed.sort((a: Placed, b: Placed): number => a.start - b.start || a.end - b.end);
      return placed.every(
        (task: Placed, i: number): boolean => i === 0 || placed[i - 1].end <= task.start,
      );
    }
    const precedes = (a: Placed, b: Placed): boolean => a.end + setups[a.index][b.index] <= b.start;
    return placed.every((a: Placed): boolean =>
      placed.every((b: Placed): boolean => b.index <= a.index || precedes(a, b) || precedes(b, a)),
    );
  },
});

/** The last argument of `noOverlap`. */
export interface NoOverlapOptions {
  /** Whether a task of duration 0 is kept out of the others too. The default is false. */
  readonly strict?: boolean;
  /** `setups[i][j]` is the least gap between task i and task j, if j is anywhere after i. */
  readonly setups?: readonly (readonly number[])[];
}

/** Of any two tasks that are present, one ends before the other starts. */
export function noOverlap(tasks: readonly Task[], options: NoOverlapOptions = {}): Constraint {
  requireOptions('noOverlap', options, ['strict', 'setups']);
  return noOverlapKind.create({
    tasks: tasks as ArgsOf<typeof noOverlapKind>['tasks'],
    strict: options.strict ?? false,
    setups: options.setups,
  });
}
