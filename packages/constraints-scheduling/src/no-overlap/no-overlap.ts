import { type ArgsOf, type Constraint, type Task, and, kinds, or, sum } from '@tutti-cp/concert';
import { whenPresent } from '@tutti-cp/concert/structure';
import {
  type Extension,
  type Extraction,
  type FilterLevel,
  type Literal,
  type Work,
  extractConstraint,
} from '@tutti-cp/solver';
import type { Activity, Use } from '../tasks/activity.js';
import { noteActivities } from '../search/method.js';
import { EXTRACTION_WORK, withActivities } from '../tasks/steps.js';
import { MAX_TASKS_TO_DECOMPOSE, postViolation } from '../tasks/violation.js';
import { postOverlap, postShortGap } from './overlap.js';
import { postOrder } from './pairs.js';
import { postUnaryResource, postUnaryRules } from './unary-resource.js';

type Args = ArgsOf<typeof kinds.noOverlap>;

export const noOverlapExtractor: Extension = extractConstraint(kinds.noOverlap, {
  postIf(extraction: Extraction, args: Args, guard: Literal, level: FilterLevel): void {
    const use: Use = { demand: 1, guard, strict: args.strict };
    withActivities(
      extraction,
      args.tasks,
      (): Use => use,
      (activities: readonly Activity[]): Work => postResource(extraction, activities, args, level),
    );
  },

  postNotIf(extraction: Extraction, args: Args, guard: Literal): void {
    const { store } = extraction;
    const { tasks, strict, setups } = args;
    if (tasks.length <= MAX_TASKS_TO_DECOMPOSE) {
      extraction.forbid(decomposition(args), guard);
      return void store.shouldPause(tasks.length ** 2 * EXTRACTION_WORK);
    }
    const clash = store.newLiteral();
    const use: Use = { demand: 1, guard: clash, strict };
    withActivities(
      extraction,
      tasks,
      (): Use => use,
      (activities: readonly Activity[]): Work =>
        setups === undefined
          ? postOverlap(store, activities, clash)
          : postShortGap(store, activities, setups, clash),
    );
    extraction.inSteps(postViolation(extraction, tasks, [], guard, clash));
  },
});

function* postResource(
  extraction: Extraction,
  activities: readonly Activity[],
  { setups }: Args,
  level: FilterLevel,
): Work {
  const { store } = extraction;
  const possible = activities.filter(({ presence }: Activity): boolean => !store.isFalse(presence));
  yield* noteActivities(extraction, possible);
  if (setups === undefined) return yield* postUnaryResource(extraction, possible, level);

  for (const [i, first] of activities.entries()) {
    for (let j = i + 1; j < activities.length; j++) {
      postOrder(extraction, first, activities[j], setups[i][j], setups[j][i]);
    }
    yield (activities.length - i) * EXTRACTION_WORK;
  }
  yield* postUnaryRules(store, possible, level);
}

function decomposition({ tasks, strict, setups }: Args): Constraint {
  const precedes = (i: number, j: number): Constraint =>
    sum([tasks[i].start, tasks[i].duration, setups?.[i][j] ?? 0]).le(tasks[j].start);
  const isEmpty = tasks.map(({ duration }: Task): Constraint => sum([duration]).eq(0));
  const parts: Constraint[] = [];
  for (const [i, task] of tasks.entries()) {
    parts.push(whenPresent([task], sum([task.duration]).ge(0)));
    for (let j = 0; j < i; j++) {
      const exemptions = strict ? [] : [isEmpty[i], isEmpty[j]];
      parts.push(
        whenPresent([task, tasks[j]], or([precedes(i, j), precedes(j, i), ...exemptions])),
      );
    }
  }
  return and(parts);
}
