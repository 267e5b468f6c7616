import {
  type ArgsOf,
  type Constraint,
  type Operand,
  type Range,
  kinds,
  or,
  sum,
} from '@tutti-cp/concert';
import type { Work } from '../../engine/clock.js';
import type { Literal } from '../../engine/literal.js';
import type { Extraction } from '../../extraction/extraction.js';
import { extractConstraint } from '../../extraction/extractor.js';
import type { View } from '../../primitives/view.js';
import type { Extension } from '../../registry/plugin.js';
import { restrict } from '../../primitives/restrict.js';

type Membership = ArgsOf<typeof kinds.member>;

/** The gaps that are posted in one step. */
const STRETCH = 1024;

/** As `restrict`, but a long list is done a stretch at a time. */
function postWithin(
  extraction: Extraction,
  view: View,
  ranges: readonly Range[],
  guard: Literal,
): void {
  if (ranges.length <= STRETCH) return restrict(extraction.store, view, ranges, guard);
  function* stretches(): Work {
    const [min, max] = [ranges[0][0], ranges[ranges.length - 1][1]];
    for (let start = 0; start < ranges.length - 1; start += STRETCH) {
      const stretch = ranges.slice(start, start + STRETCH + 1);
      stretch[0] = [min, stretch[0][1]];
      stretch.push([(stretch.pop() as Range)[0], max]);
      restrict(extraction.store, view, stretch, guard);
      yield 16 * STRETCH;
    }
  }
  extraction.inSteps(stretches());
}

function complement(ranges: readonly Range[]): Range[] {
  const gaps: Range[] = [];
  let from = -Infinity;
  for (const [min, max] of ranges) {
    gaps.push([from, min - 1]);
    from = max + 1;
  }
  return [...gaps, [from, Infinity]];
}

/** For a term that is too wide for a view. */
function byCases(term: Operand, ranges: readonly Range[]): Constraint {
  const value = sum([term]);
  return or(ranges.map(([min, max]: Range): Constraint => value.ge(min).and(value.le(max))));
}

export const memberExtractor: Extension = extractConstraint(kinds.member, {
  postIf(extraction: Extraction, { term, ranges }: Membership, guard: Literal): void {
    if (extraction.isWide(term)) return extraction.enforce(byCases(term, ranges), guard);
    postWithin(extraction, extraction.view(term), ranges, guard);
  },
  postNotIf(extraction: Extraction, { term, ranges }: Membership, guard: Literal): void {
    if (extraction.isWide(term)) return extraction.forbid(byCases(term, ranges), guard);
    postWithin(extraction, extraction.view(term), complement(ranges), guard);
  },
});
