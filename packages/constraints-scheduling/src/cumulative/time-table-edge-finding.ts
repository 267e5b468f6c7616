import type { Store, Variable, Work } from '@tutti-cp/solver';
import type { Rule } from '../tasks/rule.js';
import { TASKS_PER_STEP } from '../tasks/steps.js';
import { Status, type Tasks } from '../tasks/tasks.js';
import { EnergyWindow } from './energy.js';
import { NO_TASK } from '../time-table/occupancy.js';
import { Profile, type Segments } from '../time-table/profile.js';

/** On a resource with more windows than this, only some of the ends are tried. */
const MAX_WINDOWS = 2 ** 18;
/** Each closer look at a window goes through all the tasks. A run goes through at most this many. */
const MAX_SQUEEZED = 2 ** 21;

/**
 * Time-table edge finding (Vilím, CPAIOR 2011; Schutt, Feydy and Stuckey, CPAIOR 2013), in quadratic
 * time. A window from an earliest start to a latest end must hold the profile's energy there, and
 * the free parts of the tasks that cannot leave it.
 */
export class TimeTableEdgeFinding implements Rule {
  private readonly capacity: Variable;
  private readonly window: EnergyWindow;
  private readonly forwardTasks: Tasks;
  private readonly forwards: Profile;
  private readonly backwards: Profile;
  /** The energy of the profile before each segment. */
  private readonly energyBefore: Float64Array;
  /** The tasks that can still move, by earliest start, and the profile's energy before each. */
  private readonly movable: Int32Array;
  private readonly energyBeforeStart: Float64Array;
  private movableCount: number = 0;
  private squeezesLeft: number = 0;

  constructor(tasks: Tasks, capacity: Variable) {
    this.capacity = capacity;
    this.window = new EnergyWindow(capacity);
    this.forwardTasks = tasks;
    this.forwards = new Profile(tasks);
    this.backwards = new Profile(tasks.mirror);
    this.energyBefore = new Float64Array(2 * tasks.count + 1);
    this.movable = new Int32Array(tasks.count);
    this.energyBeforeStart = new Float64Array(tasks.count);
  }

  *filter(store: Store, tasks: Tasks): Work<boolean> {
    const profile = tasks === this.forwardTasks ? this.forwards : this.backwards;
    const { segments } = profile;
    profile.build(0);
    if (tasks.count > TASKS_PER_STEP) yield tasks.count;
    this.prepare(tasks, segments);
    if (tasks.count > TASKS_PER_STEP) yield tasks.count;
    const byEnd = tasks.byLatestEnd.sort();
    if (tasks.count > TASKS_PER_STEP) yield tasks.count;
    return this.scanAll(store, tasks, byEnd, segments);
  }

  private scanAll(store: Store, tasks: Tasks, byEnd: Int32Array, segments: Segments): boolean {
    this.squeezesLeft = MAX_SQUEEZED / tasks.count;
    const stride = Math.ceil(this.movableCount ** 2 / MAX_WINDOWS);
    let endCount = 0;
    let previous = Infinity;
    let reach = this.movableCount;
    for (let place = tasks.byLatestEnd.size - 1; place >= 0; place--) {
      const task = byEnd[place];
      const to = tasks.latestEnd[task];
      if (to === previous || !isMovable(tasks, task)) continue;
      previous = to;
      if (endCount++ % stride !== 0) continue;
      while (reach > 0 && tasks.earliestStart[this.movable[reach - 1]] >= to) reach--;
      if (!this.scan(store, tasks, reach, to, this.energyUpTo(segments, to))) return false;
    }
    return true;
  }

  private prepare(tasks: Tasks, segments: Segments): void {
    const { starts, ends, heights } = segments;
    const { energyBefore } = this;
    for (let segment = 0; segment < segments.count; segment++) {
      const energy = heights[segment] * (ends[segment] - starts[segment]);
      energyBefore[segment + 1] = energyBefore[segment] + energy;
    }
    const byStart = tasks.byEarliestStart.sort();
    let count = 0;
    for (let place = 0; place < tasks.byEarliestStart.size; place++) {
      const task = byStart[place];
      if (!isMovable(tasks, task)) continue;
      this.movable[count] = task;
      this.energyBeforeStart[count++] = this.energyUpTo(segments, tasks.earliestStart[task]);
    }
    this.movableCount = count;
  }

  private energyUpTo(segments: Segments, time: number): number {
    const segment = segments.firstAfter(time);
    const inside = segment < segments.count ? Math.max(0, time - segments.starts[segment]) : 0;
    return this.energyBefore[segment] + (inside > 0 ? inside * segments.heights[segment] : 0);
  }

  /** Looks at the windows that end at `to`, and begin with one of the first `reach` movable tasks. */
  private scan(store: Store, tasks: Tasks, reach: number, to: number, fixed: number): boolean {
    const { earliestStart, latestStart, earliestEnd, length, height, status } = tasks;
    const { movable, energyBeforeStart, window } = this;
    const capacity = store.max(this.capacity);
    let free = 0;
    // The task that would add the most energy by starting as early as it can.
    let greediest = NO_TASK;
    let greatestExtra = 0;
    for (let place = reach - 1; place >= 0; place--) {
      const task = movable[place];
      const from = earliestStart[task];
      let sure = 0;
      if (status[task] === Status.Present && latestStart[task] < to) {
        const compulsory = Math.max(0, Math.min(earliestEnd[task], to) - latestStart[task]);
        sure = Math.max(compulsory, Math.min(length[task], to - latestStart[task]));
        free += (sure - compulsory) * height[task];
      }
      const extra = (Math.min(length[task], to - from) - sure) * height[task];
      if (extra > greatestExtra) {
        greediest = task;
        greatestExtra = extra;
      }

      const left = capacity * (to - from) - free - (fixed - energyBeforeStart[place]);
      if (left >= greatestExtra) continue;
      if (left < 0) return window.at(from, to).check(store, tasks);
      if (this.squeezesLeft-- <= 0) continue;
      if (!window.at(from, to).squeezeOut(store, tasks, greediest)) return false;
      greatestExtra = 0;
    }
    return true;
  }
}

function isMovable(tasks: Tasks, task: number): boolean {
  const isPinned = tasks.earliestEnd[task] - tasks.latestStart[task] >= tasks.length[task];
  return !isPinned || tasks.status[task] === Status.Undecided;
}
