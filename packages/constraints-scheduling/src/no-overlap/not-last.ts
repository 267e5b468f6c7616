import type { Store, Work } from '@tutti-cp/solver';
import { startsBy } from '../tasks/conditions.js';
import type { Rule } from '../tasks/rule.js';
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

  filter(store: Store, tasks: Tasks): Work<boolean> {
    const act = (task: number): boolean => this.bringForward(store, tasks, task);
    return this.others.sweep(tasks, tasks.byLatestEnd, tasks.latestEnd, tasks.latestStart, act);
  }

  private bringForward(store: Store, tasks: Tasks, task: number): boolean {
    const { others } = this;
    const { activities, latestStart, status } = tasks;
    if (status[task] !== Status.Present || others.end <= latestStart[task]) return true;
    if (!tasks.mayExplain()) return true;
    const reason = store.reason();
    const last = others.explainEnd(reason, tasks, latestStart[task] + 1);
    startsBy(reason, activities[task], latestStart[task]);
    return tasks.mirror.delay(store, task, 0 - last, reason);
  }
}
