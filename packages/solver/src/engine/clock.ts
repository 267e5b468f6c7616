/** Aim to read the time about this often, in milliseconds. */
const READING_INTERVAL = 0.5;
const MAX_STRIDE = 4096;

/** A long computation. It yields the work done since its last yield, and may be paused there. */
export type Work<Result = void> = Generator<number, Result, void>;

/** Tells long loops when to pause. It reads the time only now and then, since that is slow. */
export class Clock {
  /** The time at which the search must stop. */
  limit: number = Infinity;
  /** The work from which on each reading is a pause too. */
  alarm: number = Infinity;
  /** The time to pause at, on the scale of `performance.now`. */
  private deadline: number = Infinity;
  private fuel: number = 0;
  private stride: number = 16;
  /** The work that will have been done when the fuel is used up. */
  private workAhead: number = 0;
  private lastReading: number = 0;

  pauseAt(deadline: number): void {
    this.deadline = Math.min(deadline, this.limit);
    this.refuel(0);
  }

  /** Runs a computation that cannot be resumed, so that only the limit pauses it. */
  withoutPauses<Result>(compute: () => Result): Result {
    const deadline = this.deadline;
    this.deadline = this.limit;
    try {
      return compute();
    } finally {
      this.deadline = deadline;
    }
  }

  /** The small steps taken so far. Unlike the time, it is the same in every run. */
  get work(): number {
    return this.workAhead - this.fuel;
  }

  /** As of the last reading. */
  get isPastLimit(): boolean {
    return this.lastReading >= this.limit;
  }

  /** Accounts for `work` small steps, and returns whether it is time to pause. */
  tick(work: number): boolean {
    return (this.fuel -= work) < 0 && this.read();
  }

  /** Brings the next reading of the time that much work nearer, after steps whose length is unknown. */
  hasten(work: number): void {
    this.refuel(this.fuel - work);
  }

  /** Goes on with the work until it has ended or it is time to pause. */
  advance<Result>(work: Work<Result>): IteratorResult<number, Result> {
    let step = work.next();
    while (step.done !== true && !this.tick(step.value)) step = work.next();
    return step;
  }

  private read(): boolean {
    const now = this.deadline === Infinity ? this.lastReading : performance.now();
    const isSlow = now - this.lastReading > READING_INTERVAL;
    this.stride = isSlow ? (this.stride >> 2) + 1 : Math.min(this.stride * 2, MAX_STRIDE);
    this.lastReading = now;
    const isDue = now >= this.deadline || this.work >= this.alarm;
    this.refuel(isDue ? 0 : this.stride);
    return isDue;
  }

  private refuel(fuel: number): void {
    this.workAhead += fuel - this.fuel;
    this.fuel = fuel;
  }
}
