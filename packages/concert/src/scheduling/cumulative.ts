import type { Constraint, Operand } from '../expression.js';
import { type ArgsOf, type ValueOf, defineConstraint } from '../kind.js';
import { parameter } from '../parameter.js';
import type { Task } from './interval.js';
import { SCHEDULING_PACKAGE, isPresent, taskParameters } from './task.js';

type Change = readonly [time: number, amount: number];

export const cumulativeKind = defineConstraint({
  name: 'cumulative',
  package: SCHEDULING_PACKAGE,
  parameters: {
    tasks: parameter.list(parameter.record(taskParameters)),
    demands: parameter.operands,
    capacity: parameter.operand,
  },
  validate: ({ tasks, demands }): string | undefined =>
    tasks.length === demands.length
      ? undefined
      : `got ${demands.length} demands for ${tasks.length} tasks`,
  holds({ tasks, demands, capacity }, value: ValueOf): boolean {
    const changes: Change[] = [];
    for (const [i, task] of tasks.entries()) {
      if (!isPresent(task, value)) continue;
      const start = value(task.start);
      const duration = value(task.duration);
      const demand = value(demands[i]);
      if (duration < 0 || demand < 0) return false;
      if (duration > 0) changes.push([start, demand], [start + duration, -demand]);
    }
    changes.sort((a: Change, b: Change): number => a[0] - b[0] || a[1] - b[1]);
    let free = value(capacity);
    return free >= 0 && changes.every(([, amount]: Change): boolean => (free -= amount) >= 0);
  },
});

/** At every time, the demands of the tasks that are present and running fit into the capacity. */
export function cumulative(
  tasks: readonly Task[],
  demands: readonly Operand[],
  capacity: Operand,
): Constraint {
  return cumulativeKind.create({
    tasks: tasks as ArgsOf<typeof cumulativeKind>['tasks'],
    demands,
    capacity,
  });
}
