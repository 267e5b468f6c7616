import { type Extraction, type Literal, Sum, type Variable, type Work } from '@tutti-cp/solver';
import type { Activity } from '../tasks/activity.js';
import { EXTRACTION_WORK } from '../tasks/steps.js';
import { newMoment, spanning } from '../tasks/violation.js';

/** Enforces `guard → at some moment, the activities that run need more than the capacity`. */
export function* postOverload(
  extraction: Extraction,
  activities: readonly Activity[],
  capacity: Variable,
  guard: Literal,
): Work {
  const { store } = extraction;
  const moment = newMoment(store, activities);
  const spare = new Sum().add(1, capacity);
  for (const activity of activities) {
    const { variable, floor } = activity.demand;
    const counts = spanning(store, activity, moment, moment);
    if (store.isFixed(variable)) {
      extraction.addLiteral(spare, -floor, counts);
    } else {
      const share = store.newVariable(0, store.max(variable));
      store.addClause([counts, store.atMost(share, 0)]);
      store.addDifference(share, 0, variable, counts);
      spare.add(-1, share);
    }
    yield EXTRACTION_WORK;
  }
  extraction.postAtMost(spare, -1, guard);
}
