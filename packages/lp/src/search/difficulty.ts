import { type Constraint, type Kind, type Operand, isVariable, kinds } from '@tutti-cp/concert';
import { LinearForm, type Structure, structureOf } from '@tutti-cp/concert/structure';
import type { MethodContext } from '@tutti-cp/solver';
import { widthOf } from '../rows/expressions.js';

/** Until a search has done this much work, the model is not even looked at. */
const TRIVIAL = 50_000;
/** A failure counts for this much work, and a unit for each term of the objective, up to a limit. */
const FAILURE_WORK = 150;
const MAX_FAILURE_WORK = 3000;
/** What the effort counts for until there is a solution, and in a model that does not look promising. */
const WITHOUT_SOLUTION = 0.5;
const UNPROMISING = 0.1;
const PLAIN_KINDS: readonly Kind[] = [kinds.compare, kinds.member, kinds.or, kinds.not, kinds.iff];
/** From so many terms on, clauses have a hard time with the bound of a sum. */
const LONG_OBJECTIVE = 64;

/**
 * Tells how hard a model has proved so far, in units of work, with a discount where a relaxation
 * promises less. It promises most where the objective, if any, is a long sum, and there are no global
 * constraints, whose propagators see most of what their rows would.
 */
export function difficultyOf(context: MethodContext): () => number {
  let length: number | undefined;
  let promise = UNPROMISING;
  return (): number => {
    if (context.work() < TRIVIAL) return 0;
    if (length === undefined) {
      const structure = structureOf(context.model, context.extraction);
      length = lengthOfObjective(structure);
      const isSuited = structure.objective === undefined || length >= LONG_OBJECTIVE;
      if (isSuited && structure.conjuncts.every(isPlain)) promise = 1;
    }
    const effort =
      context.work() + Math.min(MAX_FAILURE_WORK, FAILURE_WORK + length) * context.failures();
    return effort * promise * (context.best() === undefined ? WITHOUT_SOLUTION : 1);
  };
}

function isPlain(constraint: Constraint): boolean {
  return PLAIN_KINDS.includes(constraint.kind) || isVariable(constraint);
}

/** For an objective that is a variable, that of the longest comparison which has it; for a maximum, of its longest term. */
function lengthOfObjective({ objective, conjuncts }: Structure): number {
  const lengthOf = (sum: Operand): number => widthOf(LinearForm.of(sum));
  const expression = objective?.expression ?? 0;
  if (kinds.max.matches(expression) || kinds.min.matches(expression))
    return expression.args.terms.reduce(
      (most: number, term: Operand): number => Math.max(most, lengthOf(term)),
      1,
    );
  if (!isVariable(expression)) return lengthOf(expression);
  const mentions = (side: Operand): boolean =>
    side === expression || (kinds.linear.matches(side) && side.args.terms.includes(expression));
  let length = 1;
  for (const constraint of conjuncts) {
    if (!kinds.compare.matches(constraint)) continue;
    const { left, right } = constraint.args;
    if (mentions(left) || mentions(right))
      length = Math.max(length, lengthOf(left), lengthOf(right));
  }
  return length;
}
