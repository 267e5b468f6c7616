/** The non-linear expressions where an operand or the result needs two digits. */
import {
  type ArgsOf,
  type ExpressionKind,
  type IntExpr,
  MAX_VALUE,
  type Operand,
  conditional,
  element,
  kinds,
  max,
  min,
  scalarProduct,
  sum,
} from '@tutti-cp/concert';
import { asExpression, greatestCommonDivisor } from '@tutti-cp/concert/structure';
import { type Literal, opposite } from '../../engine/literal.js';
import { Digits } from '../../primitives/digits.js';
import type { Extraction } from '../../extraction/extraction.js';
import { type Result, type WideForm, wideForms } from '../../extraction/extractor.js';
import { Sum } from '../../primitives/sum.js';
import type { Extension } from '../../registry/plugin.js';
import { WideCeiling, WideProduct, WideQuotient } from './rules.js';

type Binary = ArgsOf<typeof kinds.times>;

function rangeOf(extraction: Extraction, operand: Operand): [number, number] {
  return extraction.sum(operand).range(extraction.store);
}

/** The greatest of the terms; with a negative sign, the least. */
function wideExtremum(
  extraction: Extraction,
  terms: readonly Operand[],
  sign: number,
  result: Result,
  floor: number = -Infinity,
): Sum {
  const { store } = extraction;
  const numbers = terms.map((term: Operand): Digits => extraction.digits(term));
  let [least, most] = [floor, floor];
  for (const term of terms) {
    const [low, high] = extraction.sum(term, sign).range(store);
    [least, most] = [Math.max(least, low), Math.max(most, high)];
  }
  const outcome = sign > 0 ? result.digits(least, most) : result.digits(-most, -least);
  store.post(new WideCeiling([outcome, ...numbers], sign));
  const reaches = terms.map((term: Operand): Literal => {
    const excess = extraction.sum(term, sign).addSum(-sign, outcome.toSum());
    const literal = store.newLiteral();
    extraction.postAtMost(excess.times(-1), 0, literal);
    extraction.postAtMost(excess.times(1), -1, opposite(literal));
    extraction.postAtMost(excess, 0);
    return literal;
  });
  store.addClause(reaches);
  return outcome.toSum();
}

/** Chooses digit by digit, with `choose` for a choice among values that fit variables. */
function wideChoice(
  extraction: Extraction,
  items: readonly Operand[],
  choose: (digits: Operand[]) => IntExpr,
): Sum {
  let [least, most] = [Infinity, -Infinity];
  const offsets: number[] = [];
  for (const item of items) {
    const [low, high] = rangeOf(extraction, item);
    [least, most] = [Math.min(least, low), Math.max(most, high)];
    offsets.push(low === high ? low : NaN);
  }
  // What is beyond 2^53 gets a limit as soon as it is divided.
  least = Math.max(least, -Number.MAX_SAFE_INTEGER);
  const width = Math.min(most - least, Number.MAX_SAFE_INTEGER);
  const isConstant = offsets.every((each: number): boolean => Number.isSafeInteger(each - least));
  const unit = isConstant
    ? greatestCommonDivisor(offsets.map((each: number): number => each - least)) || 1
    : 1;
  const base = 2 ** Math.max(0, Math.ceil(Math.log2((width / unit + 1) / MAX_VALUE)));
  const digit = (kind: typeof kinds.div): IntExpr =>
    choose(
      items.map((item: Operand, i: number): Operand => {
        if (!isConstant) return kind.create({ left: sum([item, -least]), right: base });
        return kind.evaluate({ left: (offsets[i] - least) / unit, right: base }, Number);
      }),
    );
  const digits = [digit(kinds.div), base === 1 ? 0 : digit(kinds.mod), least];
  return extraction.sum(scalarProduct([unit * base, unit, 1], digits));
}

function wideTimes(extraction: Extraction, { left, right }: Binary, result: Result): Sum {
  const [leftRange, rightRange] = [rangeOf(extraction, left), rangeOf(extraction, right)];
  for (const [factor, [low, high], other] of [
    [left, leftRange, right],
    [right, rightRange, left],
  ] as const) {
    if (low === high) return extraction.sum(other, low);
    if (low === 0 && high === 1)
      return extraction.sum(conditional(asExpression(factor).eq(1), other, 0));
  }
  const [x, y] = [asExpression(left), asExpression(right)];
  const digitsOfSize = (factor: IntExpr): Digits =>
    extraction.digits(rangeOf(extraction, factor)[0] >= 0 ? factor : factor.abs());
  const first = digitsOfSize(x);
  const second = isSame(extraction, x, y) ? first : digitsOfSize(y);
  const [a, b] = first.toSum().range(extraction.store);
  const [c, d] = second.toSum().range(extraction.store);
  const size = result.digits(Math.max(0, a) * Math.max(0, c), b * d);
  extraction.store.post(new WideProduct(first, second, size));
  if (first === second || (leftRange[0] >= 0 && rightRange[0] >= 0)) return size.toSum();
  return signed(extraction, size.toSum(), extraction.literal(x.ge(0).iff(y.ge(0))));
}

function isSame(extraction: Extraction, x: IntExpr, y: IntExpr): boolean {
  const { variables, coefficients, constant: offset } = extraction.sum(x);
  const other = extraction.sum(y);
  return (
    `${variables} ${coefficients} ${offset}` ===
    `${other.variables} ${other.coefficients} ${other.constant}`
  );
}

