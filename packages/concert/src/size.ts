/** The size of a model, which follows the memory that it takes, and its limits. */
import { ModelError } from './errors.js';
import { IntExpr } from './expression.js';

/**
 * The greatest `Model.size`. One unit takes about 190 bytes once it is extracted, so a larger model
 * would not fit a heap of 4 GB.
 */
export const MAX_SIZE: number = 20_000_000;
/** The most constraints in a model, and operands in a node: what a `Set` can hold. */
export const MAX_MEMBERS: number = 2 ** 24;
/** Weights are whole numbers: a member of a list weighs 1, and a variable or node this much. */
export const UNIT: number = 16;

/** The members of the lists in an argument, at any depth. Every list is of one type. */
function membersIn(value: unknown): number {
  if (typeof value !== 'object' || value === null || value instanceof IntExpr) return 0;
  if (Array.isArray(value) && (typeof value[0] !== 'object' || value[0] instanceof IntExpr))
    return value.length;
  let count = 0;
  for (const part of Array.isArray(value) ? value : Object.values(value))
    count += 1 + membersIn(part);
  return count;
}

/** The weight of a new node, with that of the operands which nothing else has counted. */
export function weigh(
  name: string,
  args: Readonly<Record<string, unknown>>,
  operands: readonly IntExpr[],
): number {
  let weight = UNIT;
  for (const key in args) weight += membersIn(args[key]);
  for (const operand of operands) weight += operand.claimWeight();
  requireAtMost(name, operands.length, MAX_MEMBERS, 'operands');
  requireSize(name, weight);
  return weight;
}

export function requireSize(subject: string, weight: number): void {
  requireAtMost(subject, Math.ceil(weight / UNIT), MAX_SIZE, 'variables and expressions');
}

export function requireAtMost(subject: string, count: number, limit: number, what: string): void {
  if (count <= limit) return;
  const [given, most] = [count, limit].map((each: number): string => each.toLocaleString('en'));
  throw new ModelError(
    `${subject}: the model is too large, with ${given} ${what}; the limit is ${most}`,
  );
}
