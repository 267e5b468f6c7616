import type { Store, Work } from '@tutti-cp/solver';
import { startsBy } from '../tasks/conditions.js';
import type { Rule } from '../tasks/rule.js';
import { TASKS_PER_STEP, endsStep } from '../tasks/steps.js';
import { Status, type Tasks } from '../tasks/tasks.js';
import { TaskSet } from './task-set.js';

/**
 * If a set of tasks cannot be done before another starts, that one is not last: it ends before one
 * of them starts (Vilím, CPAIOR 2004). Backwards in time this is the rule "not first".
 */
export class NotLast implements Rule {
  private readonly others: TaskSet;

  constructor(taskCount: number) {
    this.others = new TaskSet(taskCount);
  }

  *filter(store: Store, tasks: Tasks): Work<boolean> {
    const { latestStart, latestEnd, status } = tasks;
    const { others } = this;
    const byEnd = tasks.byLatestEnd.sort();
    const { size } = tasks.byLatestEnd;
    if (size > TASKS_PER_STEP) yield size;
    const byStart = tasks.byLatestStart.sort();
    if (size > TASKS_PER_STEP) yield size;
    others.reset(tasks);
    for (let place = 0, next = 0; place < size; place++) {
      if (endsStep(place)) yield TASKS_PER_STEP;
      const task = byEnd[place];
      for (; next < size && latestStart[byStart[next]] < latestEnd[task]; next++) {
        if (endsStep(next)) yield TASKS_PER_STEP;
        if (status[byStart[next]] === Status.Present) others.add(tasks, byStart[next]);
      }
      if (others.end <= latestStart[task] || status[task] !== Status.Present) continue;
      const wasMember = others.delete(task);
      if (others.end > latestStart[task] && !this.bringForward(store, tasks, task)) return false;
      if (wasMember) others.add(tasks, task);
    }
    return true;
  }

  private bringForward(store: Store, tasks: Tasks, task: number): boolean {
    const { others } = this;
    const { activities, latestStart } = tasks;
    if (!tasks.mayExplain()) return true;
    const reason = store.reason();
    const last = others.explainEnd(reason, tasks, latestStart[task] + 1);
    startsBy(reason, activities[task], latestStart[task]);
    return tasks.mirror.delay(store, task, 0 - last, reason);
  }
}
