/** The extractors of and, or, not, iff and xor. */
import { type ArgsOf, type Constraint, kinds } from '@tutti-cp/concert';
import { type Literal, TRUE, opposite } from '../../engine/literal.js';
import type { Extraction } from '../../extraction/extraction.js';
import { extractConstraint } from '../../extraction/extractor.js';
import type { Extension } from '../../registry/plugin.js';
import { postOdd } from './connectives.js';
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
function flatten(
  extraction: Extraction,
  kind: typeof kinds.and,
  operands: readonly Constraint[],
): readonly Constraint[] {
  if (!operands.some(kind.matches)) return operands;
  const merges = extraction.state(mergeCounts);
  const flat: Constraint[] = [];
  const seen = new Set<Constraint>();
  const stack = operands.toReversed();
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (seen.has(node)) continue;
    seen.add(node);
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

function post(extraction: Extraction, operand: Constraint, truth: boolean, guard: Literal): void {
  if (truth) extraction.enforce(operand, guard);
  else extraction.forbid(operand, guard);
}

/** Enforces `guard → some operand is truth`. Operands are only half reified, with few new literals. */
function postSome(
  extraction: Extraction,
  operands: readonly Constraint[],
  truth: boolean,
  guard: Literal,
): void {
  const { store } = extraction;
  const clause = guard === TRUE ? [] : [opposite(guard)];
  const compound: Constraint[] = [];
  for (const operand of operands) {
    const literal = extraction.existingLiteral(operand);
    if (literal === undefined) compound.push(operand);
    else clause.push(truth ? literal : opposite(literal));
  }
  for (const [position, operand] of compound.entries()) {
    if (position === compound.length - 1 && clause.length === 1) {
      return post(extraction, operand, truth, opposite(clause[0]));
    }
    const chosen = store.newLiteral();
    post(extraction, operand, truth, chosen);
    clause.push(chosen);
  }
  store.addClause(clause);
}

const and = extractConstraint(kinds.and, {
  postIf(extraction: Extraction, { operands }: Junction, guard: Literal): void {
    for (const operand of flatten(extraction, kinds.and, operands))
      extraction.enforce(operand, guard);
  },
  postNotIf(extraction: Extraction, { operands }: Junction, guard: Literal): void {
    postSome(extraction, flatten(extraction, kinds.and, operands), false, guard);
  },
});

const or = extractConstraint(kinds.or, {
  postIf(extraction: Extraction, { operands }: Junction, guard: Literal): void {
    postSome(extraction, flatten(extraction, kinds.or, operands), true, guard);
  },
  postNotIf(extraction: Extraction, { operands }: Junction, guard: Literal): void {
    for (const operand of flatten(extraction, kinds.or, operands))
      extraction.forbid(operand, guard);
  },
});

const not = extractConstraint(kinds.not, {
  postIf(extraction: Extraction, { operand }: Negation, guard: Literal): void {
    extraction.forbid(operand, guard);
  },
  postNotIf(extraction: Extraction, { operand }: Negation, guard: Literal): void {
    extraction.enforce(operand, guard);
  },
  literal(extraction: Extraction, { operand }: Negation): Literal | undefined {
    const literal = extraction.existingLiteral(operand);
    return literal === undefined ? undefined : opposite(literal);
  },
});

function literalsOf(extraction: Extraction, operands: readonly Constraint[]): Literal[] {
  return operands.map((operand: Constraint): Literal => extraction.literal(operand));
}

const iff = extractConstraint(kinds.iff, {
  post(extraction: Extraction, { left, right }: Equivalence): void {
    const known = extraction.existingLiteral(left);
    if (known !== undefined) extraction.equate(right, known);
    else extraction.equate(left, extraction.literal(right));
  },
  postIf(extraction: Extraction, { left, right }: Equivalence, guard: Literal): void {
    postOdd(
      extraction.store,
      [extraction.literal(left), opposite(extraction.literal(right))],
      guard,
    );
  },
  postNotIf(extraction: Extraction, { left, right }: Equivalence, guard: Literal): void {
    postOdd(extraction.store, literalsOf(extraction, [left, right]), guard);
  },
});

const xor = extractConstraint(kinds.xor, {
  post(extraction: Extraction, { operands }: Junction): void {
    postParity(extraction, literalsOf(extraction, operands));
  },
  postIf(extraction: Extraction, { operands }: Junction, guard: Literal): void {
    postOdd(extraction.store, literalsOf(extraction, operands), guard);
  },
  postNotIf(extraction: Extraction, { operands }: Junction, guard: Literal): void {
    const [first = opposite(TRUE), ...rest] = literalsOf(extraction, operands);
    postOdd(extraction.store, [opposite(first), ...rest], guard);
  },
});

export const operatorExtractors: readonly Extension[] = [
  and,
  or,
  not,
  iff,
  xor,
  parityStrengthener,
];
