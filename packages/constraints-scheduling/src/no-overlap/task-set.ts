import type { Reason, Work } from '@tutti-cp/solver';
import { lasts, startsBy, startsFrom } from '../tasks/conditions.js';
import type { Order } from '../tasks/order.js';
import { TASKS_PER_STEP, endsStep } from '../tasks/steps.js';
import { Status, type Tasks } from '../tasks/tasks.js';
import { ThetaTree } from './theta-tree.js';

/** A set of present tasks that knows how early they can all be done. */
export class TaskSet {
  /** The tasks that `explainEnd` names. */
  private readonly named: Int32Array;
  private readonly tree: ThetaTree;
  private readonly leafOf: Int32Array;

  constructor(taskCount: number) {
    this.named = new Int32Array(taskCount);
    this.tree = new ThetaTree(taskCount);
    this.leafOf = new Int32Array(taskCount);
  }

  get end(): number {
    return this.tree.end;
  }

  /**
   * Goes through the tasks by their `ends`, which `order` sorts them by. The set then has the present
   * tasks that must start before that end. Where it cannot be done by the task's entry in `starts`, the
   * task is taken out while `act` runs. Returns false as soon as that does.
   */
  *sweep(
    tasks: Tasks,
    order: Order,
    ends: Float64Array,
    starts: Float64Array,
    act: (task: number) => boolean,
  ): Work<boolean> {
    const { latestStart, status, byEarliestStart } = tasks;
    const { tree, leafOf } = this;
    const byEnd = order.sort();
    const { size } = order;
    if (size > TASKS_PER_STEP) yield size;
    const byStart = tasks.byLatestStart.sort();
    if (size > TASKS_PER_STEP) yield size;
    const leaves = byEarliestStart.sort();
    for (let leaf = 0; leaf < size; leaf++) leafOf[leaves[leaf]] = leaf;
    tree.reset(size);
    for (let place = 0, next = 0; place < size; place++) {
      if (endsStep(place)) yield TASKS_PER_STEP;
      const task = byEnd[place];
      for (; next < size && latestStart[byStart[next]] < ends[task]; next++) {
        if (endsStep(next)) yield TASKS_PER_STEP;
        if (status[byStart[next]] === Status.Present) this.add(tasks, byStart[next]);
      }
      if (tree.end <= starts[task]) continue;
      const isMember = tree.isWhite(leafOf[task]);
      if (isMember) this.delete(task);
      if (!act(task)) return false;
      if (isMember) this.add(tasks, task);
    }
    return true;
  }

  /** Says why some members cannot all be done before `time`, and that they start by the time returned. */
  explainEnd(reason: Reason, tasks: Tasks, time: number): number {
    const { tree, named } = this;
    const { tasks: byStart, size } = tasks.byEarliestStart;
    let count = 0;
    let start = time;
    let last = -Infinity;
    for (let leaf = tree.criticalLeaf(time); leaf < size; leaf++) {
      if (!tree.isWhite(leaf)) continue;
      named[count++] = byStart[leaf];
      start -= tasks.length[byStart[leaf]];
      last = Math.max(last, tasks.latestStart[byStart[leaf]]);
    }
    for (let i = 0; i < count; i++) {
      lasts(reason, tasks.activities[named[i]], tasks.length[named[i]]);
      startsFrom(reason, tasks.activities[named[i]], start);
    }
    for (let i = 0; i < count; i++) startsBy(reason, tasks.activities[named[i]], last);
    return last;
  }

  private add(tasks: Tasks, task: number): void {
    this.tree.setWhite(this.leafOf[task], tasks.earliestStart[task], tasks.length[task]);
    this.tree.update(this.leafOf[task]);
  }

  private delete(task: number): void {
    this.tree.setEmpty(this.leafOf[task]);
    this.tree.update(this.leafOf[task]);
  }
}
