/** The extractors of and, or, not, iff and xor. */
import { type ArgsOf, type Constraint, kinds } from '@tutti-cp/concert';
import type { Work } from '../../engine/clock.js';
import { FALSE, type Literal, TRUE, opposite } from '../../engine/literal.js';
import type { Extraction } from '../../extraction/extraction.js';
import { eitherWay, extractConstraint } from '../../extraction/extractor.js';
import { STEP_WORK, mapInSteps, workOf } from '../../extraction/long-work.js';
import type { Extension } from '../../registry/plugin.js';
import { postOdd, postOddOfFew } from './odd.js';
import { parityStrengthener, postParity } from './parity.js';

type Junction = ArgsOf<typeof kinds.and>;
type Negation = ArgsOf<typeof kinds.not>;
type Equivalence = ArgsOf<typeof kinds.iff>;

/** A nested connective is merged into this many parents. Copies in all could take quadratic space. */
const MAX_MERGES = 2;

function mergeCounts(): WeakMap<Constraint, number> {
  return new WeakMap();
}

/** The operands, with those of the same connective replaced by their own, to any depth. */
function* flatten(
  extraction: Extraction,
  kind: typeof kinds.and,
  operands: readonly Constraint[],
): Work<readonly Constraint[]> {
  const merges = extraction.state(mergeCounts);
  const flat: Constraint[] = [];
  const seen = new Set<Constraint>();
  const stack = operands.toReversed();
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (seen.has(node)) continue;
    if (seen.add(node).size % STEP_WORK === 0) yield STEP_WORK;
    const count = merges.get(node) ?? 0;
    if (kind.matches(node) && count < MAX_MERGES) {
      merges.set(node, count + 1);
      for (const operand of node.args.operands.toReversed()) stack.push(operand);
    } else {
      flat.push(node);
    }
  }
  return flat;
}

/** Enforces `guard → every operand is truth`. */
function* postEvery(
  extraction: Extraction,
  kind: typeof kinds.and,
  given: readonly Constraint[],
  truth: boolean,
  guard: Literal,
): Work {
  const operands = given.some(kind.matches) ? yield* flatten(extraction, kind, given) : given;
  for (let i = 0; i < operands.length; i++) {
    extraction.post(operands[i], truth, guard);
    if (i < operands.length - 1) yield workOf(operands[i]);
  }
}

/** Enforces `guard → some operand is truth`. Operands are only half reified, with few new literals. */
function* postSome(
  extraction: Extraction,
  kind: typeof kinds.and,
  given: readonly Constraint[],
  truth: boolean,
  guard: Literal,
): Work {
  const { store } = extraction;
  const operands = given.some(kind.matches) ? yield* flatten(extraction, kind, given) : given;
  const clause = guard === TRUE ? [] : [opposite(guard)];
  const compound: Constraint[] = [];
  for (let i = 0, work = 0; i < operands.length; i++) {
    const literal = extraction.existingLiteral(operands[i]);
    if (literal === undefined) compound.push(operands[i]);
    else clause.push(truth ? literal : opposite(literal));
    if ((work += workOf(operands[i])) < STEP_WORK) continue;
    yield work;
    work = 0;
  }
  for (let i = 0; i < compound.length; i++) {
    const isLast = i === compound.length - 1;
    if (isLast && clause.length === 1)
      return extraction.post(compound[i], truth, opposite(clause[0]));
    const chosen = store.newLiteral();
    extraction.post(compound[i], truth, chosen);
    clause.push(chosen);
    if (!isLast) yield workOf(compound[i]);
  }
  store.addClause(clause);
}

/** `and` if the value that settles it is false, and `or` if that is true. */
function junction(kind: typeof kinds.and, settling: boolean): Extension {
  const post = (extraction: Extraction, args: Junction, truth: boolean, guard: Literal): Work =>
    (truth === settling ? postSome : postEvery)(extraction, kind, args.operands, truth, guard);
  return extractConstraint(kind, eitherWay(post));
}

const not = extractConstraint(kinds.not, {
  ...eitherWay((extraction: Extraction, args: Negation, truth: boolean, guard: Literal): void =>
    extraction.post(args.operand, !truth, guard),
  ),
  literal(extraction: Extraction, { operand }: Negation): Literal | undefined {
    const literal = extraction.existingLiteral(operand);
    return literal === undefined ? undefined : opposite(literal);
  },
});

const iff = extractConstraint(kinds.iff, {
  post(extraction: Extraction, { left, right }: Equivalence): void {
    const known = extraction.existingLiteral(left);
    if (known !== undefined) extraction.equate(right, known);
    else extraction.equate(left, extraction.literal(right));
  },
  ...eitherWay(
    (extraction: Extraction, args: Equivalence, truth: boolean, guard: Literal): void => {
      const [left, right] = [extraction.literal(args.left), extraction.literal(args.right)];
      postOddOfFew(extraction.store, [left, truth ? opposite(right) : right], guard);
    },
  ),
});

/** Enforces `guard → (an odd number of the operands hold) is truth`. */
function* postXor(extraction: Extraction, args: Junction, truth: boolean, guard: Literal): Work {
  const literalOf = (operand: Constraint): Literal => extraction.literal(operand);
  const literals = yield* mapInSteps(args.operands, workOf, literalOf);
  if (!truth) literals[0] = opposite(literals[0] ?? FALSE);
  if (truth && guard === TRUE) yield* postParity(extraction, literals);
  else yield* postOdd(extraction.store, literals, guard);
}

export const operatorExtractors: readonly Extension[] = [
  junction(kinds.and, false),
  junction(kinds.or, true),
  not,
  iff,
  extractConstraint(kinds.xor, eitherWay(postXor)),
  parityStrengthener,
];
