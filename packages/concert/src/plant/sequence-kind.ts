import { MAX_VALUE } from '../domain.js';
import { type ConstraintKind, type ValueOf, defineConstraint } from '../kind.js';
import { type Arguments, parameter } from '../parameter.js';
import { SCHEDULING_PACKAGE, isPresent, taskParameters } from '../scheduling/task.js';

const { integer, integers, list, operand, operands, optional, record } = parameter;
const SEQUENCE = {
  tasks: list(record(taskParameters)),
  types: integers,
  /** By the types of two neighbours. */
  setups: optional(list(integers)),
  costs: optional(list(integers)),
  /** The type that the machine is set up for at time 0, if any. */
  initial: optional(integer),
  /** One for each task and one for the machine's start, whose number also stands for its end. An absent task is its own. */
  next: operands,
  /** From 0, and -1 for an absent task. */
  positions: operands,
  cost: operand,
} as const;
export type SequenceArgs = Arguments<typeof SEQUENCE>;

/** The entry for two tasks that are neighbours. The number of tasks stands for the machine's start or end. */
export function changeover(
  { types, initial }: SequenceArgs,
  matrix: SequenceArgs['setups'],
  from: number,
  to: number,
): number {
  const before = from < types.length ? types[from] : initial;
  return matrix === undefined || before === undefined || to === types.length
    ? 0
    : matrix[before][types[to]];
}

export const sequenceKind: ConstraintKind<SequenceArgs> = defineConstraint({
  name: 'planning.sequence',
  package: SCHEDULING_PACKAGE,
  logical: false,
  parameters: SEQUENCE,
  validate({ tasks, types, setups, costs, initial = 0, next, positions }): string | undefined {
    const { length } = tasks;
    if (types.length !== length) return `got ${types.length} types for ${length} tasks`;
    if (next.length !== length + 1 || positions.length !== length)
      return 'next and positions do not fit the tasks';
    for (const [name, matrix] of Object.entries({ setups, costs })) {
      if (matrix === undefined) continue;
      const unknown = [...types, initial].find(
        (type: number): boolean => type < 0 || type >= matrix.length,
      );
      if (unknown !== undefined) return `${name} has no row for type ${unknown}`;
      const most = types.reduce((a: number, b: number): number => Math.max(a, b), -1);
      const isRow = (row: readonly number[]): boolean =>
        row.length > most && row.every((each: number): boolean => each >= 0 && each <= MAX_VALUE);
      const odd = matrix.findIndex((row: readonly number[]): boolean => !isRow(row));
      if (odd >= 0)
        return `${name}[${odd}] must have an entry from 0 to ${MAX_VALUE} for each type`;
    }
    return undefined;
  },
  holds(args, value: ValueOf): boolean {
    const { tasks, setups, costs, initial, next, positions } = args;
    const { length } = tasks;
    let [free, cost, count] = [initial === undefined ? -Infinity : 0, 0, 0];
    for (
      let from = length, to = value(next[from]);
      to !== length;
      from = to, to = value(next[to])
    ) {
      const task = tasks[to];
      if (task === undefined || !isPresent(task, value) || value(positions[to]) !== count++)
        return false;
      const [start, duration] = [value(task.start), value(task.duration)];
      if (duration < 1 || start < free + changeover(args, setups, from, to)) return false;
      free = start + duration;
      cost += changeover(args, costs, from, to);
    }
    for (const [i, task] of tasks.entries()) {
      if (isPresent(task, value)) count--;
      else if (value(next[i]) !== i || value(positions[i]) !== -1) return false;
    }
    return count === 0 && value(args.cost) === cost;
  },
});
