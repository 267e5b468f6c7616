import type { ValueOf } from '../kind.js';
import { parameter } from '../parameter.js';
import type { Task } from './interval.js';

export const SCHEDULING_PACKAGE = '@tutti-cp/constraints-scheduling';

/** The parameters that make a `Task`. */
export const taskParameters = {
  start: parameter.operand,
  duration: parameter.operand,
  presence: parameter.optional(parameter.constraint),
} as const;

export function isPresent({ presence }: Task, value: ValueOf): boolean {
  return presence === undefined || value(presence) === 1;
}
