/** The rows that tie the value of an expression to its operands. */
import { type ArgsOf, type IntExpr, type Operand, kinds } from '@tutti-cp/concert';
import type { LinearForm } from '@tutti-cp/concert/structure';
import { type Relaxer, Sum } from '@tutti-cp/solver';
import { complement } from './logic.js';

type Element = ArgsOf<typeof kinds.element>;
type Option = readonly [isChosen: Sum, item: Sum];

/** About the number of columns that the terms of the form expand to. */
export function widthOf({ terms }: LinearForm): number {
  let width = 0;
  for (const term of terms.keys())
    width += kinds.element.matches(term) ? term.args.items.length : 1;
  return width;
}

/** The expression as a sum over the values of its operands, if it is one. It then needs no column. */
export function expansionOf(relaxer: Relaxer, node: IntExpr): Sum | undefined {
  const sum = new Sum();
  if (kinds.not.matches(node)) {
    const { operand } = node.args;
    return operand.depth === 0 ? complement(relaxer.sum(operand)) : undefined;
  }
  if (kinds.element.matches(node)) {
    const { items } = node.args;
    const choices = items.every(isNumber) ? positionsOf(relaxer, node.args) : undefined;
    if (choices === undefined) return undefined;
    for (const [position, isChosen] of choices) sum.addSum(items[position] as number, isChosen);
    return sum;
  }
  if (!kinds.count.matches(node) || !isNumber(node.args.target)) return undefined;
  for (const term of node.args.terms) sum.addSum(1, relaxer.equals(term, node.args.target));
  return sum;
}

/** Adds rows between the operands and `value`, which is the engine's value for the expression. */
export function relaxExpression(relaxer: Relaxer, node: IntExpr, value: Sum): void {
  const sumOf = (operand: Operand): Sum => relaxer.sum(operand);
  const negationOf = (operand: Operand): Sum => relaxer.sum(operand).times(-1);
  if (kinds.max.matches(node)) {
    relaxMaximum(relaxer, value, node.args.terms.map(sumOf));
  } else if (kinds.min.matches(node)) {
    relaxMaximum(relaxer, value.times(-1), node.args.terms.map(negationOf));
  } else if (kinds.abs.matches(node)) {
    const term = sumOf(node.args.term);
    for (const sign of [1, -1]) relaxer.atMost(term.times(sign).addSum(-1, value), 0);
    belowChord(relaxer, value, term, Math.abs);
  } else if (kinds.times.matches(node)) {
    relaxProduct(relaxer, value, sumOf(node.args.left), sumOf(node.args.right));
  } else if (kinds.div.matches(node) && isNumber(node.args.right) && node.args.right !== 0) {
    relaxQuotient(relaxer, value, sumOf(node.args.left), node.args.right);
  } else if (kinds.element.matches(node)) {
    const options = Array.from(
      positionsOf(relaxer, node.args) ?? [],
      ([position, isChosen]: [number, Sum]): Option => [isChosen, sumOf(node.args.items[position])],
    );
    if (options.length > 0) relaxSelection(relaxer, value, options);
  } else if (kinds.conditional.matches(node) && !node.partial) {
    const holds = sumOf(node.args.condition);
    relaxSelection(relaxer, value, [
      [holds, sumOf(node.args.whenTrue)],
      [complement(holds), sumOf(node.args.whenFalse)],
    ]);
  }
}

function isNumber(operand: Operand): operand is number {
  return typeof operand === 'number';
}

/** The choices of the index, unless it may lie outside the array. */
function positionsOf(relaxer: Relaxer, { items, index }: Element): Map<number, Sum> | undefined {
  const view = relaxer.extraction.view(index);
  return view.min() >= 0 && view.max() < items.length ? relaxer.choices(index) : undefined;
}

function relaxMaximum(relaxer: Relaxer, value: Sum, terms: readonly Sum[]): void {
  let floor = -Infinity;
  for (const term of terms) {
    relaxer.atMost(term.times(1).addSum(-1, value), 0);
    floor = Math.max(floor, relaxer.min(term));
  }
  const rivals = terms.filter((term: Sum): boolean => relaxer.max(term) > floor);
  if (rivals.length === 1) {
    return belowChord(relaxer, value, rivals[0], (at: number): number => Math.max(floor, at));
  }
  // The maximum rises above the floor by no more than the terms rise above their own.
  const excess = value.times(1);
  for (const term of rivals) excess.addSum(-1, term).addConstant(relaxer.min(term));
  relaxer.atMost(excess, floor);
}

/** `value` is a convex function of the term, and so is not above the line between its ends. */
function belowChord(relaxer: Relaxer, value: Sum, term: Sum, convex: (at: number) => number): void {
  const min = relaxer.min(term);
  const max = relaxer.max(term);
  const rise = value.times(1).addConstant(-convex(min));
  const run = term.times(1).addConstant(-min);
  relaxer.atMost(rise.times(max - min).addSum(convex(min) - convex(max), run), 0);
}

/**
 * The distances of two factors from a bound each have a product of known sign (McCormick, Mathematical
 * Programming 10, 1976). That is exact if one factor has two values.
 */
function relaxProduct(relaxer: Relaxer, value: Sum, left: Sum, right: Sum): void {
  for (const [i, a] of [relaxer.min(left), relaxer.max(left)].entries()) {
    for (const [k, b] of [relaxer.min(right), relaxer.max(right)].entries()) {
      const product = new Sum().addConstant(a * b).addSum(1, value);
      product.addSum(-b, left).addSum(-a, right);
      relaxer.atMost(i === k ? product.times(-1) : product, 0);
    }
  }
}

/** The remainder is smaller than the divisor, and has the sign of the dividend. */
function relaxQuotient(relaxer: Relaxer, value: Sum, dividend: Sum, divisor: number): void {
  const remainder = dividend.times(1).addSum(-divisor, value);
  const largest = Math.abs(divisor) - 1;
  relaxer.atMost(remainder, relaxer.max(dividend) > 0 ? largest : 0);
  relaxer.atMost(remainder.times(-1), relaxer.min(dividend) < 0 ? largest : 0);
}

/** `value` is the item of the one option that is chosen. */
function relaxSelection(relaxer: Relaxer, value: Sum, options: readonly Option[]): void {
  const belowLeast = value.times(-1);
  const aboveGreatest = value.times(1);
  for (const [isChosen, item] of options) {
    const min = relaxer.min(item);
    const max = relaxer.max(item);
    belowLeast.addSum(min, isChosen);
    aboveGreatest.addSum(-max, isChosen);
    if (min < max) relaxer.equal(value.times(1).addSum(-1, item), 0, complement(isChosen));
  }
  relaxer.atMost(belowLeast, 0);
  relaxer.atMost(aboveGreatest, 0);
}