/** `size`, or minus that unless the literal is true. */
function signed(extraction: Extraction, size: Sum, isPositive: Literal): Sum {
  const { store } = extraction;
  if (store.isTrue(isPositive)) return size;
  const most = size.range(store)[1];
  const outcome = Digits.over(store, -most, most).toSum();
  for (const sign of [1, -1]) {
    const difference = outcome.times(sign).addSum(-1, size);
    extraction.postAtMost(difference.times(1), 0);
    extraction.postAtMost(difference.times(-1), 0, sign > 0 ? isPositive : opposite(isPositive));
  }
  return outcome;
}

/** Through `|dividend| = quotient * |divisor| + remainder`, with 1 in place of a divisor of 0. */
function wideDivision(
  extraction: Extraction,
  { left, right }: Binary,
  wanted: 'quotient' | 'remainder',
): Sum {
  const { store } = extraction;
  const [x, y] = [asExpression(left), asExpression(right)];
  const dividend = extraction.digits(rangeOf(extraction, x)[0] >= 0 ? x : x.abs());
  const size = rangeOf(extraction, y)[0] >= 1 ? y : max([y.abs(), 1]);
  const divisor = extraction.digits(size);
  const [[, most], [low, high]] = [dividend.toSum().range(store), divisor.toSum().range(store)];
  const quotient = Digits.over(store, 0, Math.floor(most / Math.max(1, low)));
  const remainder = Digits.over(store, 0, Math.min(most, high - 1)).toSum();

  const multiple = low === high ? undefined : Digits.over(store, 0, most);
  if (multiple !== undefined) store.post(new WideProduct(quotient, divisor, multiple));
  const balance = (multiple?.toSum() ?? quotient.toSum().times(low)).addSum(1, remainder);
  extraction.postEqual(balance.addSum(-1, dividend.toSum()), 0);
  // Without this, the slack in the digits could leave the quotient of fixed operands to the search.
  store.post(new WideQuotient([dividend, divisor, quotient]));
  extraction.postAtMost(remainder.times(1).addSum(-1, divisor.toSum()), -1);
  return wanted === 'quotient'
    ? signed(extraction, quotient.toSum(), extraction.literal(x.ge(0).iff(y.ge(0))))
    : signed(extraction, remainder, extraction.literal(x.ge(0)));
}

/** By squaring if the exponent is fixed, and from a table if the base is. */
function widePower(extraction: Extraction, { left, right }: Binary): Sum | undefined {
  const [[base, mostBase], [least, most]] = [rangeOf(extraction, left), rangeOf(extraction, right)];
  if (least === most && least >= 2) {
    const half = least < 4 ? asExpression(left) : asExpression(left).pow(Math.floor(least / 2));
    return extraction.sum(least % 2 === 0 ? half.times(half) : half.times(half).times(left));
  }
  if (base < mostBase || base === 0 || least < 0 || most > 53) return undefined;
  const powers = Array.from({ length: most + 1 }, (_: unknown, exponent: number): number =>
    kinds.pow.evaluate({ left: base, right: exponent }, Number),
  );
  return powers.every(Number.isSafeInteger) ? extraction.sum(element(powers, right)) : undefined;
}

function wideElement(extraction: Extraction, { items, index }: ArgsOf<typeof kinds.element>): Sum {
  if (items.length === 0) return new Sum();
  const [first, last] = rangeOf(extraction, index);
  const isSafe = first >= 0 && last < items.length && !extraction.isWide(index);
  const position = isSafe ? index : max([0, min([items.length - 1, index])]);
  return wideChoice(extraction, items, (digits: Operand[]): IntExpr => element(digits, position));
}

function wideConditional(extraction: Extraction, args: ArgsOf<typeof kinds.conditional>): Sum {
  const choose = ([first, second]: Operand[]): IntExpr =>
    conditional(args.condition, first, second);
  return wideChoice(extraction, [args.whenTrue, args.whenFalse], choose);
}

function wideAbs(extraction: Extraction, { term }: ArgsOf<typeof kinds.abs>, result: Result): Sum {
  return wideExtremum(extraction, [term, scalarProduct([-1], [term])], 1, result, 0);
}

function wideForm<Args>(kind: ExpressionKind<Args>, form: WideForm<Args>): Extension {
  return wideForms.of([kind, form]);
}

type Terms = ArgsOf<typeof kinds.max>;

export const wideExtractors: readonly Extension[] = [
  wideForm(kinds.times, wideTimes),
  wideForm(kinds.pow, widePower),
  wideForm(kinds.element, wideElement),
  wideForm(kinds.conditional, wideConditional),
  wideForm(kinds.abs, wideAbs),
  wideForm(kinds.max, (extraction: Extraction, { terms }: Terms, result: Result): Sum =>
    wideExtremum(extraction, terms, 1, result),
  ),
  wideForm(kinds.min, (extraction: Extraction, { terms }: Terms, result: Result): Sum =>
    wideExtremum(extraction, terms, -1, result),
  ),
  wideForm(kinds.div, (extraction: Extraction, args: Binary): Sum =>
    wideDivision(extraction, args, 'quotient'),
  ),
  wideForm(kinds.mod, (extraction: Extraction, args: Binary): Sum =>
    wideDivision(extraction, args, 'remainder'),
  ),
];
