import type { Store, Work } from '@tutti-cp/solver';
import { endsFrom } from '../tasks/conditions.js';
import type { Rule } from '../tasks/rule.js';
import { TASKS_PER_STEP, endsStep } from '../tasks/steps.js';
import { Status, type Tasks } from '../tasks/tasks.js';
import { TaskSet } from './task-set.js';

/**
 * A task that cannot end before another starts comes after it, and it starts only when all such
 * others can be done (Vilím, CPAIOR 2004). This rule alone enforces a unary resource.
 */
export class DetectablePrecedences implements Rule {
  private readonly predecessors: TaskSet;

  constructor(taskCount: number) {
    this.predecessors = new TaskSet(taskCount);
  }

  *filter(store: Store, tasks: Tasks): Work<boolean> {
    const { latestStart, earliestEnd, status } = tasks;
    const { predecessors } = this;
    const byEnd = tasks.byEarliestEnd.sort();
    const { size } = tasks.byEarliestEnd;
    if (size > TASKS_PER_STEP) yield size;
    const byStart = tasks.byLatestStart.sort();
    if (size > TASKS_PER_STEP) yield size;
    predecessors.reset(tasks);
    for (let place = 0, next = 0; place < size; place++) {
      if (endsStep(place)) yield TASKS_PER_STEP;
      const task = byEnd[place];
      for (; next < size && latestStart[byStart[next]] < earliestEnd[task]; next++) {
        if (endsStep(next)) yield TASKS_PER_STEP;
        if (status[byStart[next]] === Status.Present) predecessors.add(tasks, byStart[next]);
      }
      if (predecessors.end <= tasks.earliestStart[task]) continue;
      const wasMember = predecessors.delete(task);
      if (!this.putAfter(store, tasks, task)) return false;
      if (wasMember) predecessors.add(tasks, task);
    }
    return true;
  }

  private putAfter(store: Store, tasks: Tasks, task: number): boolean {
    const { predecessors } = this;
    const time = predecessors.end;
    if (!tasks.canDelay(store, task, time)) return true;
    const reason = store.reason();
    const last = predecessors.explainEnd(reason, tasks, time);
    endsFrom(reason, tasks.activities[task], last + 1);
    return tasks.delay(store, task, time, reason);
  }
}
