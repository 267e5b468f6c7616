/** The load of a resource over time, as steps. */
export class Profile {
  /** The comparisons so far, as a measure of work. */
  steps: number = 0;
  /** After `earliest`, a task whose end it had to wait for, or -1. */
  blocker: number = -1;
  /** Step `i` has `loads[i]` from `times[i]` on, when task `enders[i]` ends, if any. */
  private readonly times: Float64Array;
  private readonly loads: Float64Array;
  private readonly enders: Int32Array;
  private count: number = 0;

  constructor(tasks: number) {
    this.times = new Float64Array(2 * tasks + 2);
    this.loads = new Float64Array(2 * tasks + 2);
    this.enders = new Int32Array(2 * tasks + 2);
  }

  clear(): void {
    this.count = 1;
    this.times[0] = -Infinity;
    this.times[1] = Infinity;
  }

  /** The first time from `start` on at which the load stays at most `room` for that long. */
  earliest(start: number, duration: number, room: number): number {
    const { times, loads, count } = this;
    this.blocker = -1;
    let step = this.stepAt(start);
    for (const first = step; step < count - 1 && times[step] < start + duration; step++) {
      this.steps += Number(step > first);
      if (loads[step] <= room) continue;
      start = times[step + 1];
      this.blocker = this.enders[step + 1];
    }
    return start;
  }

  /** The load above `limit`, summed over time; no step counts for longer than `most`. */
  excess(limit: number, most: number): number {
    const { times, loads } = this;
    let total = 0;
    for (let step = 0; step < this.count - 1; step++)
      if (loads[step] > limit)
        total += (loads[step] - limit) * Math.min(most, times[step + 1] - times[step]);
    return total;
  }

  add(task: number, start: number, end: number, demand: number): void {
    const first = this.cut(start, -1);
    const last = this.cut(end, task);
    for (let step = first; step < last; step++) this.loads[step] += demand;
  }

  /** Tasks come roughly in the order of time, so the search is from the end. */
  private stepAt(time: number): number {
    let step = this.count - 1;
    while (this.times[step] > time) step--;
    this.steps += 2 + ((this.count - step) >> 1);
    return step;
  }

  private cut(time: number, ender: number): number {
    const { times, loads, enders } = this;
    let step = this.stepAt(time);
    if (times[step] < time) {
      for (let later = this.count++; later > step; later--) {
        times[later] = times[later - 1];
        loads[later] = loads[later - 1];
        enders[later] = enders[later - 1];
      }
      times[++step] = time;
      enders[step] = -1;
    }
    if (ender >= 0) enders[step] = ender;
    return step;
  }
}
