import {
  Constraint,
  type IntExpr,
  type Operand,
  isVariable,
  kinds,
  operandsOf,
} from '@tutti-cp/concert';
import type { Work } from '../engine/clock.js';
import type { Sum } from '../primitives/sum.js';
import type { Translation } from './translation.js';

/** An expression with more nodes or terms than this is extracted in instalments. */
const LARGE = 4096;
/** Likewise one that is deeper, which `budgetAfter` could not recurse on. */
const DEEP = 500;
/** A sum, maximum or minimum with more terms than this is split into parts. */
export const LONG = 16_384;
export const PART = 2048;

export function isLarge(root: IntExpr): boolean {
  return root.depth > DEEP || budgetAfter(root, LARGE) < 0;
}

/** Counts nodes off the budget. It runs for every constraint, so the usual kinds allocate nothing. */
function budgetAfter(node: Operand, budget: number): number {
  if (typeof node === 'number' || node.depth === 0 || budget < 0) return budget - 1;
  if (kinds.compare.matches(node) || kinds.iff.matches(node))
    return budgetAfter(node.args.right, budgetAfter(node.args.left, budget));
  if (kinds.not.matches(node)) return budgetAfter(node.args.operand, budget);
  let left = budget - (kinds.element.matches(node) ? node.args.items.length : 1);
  for (const operand of partsOf(node)) left = budgetAfter(operand, left);
  return left;
}

function partsOf(node: IntExpr): readonly Operand[] {
  if (kinds.linear.matches(node)) return node.args.terms;
  return kinds.or.matches(node) ? node.args.operands : operandsOf(node);
}

interface Visit {
  readonly node: IntExpr;
  readonly operands: readonly IntExpr[];
  /** Whether the model needs the node to have a value. */
  readonly isRequired: boolean;
  next: number;
  /** For a sum, the terms that it has if the sums below it are written out. */
  length: number;
}

/**
 * Extracts the parts of a large constraint or objective from the leaves up, pausing between them, so
 * that little is left to do for the whole.
 */
export function* extractParts(translation: Translation, root: IntExpr): Work {
  const { extraction, expressions, definedness } = translation;
  const seen = new Set<IntExpr>();
  const visit = (node: IntExpr, isRequired: boolean): Visit => {
    // A conjunction pauses by itself, and knows which of its operands must hold.
    const operands = node === root && kinds.and.matches(node) ? [] : operandsOf(node);
    return { node, operands, isRequired, next: 0, length: 0 };
  };
  const path = [visit(root, true)];
  for (let top = path.at(-1); top !== undefined; top = path.at(-1)) {
    const { node, operands, isRequired } = top;
    if (top.next < operands.length) {
      const operand = operands[top.next++];
      top.length++;
      if (isVariable(operand) || seen.has(operand) || expressions.isKnown(operand)) continue;
      const isStrict = !kinds.conditional.matches(node) && !(operand instanceof Constraint);
      path.push(visit(operand, isRequired && isStrict));
      seen.add(operand);
      yield 4;
      continue;
    }

    path.pop();
    const parent = path.at(-1);
    const isTerm = parent !== undefined && !(parent.node instanceof Constraint);
    if (node instanceof Constraint) {
      if (isTerm) extraction.literal(node);
    } else if (isSplittable(node) && node.args.terms.length > LONG) {
      yield* split(translation, node);
    } else if (kinds.linear.matches(node)) {
      // A long chain of short sums is cut in the same way.
      if (isTerm && top.length > PART) expressions.remember(node, shortened(translation, node));
      else if (parent !== undefined) parent.length += top.length;
    } else if (isTerm || !kinds.compare.matches(parent?.node ?? 0)) {
      // A side of an equation is left, so that the other side can be its result.
      if (isRequired) definedness.require([node]);
      yield operands.length;
      extraction.sum(node);
    }
    yield 16 + operands.length;
  }
}

type Splittable = IntExpr & {
  readonly args: { readonly terms: readonly Operand[]; readonly coefficients?: readonly number[] };
};

function isSplittable(node: IntExpr): node is Splittable {
  return kinds.linear.matches(node) || kinds.max.matches(node) || kinds.min.matches(node);
}

/** Extracts the node as the same operation on its parts. */
function* split(translation: Translation, node: Splittable): Work {
  const kind = node.kind as typeof kinds.linear;
  const { terms, coefficients = [] } = node.args;
  const parts: IntExpr[] = [];
  for (let start = 0; start < terms.length; start += PART) {
    const part = kind.create({
      terms: terms.slice(start, start + PART),
      coefficients: coefficients.slice(start, start + PART),
    });
    translation.expressions.remember(part, shortened(translation, part));
    parts.push(part);
    yield 16 * PART;
  }
  const whole = kind.create({ terms: parts, coefficients: parts.map((): number => 1) });
  translation.expressions.remember(node, translation.extraction.sum(whole));
}

/** The expression as a sum of one or two variables. */
function shortened({ extraction, width }: Translation, node: IntExpr): Sum {
  return width.within(true, (): Sum => extraction.digits(node).toSum());
}
