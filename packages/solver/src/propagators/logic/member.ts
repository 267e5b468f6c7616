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
import type { Store } from '../../engine/store.js';
import type { Extraction } from '../../extraction/extraction.js';
import { eitherWay, extractConstraint } from '../../extraction/extractor.js';
import type { View } from '../../primitives/view.js';
import type { Extension } from '../../registry/plugin.js';
import { restrict } from '../../primitives/restrict.js';

type Membership = ArgsOf<typeof kinds.member>;

/** The gaps that are posted in one step. */
const STRETCH = 1024;

/** As `restrict`, for a long list: a stretch at a time. */
function* restrictInSteps(
  store: Store,
  view: View,
  ranges: readonly Range[],
  guard: Literal,
): Work {
  const [min, max] = [ranges[0][0], ranges[ranges.length - 1][1]];
  for (let start = 0; start < ranges.length - 1; start += STRETCH) {
    const stretch = ranges.slice(start, start + STRETCH + 1);
    stretch[0] = [min, stretch[0][1]];
    stretch.push([(stretch.pop() as Range)[0], max]);
    restrict(store, view, stretch, guard);
    yield 16 * STRETCH;
  }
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

function post(
  extraction: Extraction,
  args: Membership,
  truth: boolean,
  guard: Literal,
): Work | void {
  const { term, ranges } = args;
  if (extraction.isWide(term)) return extraction.post(byCases(term, ranges), truth, guard);
  const [view, allowed] = [extraction.view(term), truth ? ranges : complement(ranges)];
  if (allowed.length > STRETCH) return restrictInSteps(extraction.store, view, allowed, guard);
  restrict(extraction.store, view, allowed, guard);
}

export const memberExtractor: Extension = extractConstraint(kinds.member, eitherWay(post));
