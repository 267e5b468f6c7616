import type { Constraint, Operand } from '../expression.js';
import * as kinds from '../kinds/index.js';
import type { Task } from '../scheduling/interval.js';
import { isVariable } from '../variable.js';

/** The tasks of a `noOverlap` or `cumulative`. */
export interface Resource {
  readonly constraint: Constraint;
  /** A fixed duration is a number, and a task whose presence the model states has none. */
  readonly tasks: readonly Task[];
  /** Whether it asks only that tasks run one at a time, and whether that goes for those of no duration too. */
  readonly isMachine: boolean;
  readonly isStrict: boolean;
}

function fixed(operand: Operand): Operand {
  return isVariable(operand) && operand.domain.size === 1 ? operand.domain.min : operand;
}

export function resourceOf(
  constraint: Constraint,
  stated: ReadonlySet<Constraint>,
): Resource | undefined {
  const normalised = ({ start, duration, presence }: Task): Task => ({
    start,
    duration: fixed(duration),
    presence: presence && !stated.has(presence) ? presence : undefined,
  });
  if (kinds.noOverlap.matches(constraint)) {
    const { tasks, strict, setups = [] } = constraint.args;
    const isMachine = setups.every((row: readonly number[]): boolean => !row.some(Boolean));
    return { constraint, tasks: tasks.map(normalised), isMachine, isStrict: strict };
  }
  if (!kinds.cumulative.matches(constraint)) return undefined;
  const { tasks, demands } = constraint.args;
  const capacity = fixed(constraint.args.capacity);
  const fillsMost = (demand: Operand): boolean =>
    typeof demand === 'number' &&
    typeof capacity === 'number' &&
    demand <= capacity &&
    2 * demand > capacity;
  const isMachine = demands.length > 0 && demands.map(fixed).every(fillsMost);
  return { constraint, tasks: tasks.map(normalised), isMachine, isStrict: false };
}
