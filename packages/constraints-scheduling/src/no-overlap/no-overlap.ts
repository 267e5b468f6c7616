import { type ArgsOf, type Constraint, type Task, and, kinds, or, sum } from '@tutti-cp/concert';
import {
  type Extension,
  type Extraction,
  type FilterLevel,
  type Literal,
  extractConstraint,
} from '@tutti-cp/solver';
import { type Activity, extractActivity } from '../tasks/activity.js';
import { noteActivities } from '../search/method.js';
import { ifPresent } from '../tasks/presence.js';
import { postOrder } from './pairs.js';
import { postUnaryResource, postUnaryRules } from './unary-resource.js';

type Args = ArgsOf<typeof kinds.noOverlap>;

export const noOverlapExtractor: Extension = extractConstraint(kinds.noOverlap, {
  postIf(extraction: Extraction, args: Args, guard: Literal, level: FilterLevel): void {
    const { store } = extraction;
    const { strict, setups } = args;
    const activities = args.tasks.map((task: Task): Activity =>
      extractActivity(extraction, task, { demand: 1, guard, strict }),
    );
    const possible = activities.filter(
      ({ presence }: Activity): boolean => !store.isFalse(presence),
    );
    noteActivities(extraction, possible);
    if (setups === undefined) return postUnaryResource(extraction, possible, level);

    for (const [i, first] of activities.entries()) {
      for (let j = i + 1; j < activities.length; j++) {
        postOrder(extraction, first, activities[j], setups[i][j], setups[j][i]);
      }
    }
    postUnaryRules(store, possible, level);
  },

  decompose({ tasks, strict, setups }: Args): Constraint {
    const precedes = (i: number, j: number): Constraint =>
      sum([tasks[i].start, tasks[i].duration, setups?.[i][j] ?? 0]).le(tasks[j].start);
    const isEmpty = tasks.map(({ duration }: Task): Constraint => sum([duration]).eq(0));
    const parts: Constraint[] = [];
    for (const [i, task] of tasks.entries()) {
      parts.push(ifPresent([task], sum([task.duration]).ge(0)));
      for (let j = 0; j < i; j++) {
        const exemptions = strict ? [] : [isEmpty[i], isEmpty[j]];
        parts.push(
          ifPresent([task, tasks[j]], or([precedes(i, j), precedes(j, i), ...exemptions])),
        );
      }
    }
    return and(parts);
  },
});
