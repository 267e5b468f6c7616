/** That some two activities overlap, in space that is linear in the input. */
import { type Literal, type Store, type Work, opposite } from '@tutti-cp/solver';
import { type Activity, postBefore } from '../tasks/activity.js';
import { EXTRACTION_WORK } from '../tasks/steps.js';
import { newMoment, spanning } from '../tasks/violation.js';

/** Each of the two starts before the other ends, which a moment in between shows. */
export function* postOverlap(store: Store, activities: readonly Activity[], guard: Literal): Work {
  const one = newMoment(store, activities);
  const other = newMoment(store, activities);
  const firsts = [opposite(guard)];
  const seconds = [opposite(guard)];
  for (const activity of activities) {
    const isFirst = spanning(store, activity, one, other);
    const isSecond = spanning(store, activity, other, one);
    store.addClause([opposite(isFirst), opposite(isSecond)]);
    firsts.push(isFirst);
    seconds.push(isSecond);
    yield EXTRACTION_WORK;
  }
  store.addClause(firsts);
  store.addClause(seconds);
}

/** With set-up times, a literal for each pair says that neither comes early enough. */
export function* postShortGap(
  store: Store,
  activities: readonly Activity[],
  setups: readonly (readonly number[])[],
  guard: Literal,
): Work {
  const rows = [opposite(guard)];
  for (const [i, first] of activities.entries()) {
    const isInRow = store.newLiteral();
    const row = [opposite(isInRow)];
    for (let j = 0; j < i; j++) {
      const second = activities[j];
      const clashes = store.newLiteral();
      store.addClause([opposite(clashes), second.presence]);
      postBefore(store, second.start, 1 - setups[i][j], first.end, clashes);
      postBefore(store, first.start, 1 - setups[j][i], second.end, clashes);
      row.push(clashes);
    }
    store.addClause([opposite(isInRow), first.presence]);
    store.addClause(row);
    rows.push(isInRow);
    yield i * EXTRACTION_WORK;
  }
  store.addClause(rows);
}
