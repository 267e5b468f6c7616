import type { Store, Work } from '@tutti-cp/solver';
import { endsFrom } from '../tasks/conditions.js';
import type { Rule } from '../tasks/rule.js';
import type { Tasks } from '../tasks/tasks.js';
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

  filter(store: Store, tasks: Tasks): Work<boolean> {
    const { byEarliestEnd, earliestEnd, earliestStart } = tasks;
    const act = (task: number): boolean => this.putAfter(store, tasks, task);
    return this.predecessors.sweep(tasks, byEarliestEnd, earliestEnd, earliestStart, act);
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
