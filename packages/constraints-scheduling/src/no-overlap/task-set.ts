import type { Reason } from '@tutti-cp/solver';
import { lasts, startsBy, startsFrom } from '../tasks/conditions.js';
import type { Tasks } from '../tasks/tasks.js';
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

  /** Empties the set, for use with a fresh snapshot. */
  reset({ byEarliestStart }: Tasks): void {
    const byStart = byEarliestStart.sort();
    for (let leaf = 0; leaf < byEarliestStart.size; leaf++) this.leafOf[byStart[leaf]] = leaf;
    this.tree.reset(byEarliestStart.size);
  }

  add(tasks: Tasks, task: number): void {
    this.tree.setWhite(this.leafOf[task], tasks.earliestStart[task], tasks.length[task]);
    this.tree.update(this.leafOf[task]);
  }

  /** Returns whether the task was a member. */
  delete(task: number): boolean {
    const leaf = this.leafOf[task];
    if (!this.tree.isWhite(leaf)) return false;
    this.tree.setEmpty(leaf);
    this.tree.update(leaf);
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
}
