import { type Constraint, type Task, or } from '@tutti-cp/concert';

/** The constraint holds, or one of the tasks is absent. */
export function ifPresent(tasks: readonly Task[], constraint: Constraint): Constraint {
  const absences = tasks.flatMap(({ presence }: Task): Constraint | [] => presence?.not() ?? []);
  return or([...absences, constraint]);
}
