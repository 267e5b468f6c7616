import { sortByKeys } from '@tutti-cp/concert/structure';
import type { Reason, Store, Work } from '@tutti-cp/solver';
import { amountsTo, endsBy, lasts, startsFrom } from '../tasks/conditions.js';
import type { Rule } from '../tasks/rule.js';
import { TASKS_PER_STEP, endsStep } from '../tasks/steps.js';
import { Status, type Tasks } from '../tasks/tasks.js';
import { ThetaTree } from './theta-tree.js';

const NO_LEAF = -1;

/**
 * Overload checking and edge finding (Carlier and Pinson, 1989; in O(n log n) after Vilím, 2007). If
 * a task and a set of others cannot all be done by the set's deadline, the task comes after the set.
 *
 * Started as early as possible, the tasks fall into busy stretches with idle time between. A set
 * that spans a gap proves no more than its later part, so each stretch is looked at alone.
 */
export class EdgeFinding implements Rule {
  private readonly tree: ThetaTree;
  /** The tasks of the stretch, by earliest start. */
  private readonly taskAt: Int32Array;
  private readonly leafOf: Int32Array;
  private leafCount: number = 0;
  /** Its present tasks that must end before it does, by latest end. */
  private readonly urgent: Int32Array;

  constructor(taskCount: number) {
    this.tree = new ThetaTree(taskCount);
    this.taskAt = new Int32Array(taskCount);
    this.leafOf = new Int32Array(taskCount);
    this.urgent = new Int32Array(taskCount);
  }

  *filter(store: Store, tasks: Tasks): Work<boolean> {
    const { earliestStart, length } = tasks;
    const { tree, urgent } = this;
    const byStart = tasks.byEarliestStart.sort();
    const { size } = tasks.byEarliestStart;
    if (size > TASKS_PER_STEP) yield size;
    for (let place = 0; place < size;) {
      let end = earliestStart[byStart[place]];
      let count = 0;
      do {
        end += length[byStart[place]];
        this.taskAt[count++] = byStart[place++];
      } while (place < size && earliestStart[byStart[place]] < end);
      this.leafCount = count;
      const urgentCount = count > 1 ? this.findUrgent(tasks, end) : 0;
      if (urgentCount === 0) continue;
      if (size > TASKS_PER_STEP) yield count;
      this.plant(tasks, end);
      for (let rank = urgentCount - 1, steps = 0; rank >= 0; steps++) {
        if (endsStep(steps)) yield TASKS_PER_STEP;
        const deadline = tasks.latestEnd[urgent[rank]];
        if (tree.end > deadline) return this.failOnOverload(store, tasks, deadline);
        if (tree.greyEnd <= deadline) this.turnGrey(tasks, urgent[rank--]);
        else if (!this.takeOutGrey(store, tasks, deadline)) return false;
      }
    }
    return true;
  }

  /** Fills the tree with the stretch. The urgent tasks are white. */
  private plant({ earliestStart, latestEnd, length, status }: Tasks, end: number): void {
    const { tree, taskAt, leafCount } = this;
    tree.reset(leafCount);
    for (let leaf = 0; leaf < leafCount; leaf++) {
      const task = taskAt[leaf];
      const isUrgent = latestEnd[task] < end && status[task] === Status.Present;
      if (isUrgent) tree.setWhite(leaf, earliestStart[task], length[task]);
      else tree.setGrey(leaf, earliestStart[task], length[task]);
    }
    tree.updateAll();
  }

  private turnGrey({ earliestStart, length }: Tasks, task: number): void {
    this.tree.setGrey(this.leafOf[task], earliestStart[task], length[task]);
    this.tree.update(this.leafOf[task]);
  }

  /** Deals with the grey task that misses the deadline by the most. */
  private takeOutGrey(store: Store, tasks: Tasks, deadline: number): boolean {
    const { tree } = this;
    const grey = tree.greyLeaf();
    if (!this.putLast(store, tasks, grey, deadline)) return false;
    tree.setEmpty(grey);
    tree.update(grey);
    return true;
  }

  /** Fills `urgent`, and returns how many they are. */
  private findUrgent({ latestEnd, status }: Tasks, end: number): number {
    const { taskAt, leafOf, urgent } = this;
    let count = 0;
    for (let leaf = 0; leaf < this.leafCount; leaf++) {
      const task = taskAt[leaf];
      if (latestEnd[task] >= end || status[task] !== Status.Present) continue;
      leafOf[task] = leaf;
      urgent[count++] = task;
    }
    sortByKeys(urgent, count, latestEnd);
    return count;
  }

  private failOnOverload(store: Store, tasks: Tasks, deadline: number): false {
    const first = this.tree.criticalLeaf(deadline + 1);
    const end = this.endFrom(tasks, first, NO_LEAF);
    const reason = store.reason();
    const start = tasks.earliestStart[this.taskAt[first]];
    this.explainWindow(reason, tasks, first, this.leafCount, start, end - 1);
    return store.fail(reason.done());
  }

  /** The grey task cannot be done by the deadline together with the white ones, so it follows them. */
  private putLast(store: Store, tasks: Tasks, grey: number, deadline: number): boolean {
    const { tree, taskAt } = this;
    const task = taskAt[grey];
    const time = tree.end;
    if (!tasks.canDelay(store, task, time)) return true;

    // The white tasks from `blocking` on give the bound, and with those from `first` on, the proof.
    const blocking = tree.criticalLeaf(time);
    const first = this.overloadedLeaf(tasks, grey, Math.min(grey, blocking), deadline);
    const start = tasks.earliestStart[taskAt[first]];
    const limit = this.endFrom(tasks, first, grey) - 1;
    const reason = store.reason();
    this.explainWindow(reason, tasks, first, blocking, start, limit);
    const blockingStart = tasks.earliestStart[taskAt[blocking]];
    this.explainWindow(reason, tasks, blocking, this.leafCount, blockingStart, limit);
    startsFrom(reason, tasks.activities[task], start);
    amountsTo(reason, tasks.activities[task].duration, tasks.length[task]);
    return tasks.delay(store, task, time, reason);
  }

  /** The last leaf up to `last` from whose start the white tasks and the grey miss the deadline. */
  private overloadedLeaf(tasks: Tasks, grey: number, last: number, deadline: number): number {
    const { tree, taskAt } = this;
    let total = 0;
    let leaf = this.leafCount - 1;
    for (; leaf > 0; leaf--) {
      if (leaf !== grey && !tree.isWhite(leaf)) continue;
      total += tasks.length[taskAt[leaf]];
      if (leaf <= last && tasks.earliestStart[taskAt[leaf]] + total > deadline) break;
    }
    return leaf;
  }

  /** When the white tasks from leaf `first` on, and the grey one, are done if they start with it. */
  private endFrom(tasks: Tasks, first: number, grey: number): number {
    let end = tasks.earliestStart[this.taskAt[first]];
    for (let leaf = first; leaf < this.leafCount; leaf++) {
      if (leaf === grey || this.tree.isWhite(leaf)) end += tasks.length[this.taskAt[leaf]];
    }
    return end;
  }

  /** The white tasks from leaf `first` up to `stop` lie between the two times. */
  private explainWindow(
    reason: Reason,
    tasks: Tasks,
    first: number,
    stop: number,
    start: number,
    end: number,
  ): void {
    for (let leaf = first; leaf < stop; leaf++) {
      if (!this.tree.isWhite(leaf)) continue;
      const task = this.taskAt[leaf];
      const activity = tasks.activities[task];
      lasts(reason, activity, tasks.length[task]);
      startsFrom(reason, activity, start);
      endsBy(reason, activity, end);
    }
  }
}
