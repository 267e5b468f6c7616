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
import { FALSE, type Literal, TRUE, opposite } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import type { Extraction } from '../../extraction/extraction.js';
import { extractConstraint } from '../../extraction/extractor.js';
import type { View } from '../../extraction/view.js';
import type { Extension } from '../../registry/plugin.js';

type Membership = ArgsOf<typeof kinds.member>;

/** Up to this many missing values are removed one by one; past it, only bounds avoid the gaps. */
const MAX_HOLES = 256;
/** The same under a guard, where each costs a literal and a clause. */
const MAX_GUARDED_HOLES = 64;
/** The gaps that are posted in one step. */
const STRETCH = 1024;

/** Enforces `guard → view ∈ ranges`. */
export function restrict(
  store: Store,
  view: View,
  ranges: readonly Range[],
  guard: Literal = TRUE,
): void {
  if (ranges.length === 1 && ranges[0][0] <= view.min() && view.max() <= ranges[0][1]) return;
  const { variable } = view;
  const domain = view.preimage(ranges);
  const unless = opposite(guard);
  if (domain.ranges.length === 0) return store.addClause([unless]);
  store.addClause([unless, store.atLeast(variable, domain.min)]);
  store.addClause([unless, store.atMost(variable, domain.max)]);

  const holes = domain.max - domain.min + 1 - domain.size;
  const byValue =
    holes <= (guard === TRUE ? MAX_HOLES + 4 * domain.ranges.length : MAX_GUARDED_HOLES);
  for (let i = 1; i < domain.ranges.length; i++) {
    const below = domain.ranges[i - 1][1];
    const above = domain.ranges[i][0];
    if (!byValue) {
      if (store.nextValue(variable, below) >= above) continue;
      store.addClause([unless, store.atMost(variable, below), store.atLeast(variable, above)]);
      continue;
    }
    for (let value = below + 1; value < above; value++) {
      if (!store.contains(variable, value)) continue;
      if (guard === TRUE) store.bindEquality(variable, value, FALSE);
      else store.addClause([unless, opposite(store.equals(variable, value))]);
    }
  }
}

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
