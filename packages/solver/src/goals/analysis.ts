/** What can be told of goals without running them. */
import { type Constraint, type Operand, kinds } from '@tutti-cp/concert';
import type { Extraction } from '../extraction/extraction.js';
import type { Brancher } from '../branching/brancher.js';
import type { Goal, GoalForm } from './goal.js';

/** The goals that a conjunction consists of, in order. */
function partsOf(goal: Goal): GoalForm[] {
  const parts: GoalForm[] = [];
  const pending = [goal];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { form } = next;
    if (form.type !== 'and') parts.push(form);
    else for (let i = form.goals.length - 1; i >= 0; i--) pending.push(form.goals[i]);
  }
  return parts;
}

/** The makers of the goal's branchers in order, unless it has parts of another sort. */
export function branchersOf(goal: Goal): ((extraction: Extraction) => Brancher)[] | undefined {
  const makers: ((extraction: Extraction) => Brancher)[] = [];
  for (const part of partsOf(goal)) {
    if (part.type !== 'brancher') return undefined;
    makers.push(part.create);
  }
  return makers;
}

/** The operands of the goal's `generate`s. */
export function decisionsOf(goal: Goal): Operand[] {
  return partsOf(goal).flatMap(
    (part: GoalForm): readonly Operand[] =>
      (part.type === 'brancher' && part.labels?.operands) || [],
  );
}

/** The constraint that the goal adds before it does anything else. */
export function leadingConstraint(goal: Goal): Constraint | undefined {
  let { form } = goal;
  while (form.type === 'and' && form.goals.length > 0) form = form.goals[0].form;
  return form.type === 'constraint' ? form.constraint : undefined;
}

const COVERING = new Set(['eq ne', 'le gt', 'le ge', 'lt ge']);

/** Whether the shapes of two constraints show that one of them always holds. */
export function coverAll(first: Constraint | undefined, second: Constraint | undefined): boolean {
  if (first === undefined || second === undefined) return false;
  return complements(first, second) || complements(second, first);
}

function complements(first: Constraint, second: Constraint): boolean {
  if (kinds.not.matches(second)) return second.args.operand === first;
  // Where an operand is undefined, both comparisons are false.
  if (!kinds.compare.matches(first) || !kinds.compare.matches(second) || first.partial)
    return false;
  const [a, b] = [first.args, second.args];
  const relations = `${a.relation} ${b.relation}`;
  if (a.left !== b.left) return false;
  if (a.right === b.right) return COVERING.has(relations);
  return relations === 'le ge' && typeof a.right === 'number' && b.right === a.right + 1;
}
