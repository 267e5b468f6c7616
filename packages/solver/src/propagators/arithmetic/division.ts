/** Division and remainder, through `dividend = quotient * divisor + remainder`. */
import { type ArgsOf, type Operand, kinds } from '@tutti-cp/concert';
import { type Variable, negated, opposite } from '../../engine/literal.js';
import type { Extraction } from '../../extraction/extraction.js';
import { type Result, extractExpression } from '../../extraction/extractor.js';
import { Sum } from '../../primitives/sum.js';
import type { Extension } from '../../registry/plugin.js';
import { postProduct } from './product.js';

type Division = ArgsOf<typeof kinds.div>;

/** The divisor, with 1 in place of a 0 that the model does not rule out. */
function safeDivisor(extraction: Extraction, divisor: Operand, result: Result): Variable {
  const { store } = extraction;
  const variable = extraction.variable(divisor);
  const [min, max] = [store.min(variable), store.max(variable)];
  if (min === 0 && max === 0) return store.constant(1);
  if (result.mustBeDefined) extraction.postNotEqual(new Sum().add(1, variable), 0);
  if (result.mustBeDefined || !extraction.view(divisor).contains(0)) return variable;

  // Not the model's `divisor.eq(0)`, which is false wherever the divisor itself is undefined.
  const isZero = store.equals(variable, 0);
  const safe = store.newVariable(min === 0 ? 1 : min, Math.max(max, 1));
  extraction.postNotEqual(new Sum().add(1, safe), 0);
  extraction.postEqual(new Sum().add(1, safe), 1, isZero);
  extraction.postEqual(new Sum().add(1, safe).add(-1, variable), 0, opposite(isZero));
  extraction.postAtMost(new Sum().add(1, variable).add(-1, safe), 0);
  return safe;
}

function extractDivision(
  extraction: Extraction,
  { left, right }: Division,
  result: Result,
  wanted: 'quotient' | 'remainder',
): Variable {
  const { store } = extraction;
  const dividend = extraction.variable(left);
  const divisor = safeDivisor(extraction, right, result);
  const [min, max] = [store.min(dividend), store.max(dividend)];
  const [divisorMin, divisorMax] = [store.min(divisor), store.max(divisor)];
  const make = (part: typeof wanted, low: number, high: number): Variable =>
    part === wanted ? result.variable(low + 0, high + 0) : store.newVariable(low + 0, high + 0);

  const extremes = [divisorMin, divisorMax, -1, 1]
    .filter((value: number): boolean => value !== 0 && value >= divisorMin && value <= divisorMax)
    .flatMap((value: number): number[] => [Math.trunc(min / value), Math.trunc(max / value)]);
  const quotient = make('quotient', Math.min(...extremes), Math.max(...extremes));
  const largest = Math.max(-divisorMin, divisorMax) - 1;
  const remainder = make(
    'remainder',
    Math.max(Math.min(min, 0), -largest),
    Math.min(Math.max(max, 0), largest),
  );

  const balance = new Sum().add(1, remainder).add(-1, dividend);
  if (divisorMin === divisorMax) {
    balance.add(divisorMin, quotient);
  } else {
    const multiple = store.newVariable(Math.min(min, 0), Math.max(max, 0));
    postProduct(store, quotient, divisor, multiple);
    balance.add(1, multiple);
    for (const size of [divisor, negated(divisor)]) {
      store.addDifference(remainder, 1, size, store.atLeast(size, 1));
      store.addDifference(negated(remainder), 1, size, store.atLeast(size, 1));
    }
  }
  extraction.postEqual(balance, 0);
  store.addClause([store.atMost(dividend, -1), store.atLeast(remainder, 0)]);
  store.addClause([store.atLeast(dividend, 1), store.atMost(remainder, 0)]);
  return wanted === 'quotient' ? quotient : remainder;
}

export const divisionExtractors: readonly Extension[] = [
  extractExpression(kinds.div, {
    extract: (extraction: Extraction, args: Division, result: Result): Variable =>
      extractDivision(extraction, args, result, 'quotient'),
  }),
  extractExpression(kinds.mod, {
    extract: (extraction: Extraction, args: Division, result: Result): Variable =>
      extractDivision(extraction, args, result, 'remainder'),
  }),
];
