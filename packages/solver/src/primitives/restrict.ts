import type { Range } from '@tutti-cp/concert';
import { FALSE, type Literal, TRUE, opposite } from '../engine/literal.js';
import type { Store } from '../engine/store.js';
import type { View } from './view.js';

/** Up to this many missing values are removed one by one; past it, only bounds avoid the gaps. */
const MAX_HOLES = 256;
/** The same under a guard, where each costs a literal and a clause. */
const MAX_GUARDED_HOLES = 64;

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
