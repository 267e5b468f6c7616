import { Order } from '../tasks/order.js';
import { Status, type Tasks } from '../tasks/tasks.js';

/** Stretches of time in ascending order, in each of which the same tasks are sure to be running. */
export class Segments {
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  /** The total demand of those tasks. */
  readonly heights: Float64Array;
  count: number = 0;

  constructor(taskCount: number) {
    this.starts = new Float64Array(2 * taskCount);
    this.ends = new Float64Array(2 * taskCount);
    this.heights = new Float64Array(2 * taskCount);
  }

  /** The first segment that ends after `time`, or `count`. */
  firstAfter(time: number): number {
    const { ends } = this;
    let low = 0;
    for (let high = this.count; low < high;) {
      const middle = (low + high) >> 1;
      if (ends[middle] > time) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** Becomes `other` with time running backwards. */
  reflect(other: Segments): void {
    const count = (this.count = other.count);
    for (let segment = 0; segment < count; segment++) {
      const source = count - 1 - segment;
      this.starts[segment] = 0 - other.ends[source];
      this.ends[segment] = 0 - other.starts[source];
      this.heights[segment] = other.heights[source];
    }
  }
}

/** The use of a resource by compulsory parts, which run from a latest start to an earliest end. */
export class Profile {
  readonly segments: Segments;
  /** The highest segment, if there is one. */
  peak: number = 0;
  private readonly tasks: Tasks;
  private readonly hasPart: Uint8Array;
  private readonly byPartStart: Order;
  private readonly byPartEnd: Order;

  constructor(tasks: Tasks) {
    this.segments = new Segments(tasks.count);
    this.tasks = tasks;
    this.hasPart = new Uint8Array(tasks.count);
    this.byPartStart = new Order(tasks.latestStart, this.hasPart);
    this.byPartEnd = new Order(tasks.earliestEnd, this.hasPart);
  }

  /** Finds the segments higher than `threshold`, which is not negative, from the snapshot. */
  build(threshold: number): void {
    const { latestStart, earliestEnd, height, status } = this.tasks;
    const { hasPart, segments } = this;
    for (let task = 0; task < hasPart.length; task++) {
      const isSure = latestStart[task] < earliestEnd[task] && status[task] === Status.Present;
      hasPart[task] = isSure ? 1 : 0;
    }
    const starting = this.byPartStart.sort();
    const ending = this.byPartEnd.sort();
    const parts = this.byPartEnd.size;

    let count = 0;
    let load = 0;
    let time = 0;
    this.peak = 0;
    for (let started = 0, ended = 0; ended < parts;) {
      const end = earliestEnd[ending[ended]];
      const isStart = started < parts && latestStart[starting[started]] < end;
      const next = isStart ? latestStart[starting[started]] : end;
      if (load > threshold && next > time) {
        segments.starts[count] = time;
        segments.ends[count] = next;
        segments.heights[count] = load;
        if (load > segments.heights[this.peak]) this.peak = count;
        count++;
      }
      load += isStart ? height[starting[started++]] : 0 - height[ending[ended++]];
      time = next;
    }
    segments.count = count;
  }
}
