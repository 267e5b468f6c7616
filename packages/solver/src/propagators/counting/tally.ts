/** Loads and counts as sums of equalities, which takes a literal for each term and value. */
import type { Operand } from '@tutti-cp/concert';
import { placeOf, totalOf } from '@tutti-cp/concert/structure';
import type { Work } from '../../engine/clock.js';
import type { Literal } from '../../engine/literal.js';
import { affords } from '../../extraction/allowance.js';
import type { Extraction } from '../../extraction/extraction.js';
import { Sum } from '../../primitives/sum.js';
import type { View } from '../../primitives/view.js';

/** What a comparison costs as a node of the model, in a decomposition. */
const NODE_COST = 2;

/** Whether terms of these sizes may have a literal for each of `valueCount` values. */
export function affordsTally(
  extraction: Extraction,
  sizes: readonly number[],
  valueCount: number,
): boolean {
  const costs = sizes.map((size: number): number => Math.min(size, valueCount));
  return affords(extraction, totalOf(costs), sizes.length + valueCount);
}

/** Whether each term may be compared with each value, possible or not. */
export function affordsComparisons(
  extraction: Extraction,
  termCount: number,
  valueCount: number,
): boolean {
  return affords(extraction, NODE_COST * termCount * valueCount, termCount + valueCount);
}

/** For each of the ascending values, the terms that can take it. */
export function* candidatesOf(
  views: readonly View[],
  sizes: readonly number[],
  values: readonly number[],
): Work<number[][]> {
  const candidates = values.map((): number[] => []);
  for (const [term, view] of views.entries()) {
    const tried = sizes[term] < values.length ? view.values() : values;
    for (let i = 0; i < tried.length; i++) {
      const place = tried === values ? i : placeOf(values, tried[i]);
      if (values[place] === tried[i] && view.contains(tried[i])) candidates[place].push(term);
    }
    yield 1 + tried.length;
  }
  return candidates;
}

/** Enforces `guard → load = Σ weight * (term = value)`, given the terms that can take the value. */
export function* postTally(
  extraction: Extraction,
  views: readonly View[],
  weightOf: (term: number) => number,
  value: number,
  candidates: readonly number[],
  load: Operand,
  guard: Literal,
): Work {
  const total = new Sum();
  for (let i = 0; i < candidates.length; i++) {
    extraction.addLiteral(total, weightOf(candidates[i]), views[candidates[i]].equals(value));
    if (i % 256 === 255) yield 1024;
  }
  extraction.postEqual(extraction.sum(load, -1, total), 0, guard);
  yield 32 + 8 * candidates.length;
}
